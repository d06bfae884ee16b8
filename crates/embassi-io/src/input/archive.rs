//! Zip archives.

use std::io::{Cursor, Read};
use std::sync::Arc;

use zip::ZipArchive;

use super::bytes::Bytes;
use super::compressed::Expansion;
use super::disk::Stream;
use crate::error::{Origin, WHOLE_FILE};
use crate::{Result, foreign};

pub struct Archive {
    origin: Origin,
    zip: ZipArchive<Cursor<Vec<u8>>>,
    names: Vec<String>,
    compressed: u64,
    /// The limit on expansion holds for all entries together, since they may overlap.
    expanded: u64,
}

impl Archive {
    pub fn new(origin: &Origin, bytes: Bytes) -> Result<Self> {
        let mut data = Vec::new();
        let read = bytes.into_stream().read_to_end(&mut data);
        let compressed = read.map_err(|error| origin.io(WHOLE_FILE, &error))? as u64;
        let damaged = |error| {
            let cause = format!("the archive is damaged or cut short: {error}");
            origin.malformed(WHOLE_FILE, cause)
        };
        let zip = ZipArchive::new(Cursor::new(data)).map_err(damaged)?;
        let names = zip.file_names().map(|name| name.map(String::from));
        let names = names.collect::<Result<Vec<_>, _>>().map_err(damaged)?;
        if let Some(cause) = foreign::by_entries(&names) {
            return Err(origin.unsupported(cause));
        }
        Ok(Self {
            origin: origin.clone(),
            zip,
            names,
            compressed,
            expanded: 0,
        })
    }

    /// The paths of the entries, by index.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub fn open(&mut self, index: usize) -> Result<(Origin, Stream)> {
        let origin = Origin::new(&format!("{}/{}", self.origin.name(), self.names[index]));
        let entry = self.zip.by_index(index);
        let entry = entry.map_err(|error| origin.malformed(WHOLE_FILE, error.to_string()))?;
        // An entry borrows its archive, so it is unpacked at once.
        let mut data = Vec::new();
        let mut entry =
            Expansion::new(entry, Arc::new(self.compressed.into())).after(self.expanded);
        let read = entry.read_to_end(&mut data);
        self.expanded += data.len() as u64;
        read.map_err(|error| origin.io(WHOLE_FILE, &error))?;
        Ok((origin, Box::new(Cursor::new(data))))
    }
}
