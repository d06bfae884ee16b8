//! The frame of a saved index: a header, then sections, each closed by a checksum.
//! `docs/saved-index.md` specifies it.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use crc32fast::Hasher;

use super::{FileError, SavedIndex};
use crate::catalog::SavedCatalog;

pub(super) const VERSION: u32 = 1;

#[derive(Clone)]
pub(crate) struct Contents<'a> {
    pub(crate) metadata: Vec<u8>,
    pub(crate) vertex_labels: Vec<u8>,
    pub(crate) edge_labels: Vec<u8>,
    /// Empty if they were not saved.
    pub(crate) costs: Vec<u8>,
    pub(crate) cost_fingerprint: u32,
    pub(crate) catalog: SavedCatalog,
    pub(crate) records: Cow<'a, [u8]>,
}

impl Contents<'_> {
    pub(super) fn write<E>(&self, mut put: impl FnMut(&[u8]) -> Result<(), E>) -> Result<(), E> {
        let mut hasher = Hasher::new();
        let mut put_checked = |parts: [&[u8]; 2]| {
            for part in parts {
                hasher.update(part);
                put(part)?;
            }
            put(&hasher.clone().finalize().to_le_bytes())
        };
        put_checked([&SavedIndex::MAGIC, &VERSION.to_le_bytes()])?;

        let catalog = &self.catalog;
        let fit = [self.cost_fingerprint, catalog.fitted_to as u32].map(u32::to_le_bytes);
        let sections: [&[u8]; 12] = [
            &self.metadata,
            &self.vertex_labels,
            &self.edge_labels,
            &self.costs,
            &self.records,
            fit.as_flattened(),
            &catalog.indexed,
            &catalog.sketched,
            &catalog.vectors,
            &catalog.sizes,
            &catalog.members,
            &catalog.sketches,
        ];
        sections
            .into_iter()
            .try_for_each(|section| put_checked([&(section.len() as u64).to_le_bytes(), section]))
    }

    /// `take` returns the next bytes: as many as it is asked for, or else all that are left.
    pub(super) fn read(
        take: impl FnMut(u64) -> Result<Vec<u8>, FileError>,
    ) -> Result<Self, FileError> {
        let mut reader = Reader {
            take,
            hasher: Hasher::new(),
        };
        reader.header()?;
        let (metadata, vertex_labels, edge_labels) =
            (reader.section()?, reader.section()?, reader.section()?);
        let (costs, records, fit) = (reader.section()?, reader.section()?, reader.section()?);
        let (&[cost_fingerprint, fitted_to], []) = fit.as_chunks() else {
            return Err(FileError::Damaged);
        };
        let catalog = SavedCatalog {
            fitted_to: u32::from_le_bytes(fitted_to) as usize,
            indexed: reader.section()?,
            sketched: reader.section()?,
            vectors: reader.section()?,
            sizes: reader.section()?,
            members: reader.section()?,
            sketches: reader.section()?,
        };
        if !(reader.take)(1)?.is_empty() {
            return Err(FileError::Damaged);
        }
        Ok(Self {
            metadata,
            vertex_labels,
            edge_labels,
            costs,
            cost_fingerprint: u32::from_le_bytes(cost_fingerprint),
            catalog,
            records: records.into(),
        })
    }
}

struct Reader<T> {
    take: T,
    /// Covers all bytes so far but the checksums, so that sections cannot change places unnoticed.
    hasher: Hasher,
}

impl<T: FnMut(u64) -> Result<Vec<u8>, FileError>> Reader<T> {
    fn header(&mut self) -> Result<(), FileError> {
        if (self.take)(SavedIndex::MAGIC.len() as u64)? != SavedIndex::MAGIC {
            return Err(FileError::NotAnIndex);
        }
        let version = self.array()?;
        self.check([&SavedIndex::MAGIC, &version])?;
        match u32::from_le_bytes(version) {
            VERSION => Ok(()),
            version => Err(FileError::UnknownVersion { version }),
        }
    }

    fn section(&mut self) -> Result<Vec<u8>, FileError> {
        let len = self.array()?;
        // If this falls short, so does the checksum after it.
        let section = (self.take)(u64::from_le_bytes(len))?;
        self.check([&len, &section])?;
        Ok(section)
    }

    fn check(&mut self, parts: [&[u8]; 2]) -> Result<(), FileError> {
        let expected = u32::from_le_bytes(self.array()?);
        for part in parts {
            self.hasher.update(part);
        }
        if self.hasher.clone().finalize() == expected {
            Ok(())
        } else {
            Err(FileError::Damaged)
        }
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N], FileError> {
        (self.take)(N as u64)?
            .try_into()
            .map_err(|_| FileError::Truncated)
    }
}
