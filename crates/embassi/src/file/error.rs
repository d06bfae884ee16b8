//! What can go wrong with a saved index.

use alloc::string::String;
use core::fmt;

use embassi_core::Error;

/// The newest version of the format, and the only one that is written.
pub(super) const VERSION: u32 = 2;

/// Why a database could not be saved or opened.
#[derive(Debug)]
#[non_exhaustive]
pub enum FileError {
    /// The operating system refused.
    #[cfg(feature = "std")]
    Io(std::io::Error),
    /// The bytes do not begin with [`SavedIndex::MAGIC`](crate::SavedIndex::MAGIC).
    NotAnIndex,
    /// The file is in a format that this release does not know.
    #[non_exhaustive]
    UnknownVersion {
        /// The version of its format.
        version: u32,
    },
    /// The file ends too soon.
    Truncated,
    /// A checksum is wrong, or the contents contradict each other.
    Damaged,
    /// The file was saved without its costs.
    NoCosts,
    /// The labels or costs are not of the type that was asked for.
    #[non_exhaustive]
    WrongType {
        /// Which of them.
        what: &'static str,
        /// What the deserialiser said.
        reason: String,
    },
    /// The labels or costs failed to serialise.
    #[non_exhaustive]
    Unwritable {
        /// Which of them.
        what: &'static str,
        /// What the serialiser said.
        reason: String,
    },
    /// The file is sound, but a database cannot be made from it under these costs.
    Database(Error),
    /// The file holds something that only a newer release can read.
    UnknownSection,
}

impl fmt::Display for FileError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            #[cfg(feature = "std")]
            Self::Io(error) => error.fmt(f),
            Self::NotAnIndex => f.write_str("not a saved index"),
            Self::UnknownVersion { version } => write!(
                f,
                "the saved index has format version {version}, and this release reads up to version {VERSION}; use a newer release, or rebuild the index"
            ),
            Self::UnknownSection => f.write_str(
"the saved index holds data that this release does not know; use a newer release, or rebuild the index",
),
            Self::Truncated => f.write_str("the saved index is truncated; copy or rebuild it"),
            Self::Damaged => f.write_str("the saved index is damaged; copy or rebuild it"),
            Self::NoCosts => {
                f.write_str("the index was saved without its costs, so they must be given")
            }
            Self::WrongType { what, reason } => write!(
                f,
                "the saved {what} are not of the type asked for: {}",
                reason.escape_debug()
            ),
            Self::Unwritable { what, reason } => write!(f, "the {what} cannot be saved: {reason}"),
            Self::Database(error) => error.fmt(f),
        }
    }
}

impl core::error::Error for FileError {
    // A wrapped error is displayed as this one, so only its own source is left to tell.
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match self {
            #[cfg(feature = "std")]
            Self::Io(error) => error.source(),
            Self::Database(error) => error.source(),
            _ => None,
        }
    }
}

impl From<Error> for FileError {
    fn from(error: Error) -> Self {
        match error {
            Error::DamagedIndex => Self::Damaged,
            other => Self::Database(other),
        }
    }
}

#[cfg(feature = "std")]
impl From<std::io::Error> for FileError {
    fn from(error: std::io::Error) -> Self {
        Self::Io(error)
    }
}
