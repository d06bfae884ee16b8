//! The user's labels and costs as CBOR. It describes itself, so a wrong type is an error and not a
//! misreading.

use alloc::string::ToString;
use alloc::vec::Vec;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::FileError;

pub(crate) fn encode(what: &'static str, value: &impl Serialize) -> Result<Vec<u8>, FileError> {
    cbor4ii::serde::to_vec(Vec::new(), value).map_err(|error| FileError::Unwritable {
        what,
        reason: error.to_string(),
    })
}

pub(crate) fn decode<T: DeserializeOwned>(
    what: &'static str,
    bytes: &[u8],
) -> Result<T, FileError> {
    cbor4ii::serde::from_slice(bytes).map_err(|error| FileError::WrongType {
        what,
        reason: error.to_string(),
    })
}
