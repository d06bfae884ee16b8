//! Bytes, decompressed where need be.

use std::io::{self, Cursor, Read};
use std::sync::Arc;

use super::compressed::Compression;
use super::disk::Stream;
use crate::context::Context;
use crate::error::Origin;
use crate::{Result, foreign};

/// Enough for a magic number, even that of tar, a guess at UTF-16 and an XML declaration.
const HEAD_BYTES: u64 = 264;

/// A stream whose first bytes can be seen.
pub struct Bytes {
    head: Vec<u8>,
    rest: Stream,
}

impl Bytes {
    /// The content of a stream, decompressed if it is compressed.
    pub fn new(origin: &Origin, stream: Stream, context: &Arc<Context>) -> Result<Self> {
        let mut bytes = Self::look_ahead(origin, stream)?;
        if let Some(compression) = Compression::of(&bytes.head) {
            let expanded = compression.expand(bytes.into_stream(), origin, context)?;
            bytes = Self::look_ahead(origin, expanded)?;
        }
        if Compression::of(&bytes.head).is_some() {
            return Err(origin.unsupported("the file is compressed twice; unpack it once first"));
        }
        match foreign::by_magic(&bytes.head) {
            Some(cause) => Err(origin.unsupported(cause)),
            None => Ok(bytes),
        }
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
