//! Reading version 1, whose twelve sections follow each other with a length and a checksum.

use alloc::vec::Vec;

use bytes::Bytes;
use crc32fast::Hasher;
use embassi_bounds::DIMENSIONS;
use embassi_index::BlockScan;

use super::error::FileError;
use super::format::HEADER;
use super::sections::{self, Sections, Tag};

/// The magic number and the version, which the checksums cover, and their own, which they do not.
const COVERED: usize = HEADER - 4;

const ORDER: [Tag; 12] = [
    sections::METADATA,
    sections::VERTEX_LABELS,
    sections::EDGE_LABELS,
    sections::COSTS,
    sections::RECORDS,
    sections::FIT,
    sections::EMBEDDER,
    sections::SKETCH_EMBEDDER,
    sections::VECTORS,
    sections::GROUP_SIZES,
    sections::MEMBERS,
    sections::SKETCHES,
];

/// The sections as version 2 has them, less those that can be derived. The header has been checked.
pub(super) fn read(file: &Bytes) -> Result<Sections, FileError> {
    let mut hasher = Hasher::new();
    hasher.update(&file[..COVERED]);
    let mut rest = &file[HEADER..];
    let mut found = Vec::new();
    for tag in ORDER {
        let (len, section) = rest.split_first_chunk().ok_or(FileError::Truncated)?;
        let (section, checksum) = usize::try_from(u64::from_le_bytes(*len))
            .ok()
            .and_then(|len| section.split_at_checked(len))
            .ok_or(FileError::Truncated)?;
        let (checksum, next) = checksum.split_first_chunk().ok_or(FileError::Truncated)?;
        hasher.update(len);
        hasher.update(section);
        if hasher.clone().finalize() != u32::from_le_bytes(*checksum) {
            return Err(FileError::Damaged);
        }
        let section = match (tag, section.as_chunks::<DIMENSIONS>()) {
            (sections::VECTORS, (vectors, [])) => BlockScan::pack(vectors).into(),
            (sections::VECTORS, _) => return Err(FileError::Damaged),
            _ => file.slice_ref(section),
        };
        found.push((tag, section));
        rest = next;
    }
    if rest.is_empty() {
        Ok(Sections(found))
    } else {
        Err(FileError::Damaged)
    }
}
