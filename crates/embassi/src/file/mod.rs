//! The saved index as bytes and as a file.

pub(crate) mod cbor;
mod error;
mod format;
#[cfg(feature = "std")]
mod map;
#[cfg(feature = "std")]
mod replace;
pub(crate) mod sections;
mod version_1;

use alloc::vec::Vec;
use core::convert::Infallible;
use core::fmt;
#[cfg(feature = "std")]
use std::{io::Write, path::Path};

use bytes::Bytes;
use serde::de::DeserializeOwned;

pub use self::error::FileError;
#[cfg(feature = "std")]
pub use self::replace::Replacement;
use self::sections::{COSTS, Draft, METADATA, Sections};

/// A saved index whose checksums hold, before it is given any types.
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
    pub(crate) sections: Sections,
}

impl SavedIndex {
    /// The first bytes of every saved index.
    pub const MAGIC: [u8; 8] = format::MAGIC;

    /// Opens a file and checks all of it.
    ///
    /// On Unix the file is mapped into memory and used in place, by this value and by a database
    /// made from it. Meanwhile it may be deleted, or replaced by a rename as saving does. It must
    /// not be shortened or written to: that can end the process or change its answers. Where that
    /// cannot be ruled out, read the file and use [`from_bytes`](Self::from_bytes).
    ///
    /// # Errors
    ///
    /// It cannot be read, or any error of [`from_bytes`](Self::from_bytes).
    #[cfg(feature = "std")]
    pub fn open(path: impl AsRef<Path>) -> Result<Self, FileError> {
        let sections = format::read(&map::load(path.as_ref())?)?;
        Ok(Self { sections })
    }

    /// Copies from bytes of any alignment.
    ///
    /// # Errors
    ///
    /// They are no saved index, or one that is truncated, damaged or from a newer release.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, FileError> {
        format::version(bytes)?;
        let sections = format::read(&Bytes::copy_from_slice(bytes))?;
        Ok(Self { sections })
    }

    /// What [`Database::set_metadata`](crate::Database::set_metadata) was given.
    pub fn metadata(&self) -> &[u8] {
        self.sections.get(METADATA)
    }

    /// The costs that it was saved with.
    ///
    /// # Errors
    ///
    /// It was saved without costs, or they are not a `C`.
    pub fn costs<C: DeserializeOwned>(&self) -> Result<C, FileError> {
        let costs = self.sections.get(COSTS);
        if costs.is_empty() {
            return Err(FileError::NoCosts);
        }
        cbor::decode("costs", costs)
    }
}

impl fmt::Debug for SavedIndex {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SavedIndex").finish_non_exhaustive()
    }
}

pub(crate) fn to_bytes(draft: &Draft<'_>) -> Vec<u8> {
    let mut bytes = Vec::new();
    let Ok(()) = format::write(draft, |part| -> Result<(), Infallible> {
        bytes.extend_from_slice(part);
        Ok(())
    });
    bytes
}

#[cfg(feature = "std")]
pub(crate) fn save(draft: &Draft<'_>, path: &Path) -> Result<(), FileError> {
    Ok(replace::replace(path, |file| {
        format::write(draft, |part| file.write_all(part))
    })?)
}
