//! The saved index as bytes and as a file.

pub(crate) mod cbor;
mod error;
mod format;
#[cfg(feature = "std")]
mod replace;

use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt;
#[cfg(feature = "std")]
use std::{fs::File, io, io::Read, io::Write, path::Path};

use serde::de::DeserializeOwned;

pub use self::error::FileError;
pub(crate) use self::format::Contents;
#[cfg(feature = "std")]
pub use self::replace::Replacement;

/// A saved index that has been read and whose checksums hold, before it is given any types.
///
/// [`Builder::load`](crate::Builder::load) makes it a database with the costs and stages that you
/// choose.
///
/// ```
/// use embassi::{Costs, CoverTree, Database, Graph, SavedIndex, Uniform};
///
/// let atom = |element| Graph::<char>::undirected_from([element], []);
/// let bytes = Database::new([atom('C')?])?.to_bytes()?;
///
/// let saved = SavedIndex::from_bytes(&bytes)?;
/// assert_eq!(saved.costs::<Costs>()?, Costs::unit());
/// let dearer = Costs::new(Uniform::new(5, 3), Uniform::new(1, 1));
/// let db = Database::builder().costs(dearer).index(CoverTree::default()).load(saved)?;
/// assert_eq!(db.nearest(&atom('O')?, 1)?[0].distance, 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct SavedIndex {
    pub(crate) contents: Contents<'static>,
}

impl SavedIndex {
    /// The first bytes of every saved index.
    pub const MAGIC: [u8; 8] = *b"\x89EMBASSI";

    /// Reads a file.
    ///
    /// # Errors
    ///
    /// It cannot be read, or any error of [`from_bytes`](Self::from_bytes).
    #[cfg(feature = "std")]
    pub fn open(path: impl AsRef<Path>) -> Result<Self, FileError> {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        let contents = Contents::read(|len| {
            // A damaged length must not reserve more than the file could hold.
            let expected = usize::try_from(len.min(size)).unwrap_or(usize::MAX);
            let mut bytes = Vec::new();
            bytes.try_reserve_exact(expected).map_err(io::Error::from)?;
            (&file).take(len).read_to_end(&mut bytes)?;
            Ok(bytes)
        })?;
        Ok(Self { contents })
    }

    /// Copies from bytes of any alignment.
    ///
    /// # Errors
    ///
    /// They are no saved index, or one that is truncated, damaged or from a newer release.
    pub fn from_bytes(mut bytes: &[u8]) -> Result<Self, FileError> {
        let contents = Contents::read(|len| {
            let (taken, rest) = bytes.split_at(len.min(bytes.len() as u64) as usize);
            bytes = rest;
            Ok(taken.to_vec())
        })?;
        Ok(Self { contents })
    }

    /// What [`Database::set_metadata`](crate::Database::set_metadata) was given.
    pub fn metadata(&self) -> &[u8] {
        &self.contents.metadata
    }

    /// The costs that it was saved with.
    ///
    /// # Errors
    ///
    /// It was saved without costs, or they are not a `C`.
    pub fn costs<C: DeserializeOwned>(&self) -> Result<C, FileError> {
        if self.contents.costs.is_empty() {
            return Err(FileError::NoCosts);
        }
        cbor::decode("costs", &self.contents.costs)
    }
}

impl fmt::Debug for SavedIndex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SavedIndex").finish_non_exhaustive()
    }
}

pub(crate) fn to_bytes(contents: &Contents<'_>) -> Vec<u8> {
    let mut bytes = Vec::new();
    let Ok(()) = contents.write(|part| -> Result<(), Infallible> {
        bytes.extend_from_slice(part);
        Ok(())
    });
    bytes
}

#[cfg(feature = "std")]
pub(crate) fn save(contents: &Contents<'_>, path: &Path) -> Result<(), FileError> {
    Ok(replace::replace(path, |file| {
        contents.write(|part| file.write_all(part))
    })?)
}
