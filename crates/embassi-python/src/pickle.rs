//! The bytes that stand for a graph or for costs in a pickle.

use pyo3::PyResult;
use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::errors::invalid;

pub fn encode(value: &impl Serialize) -> PyResult<Vec<u8>> {
    cbor4ii::serde::to_vec(Vec::new(), value).map_err(invalid)
}

pub fn decode<T: DeserializeOwned>(bytes: &[u8]) -> PyResult<T> {
    cbor4ii::serde::from_slice(bytes).map_err(|error| invalid(format!("a damaged pickle: {error}")))
}
