//! Decoded text, read by the line, by the block or whole.

use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use super::bytes::Bytes;
use super::decode::Decoder;
use super::disk::{Stream, open_file};
use crate::context::{Context, Topic};
use crate::error::Origin;
use crate::limits::{LINE_BYTES, RECORD_BYTES};
use crate::{Error, Result};

const BLOCK_BYTES: usize = 32 << 10;
/// How much the detection of formats and table layouts sees.
const SAMPLE_BYTES: usize = 128 << 10;

/// A line without its end.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub text: &'a str,
    pub number: usize,
    /// The input ends in this line, so it may have been cut.
    pub unterminated: bool,
}

pub struct Text {
    origin: Origin,
    context: Arc<Context>,
    /// `None` once it has ended or failed.
    stream: Option<Stream>,
    /// Held back until the text before the fault has been read.
    failure: Option<Error>,
    decoder: Decoder,
    block: Vec<u8>,
    buffer: String,
    /// Where the unread part of the buffer starts, and on which line.
    start: usize,
    line: usize,
}

impl Text {
    pub fn new(origin: Origin, bytes: Bytes, context: &Arc<Context>) -> Self {
        Self {
            origin,
            context: context.clone(),
            decoder: Decoder::new(bytes.head(), context.options.encoding),
            stream: Some(bytes.into_stream()),
            failure: None,
            block: vec![0; BLOCK_BYTES],
            buffer: String::new(),
            start: 0,
            line: 1,
        }
    }

    pub fn from_stream(origin: Origin, stream: Stream, context: &Arc<Context>) -> Result<Self> {
        let bytes = Bytes::new(&origin, stream, context)?;
        Ok(Self::new(origin, bytes, context))
    }

    pub fn open(path: &Path, context: &Arc<Context>) -> Result<Self> {
        let (origin, stream) = open_file(path)?;
        Self::from_stream(origin, stream, context)
    }

    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    pub fn context(&self) -> &Arc<Context> {
        &self.context
    }

    /// The line of the next unread character.
    pub fn line_number(&self) -> usize {
        self.line
    }

    /// The fault that ended the input, if one has been met.
    pub fn check(&self) -> Result<()> {
        self.failure.clone().map_or(Ok(()), Err)
    }

    /// The start of the unread text, in whole lines unless the first is very long.
    pub fn sample(&mut self) -> &str {
        while self.buffer.len() - self.start < SAMPLE_BYTES && self.refill() {}
        let unread = &self.buffer[self.start..];
        let whole = self.stream.is_none() && self.failure.is_none();
        match unread.rfind('\n') {
            Some(end) if !whole && end > unread.len() / 2 => &unread[..=end],
            _ => unread,
        }
    }

    #[inline]
    pub fn next_line(&mut self) -> Result<Option<Line<'_>>> {
        let mut length = 0;
        let unterminated = loop {
            let unsearched = &self.buffer.as_bytes()[self.start + length..];
            let end = memchr::memchr(b'\n', unsearched);
            length += end.unwrap_or(unsearched.len());
            if length > LINE_BYTES {
                return Err(self
                    .origin
                    .too_large(self.line, "bytes in a line", LINE_BYTES));
            }
            if end.is_some() {
                break false;
            }
            if !self.refill() {
                self.check()?;
                if length == 0 {
                    return Ok(None);
                }
                break true;
            }
        };
        let (start, number) = (self.start, self.line);
        self.start += length + usize::from(!unterminated);
        self.line += 1;
        Ok(Some(Line {
            text: &self.buffer[start..start + length],
            number,
            unterminated,
        }))
    }

    /// Some unread bytes, or none at the end.
    #[inline]
    pub fn fill(&mut self) -> Result<&[u8]> {
        while self.start == self.buffer.len() {
            if !self.refill() {
                self.check()?;
                break;
            }
        }
        Ok(&self.buffer.as_bytes()[self.start..])
    }

    /// Marks bytes from [`Self::fill`] as read.
    #[inline]
    pub fn consume(&mut self, length: usize) {
        let consumed = &self.buffer.as_bytes()[self.start..self.start + length];
        self.line += memchr::memchr_iter(b'\n', consumed).count();
        self.start += length;
    }

    /// All the unread text.
    pub fn read_to_end(&mut self) -> Result<String> {
        while self.refill() {
            if self.buffer.len() > RECORD_BYTES {
                return Err(self
                    .origin
                    .too_large(self.line, "bytes in a document", RECORD_BYTES));
            }
        }
        self.check()?;
        Ok(std::mem::take(&mut self.buffer))
    }

    /// Decodes another block, unless the input has ended.
    fn refill(&mut self) -> bool {
        self.buffer.drain(..self.start);
        self.start = 0;
        let Some(stream) = &mut self.stream else {
            return false;
        };
        match stream.read(&mut self.block) {
            Ok(length) => {
                if let Err(cause) = self.decoder.decode(&self.block[..length], &mut self.buffer) {
                    let line = self.line_at(self.buffer.len());
                    self.failure = Some(self.origin.malformed(line, cause));
                }
                if length == 0 {
                    self.stream = None;
                    if self.decoder.is_padded {
                        let text = "the file ends in zero bytes: it is padded, or was cut short";
                        let line = self.line_at(self.buffer.len());
                        self.context
                            .warn(Topic::Cut, || self.origin.warning(line, text));
                    }
                }
            }
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => {
                self.failure = Some(self.origin.io(self.line_at(self.buffer.len()), &error));
            }
        }
        if self.failure.is_some() {
            self.stream = None;
        }
        if let Some(offset) = self.decoder.guessed_at.take() {
            self.context.warn(Topic::CodePage, || {
                let text = "the text is not UTF-8, so it was read as Windows-1252; \
                            name any other encoding with --encoding";
                self.origin.warning(self.line_at(offset), text)
            });
        }
        true
    }

    fn line_at(&self, offset: usize) -> usize {
        self.line + memchr::memchr_iter(b'\n', &self.buffer.as_bytes()[..offset]).count()
    }
}
