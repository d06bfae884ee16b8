//! Bringing a file into memory.

use alloc::vec::Vec;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use bytes::Bytes;

use super::error::{FileError, VERSION};
use super::format::{self, HEADER};

/// Maps a file of this version where that is possible, and reads any other index.
pub(super) fn load(path: &Path) -> Result<Bytes, FileError> {
    let mut file = File::open(path)?;
    let mut bytes = Vec::new();
    (&file).take(HEADER as u64).read_to_end(&mut bytes)?;
    if format::version(&bytes)? == VERSION
        && let Ok(mapped) = map(&file)
    {
        return Ok(mapped);
    }
    file.read_to_end(&mut bytes)?;
    Ok(bytes.into())
}

#[cfg(unix)]
#[expect(
    unsafe_code,
    reason = "copying the file takes longer than most queries"
)]
fn map(file: &File) -> io::Result<Bytes> {
    // The checksums read every page, and one fault for all is cheaper than one for each.
    let mut options = memmap2::MmapOptions::new();
    options.populate();
    // SAFETY: The mapping is read-only, and `Bytes` keeps it for as long as any slice of it lives.
    // It is sound while no one writes to or shortens the file itself, which no process can enforce.
    // Saving never does: it renames a new file over the old, whose pages stay as they are.
    // `SavedIndex::open` states this condition, and the way to do without it.
    let mapped = unsafe { options.map(file) }?;
    Ok(Bytes::from_owner(mapped))
}

/// Windows would refuse to replace a file that is mapped.
#[cfg(not(unix))]
fn map(_: &File) -> io::Result<Bytes> {
    Err(io::ErrorKind::Unsupported.into())
}
