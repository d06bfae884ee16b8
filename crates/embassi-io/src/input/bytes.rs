//! Bytes, decompressed where need be.

use std::fs::{self, File};
use std::io::{self, Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use flate2::read::MultiGzDecoder;

use crate::error::{Origin, WHOLE_FILE};
use crate::limits::{EXPANSION_ALLOWANCE, EXPANSION_RATIO};
use crate::{ErrorKind, Result};

pub type Stream = Box<dyn Read + Send>;

/// Enough for a magic number, a guess at UTF-16 and an XML declaration.
const HEAD_BYTES: u64 = 256;

/// A stream whose first bytes can be seen.
pub struct Bytes {
    head: Vec<u8>,
    rest: Stream,
}

impl Bytes {
    /// The content of a stream, gunzipped if it is gzip.
    pub fn new(origin: &Origin, stream: Stream) -> Result<Self> {
        let mut bytes = Self::look_ahead(origin, stream)?;
        if bytes.head.starts_with(b"\x1F\x8B") {
            let compressed = Arc::new(AtomicU64::new(0));
            let counted = Counted(bytes.into_stream(), compressed.clone());
            let expansion = Expansion::new(MultiGzDecoder::new(counted), compressed);
            bytes = Self::look_ahead(origin, Box::new(expansion))?;
        }
        let unread = match bytes.head.as_slice() {
            [0x1F, 0x8B, ..] => "gzipped twice; unpack it once",
            [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] => "compressed with bzip2; unpack it",
            [0xFD, b'7', b'z', b'X', b'Z', ..] => "compressed with xz; unpack it",
            [0x28, 0xB5, 0x2F, 0xFD, ..] => "compressed with Zstandard; unpack it",
            [0xD0, 0xCF, 0x11, 0xE0, ..] => "a spreadsheet or an office document; save it as CSV",
            [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => "in UTF-32; save it as UTF-8",
            _ => return Ok(bytes),
        };
        let cause = format!("the file is {unread} first");
        Err(origin.error(ErrorKind::Unsupported, WHOLE_FILE, cause))
    }

    fn look_ahead(origin: &Origin, mut rest: Stream) -> Result<Self> {
        let mut head = Vec::new();
        if let Err(error) = rest.by_ref().take(HEAD_BYTES).read_to_end(&mut head) {
            return Err(origin.io(1 + memchr::memchr_iter(b'\n', &head).count(), &error));
        }
        if (head.len() as u64) < HEAD_BYTES {
            // A terminal would wait for a second end of file.
            rest = Box::new(io::empty());
        }
        Ok(Self { head, rest })
    }

    pub fn head(&self) -> &[u8] {
        &self.head
    }

    pub fn is_zip(&self) -> bool {
        self.head.starts_with(b"PK\x03\x04") || self.head.starts_with(b"PK\x05\x06")
    }

    pub fn into_stream(self) -> Stream {
        Box::new(Cursor::new(self.head).chain(self.rest))
    }
}

struct Counted(Stream, Arc<AtomicU64>);

impl Read for Counted {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.0.read(buffer)?;
        self.1.fetch_add(read as u64, Ordering::Relaxed);
        Ok(read)
    }
}

/// A decompressor that fails once its output is out of all proportion to its input.
pub struct Expansion<R> {
    decompressor: R,
    compressed: Arc<AtomicU64>,
    expanded: u64,
}

impl<R: Read> Expansion<R> {
    pub fn new(decompressor: R, compressed: Arc<AtomicU64>) -> Self {
        Self {
            decompressor,
            compressed,
            expanded: 0,
        }
    }
}

impl<R: Read> Read for Expansion<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.decompressor.read(buffer)?;
        self.expanded += read as u64;
        let compressed = self.compressed.load(Ordering::Relaxed);
        if self.expanded > EXPANSION_ALLOWANCE + EXPANSION_RATIO * compressed {
            let cause = format!(
                "past the limit on decompressed size, {EXPANSION_RATIO} times the compressed \
                 size; unpack the file first if you trust it"
            );
            return Err(io::Error::new(io::ErrorKind::FileTooLarge, cause));
        }
        Ok(read)
    }
}

pub fn open_file(path: &Path) -> Result<(Origin, Stream)> {
    let origin = Origin::of(path);
    let file = File::open(path).map_err(|error| origin.io(WHOLE_FILE, &error))?;
    Ok((origin, Box::new(file)))
}

/// What a folder holds, sorted by name, without hidden entries.
pub fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let fail = |error| Origin::of(folder).io(WHOLE_FILE, &error);
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder).map_err(fail)? {
        let entry = entry.map_err(fail)?;
        if !entry.file_name().as_encoded_bytes().starts_with(b".") {
            paths.push(entry.path());
        }
    }
    paths.sort();
    Ok(paths)
}
