//! The frame of a saved index: a header, a directory, and the sections.
//! `docs/saved-index.md` specifies it.

use alloc::vec::Vec;

use bytes::Bytes;
use zerocopy::little_endian::{U32, U64};
use zerocopy::{FromBytes, Immutable, IntoBytes, Unaligned};

use super::error::{FileError, VERSION};
use super::sections::{Draft, Sections, Tag, is_readable};
use super::version_1;
use crate::threads;

pub(super) const MAGIC: [u8; 8] = *b"\x89EMBASSI";
/// Every version begins with the magic number, the version and their checksum.
pub(super) const HEADER: usize = 16;
/// Each section starts on a cache line.
const ALIGNMENT: usize = 64;

#[derive(Clone, Copy, FromBytes, IntoBytes, Immutable, Unaligned)]
#[repr(C)]
struct Entry {
    tag: Tag,
    checksum: U32,
    len: U64,
}

pub(super) fn write<E>(
    draft: &Draft<'_>,
    mut put: impl FnMut(&[u8]) -> Result<(), E>,
) -> Result<(), E> {
    let mut head = [&MAGIC[..], &VERSION.to_le_bytes()].concat();
    head.extend(crc32fast::hash(&head).to_le_bytes());
    head.extend((draft.0.len() as u64).to_le_bytes());
    for (tag, bytes) in &draft.0 {
        let entry = Entry {
            tag: *tag,
            checksum: crc32fast::hash(bytes).into(),
            len: (bytes.len() as u64).into(),
        };
        head.extend(entry.as_bytes());
    }
    head.extend(crc32fast::hash(&head[HEADER..]).to_le_bytes());
    put(&head)?;
    let mut end = head.len();
    for (_, bytes) in &draft.0 {
        let start = end.next_multiple_of(ALIGNMENT);
        put(&[0; ALIGNMENT][..start - end])?;
        put(bytes)?;
        end = start + bytes.len();
    }
    Ok(())
}

/// The version that a file's first bytes name.
pub(super) fn version(file: &[u8]) -> Result<u32, FileError> {
    if !file.starts_with(&MAGIC) {
        return Err(FileError::NotAnIndex);
    }
    let version = u32::from_le_bytes(array_at(file, MAGIC.len())?);
    check(&file[..HEADER - 4], array_at(file, HEADER - 4)?.into())?;
    Ok(version)
}

/// Checks every byte of a file, and cuts it into sections that share its memory.
pub(super) fn read(file: &Bytes) -> Result<Sections, FileError> {
    match version(file)? {
        1 => return version_1::read(file),
        VERSION => {}
        version => return Err(FileError::UnknownVersion { version }),
    }
    let count = u64::from_le_bytes(array_at(file, HEADER)?);
    let (entries, _) = usize::try_from(count)
        .ok()
        .and_then(|count| <[Entry]>::ref_from_prefix_with_elems(&file[HEADER + 8..], count).ok())
        .ok_or(FileError::Truncated)?;
    let mut end = HEADER + 8 + size_of_val(entries);
    check(&file[HEADER..end], array_at(file, end)?.into())?;
    end += 4;

    let mut sections = Vec::new();
    for entry in entries {
        let start = end.next_multiple_of(ALIGNMENT);
        let len = usize::try_from(entry.len.get()).unwrap_or(usize::MAX);
        if start.saturating_add(len) > file.len() {
            return Err(FileError::Truncated);
        }
        if file[end..start].iter().any(|&byte| byte != 0) {
            return Err(FileError::Damaged);
        }
        end = start + len;
        sections.push((entry, file.slice(start..end)));
    }
    if end < file.len() {
        return Err(FileError::Damaged);
    }
    threads::map(&sections, |(entry, bytes)| check(bytes, entry.checksum))
        .into_iter()
        .collect::<Result<(), _>>()?;
    if !entries.iter().all(|entry| is_readable(entry.tag)) {
        return Err(FileError::UnknownSection);
    }
    let tagged = sections
        .into_iter()
        .map(|(entry, bytes)| (entry.tag, bytes));
    Ok(Sections(tagged.collect()))
}

fn array_at<const N: usize>(file: &[u8], start: usize) -> Result<[u8; N], FileError> {
    let array = file.get(start..).and_then(<[u8]>::first_chunk);
    array.copied().ok_or(FileError::Truncated)
}

fn check(bytes: &[u8], checksum: U32) -> Result<(), FileError> {
    if crc32fast::hash(bytes) == checksum.get() {
        Ok(())
    } else {
        Err(FileError::Damaged)
    }
}
