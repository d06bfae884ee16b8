//! The stream of records.

use std::fmt;
use std::iter::FusedIterator;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use crate::context::{Context, Side, Topic};
use crate::error::{Origin, WHOLE_FILE};
use crate::{Error, ErrorKind, Format, Label, ReadOptions, Record, Result, Warning};

const SKIPS_REPORTED: usize = 10;

/// The parser of one format.
pub trait Source: Send {
    /// The next record. It is called again only after a record or an [`ErrorKind::InvalidRecord`].
    fn next_record(&mut self) -> Result<Option<Record>>;
}

/// An input whose format is known.
pub struct Opened {
    pub origin: Origin,
    pub format: Format,
    pub source: Box<dyn Source>,
}

/// Reads every record of a file, a folder or a zip archive, with the default [`ReadOptions`].
///
/// Warnings are dropped: [`Reader::warnings`] has them.
///
/// # Errors
///
/// The first fault in the input.
pub fn read(path: impl AsRef<Path>) -> Result<Vec<Record>, Error> {
    ReadOptions::new().open(path)?.collect()
}

/// The records of an input, in order. [`ReadOptions`] opens one.
///
/// It goes on after an [`ErrorKind::InvalidRecord`], and ends after any other error.
pub struct Reader {
    origin: Origin,
    format: Format,
    /// `None` at the end. The mutex is never locked: it only makes the reader `Sync`.
    source: Option<Mutex<Box<dyn Source>>>,
    context: Arc<Context>,
    position: usize,
    skipped: usize,
}

impl Reader {
    pub(crate) fn new(opened: Opened, context: Arc<Context>) -> Self {
        Self {
            origin: opened.origin,
            format: opened.format,
            source: Some(Mutex::new(opened.source)),
            context,
            position: 0,
            skipped: 0,
        }
    }

    /// The format being read.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The files that the input consists of, whether or not they have been read yet. A program that
    /// writes files should spare these.
    pub fn files(&self) -> Vec<PathBuf> {
        self.context.files()
    }

    /// How many invalid records [`ReadOptions::skip_invalid`] has passed over so far.
    pub fn skipped(&self) -> usize {
        self.skipped
    }

    /// The warnings so far: one of each kind, and the faults of the first ten skipped records.
    pub fn warnings(&self) -> Vec<Warning> {
        self.context.warnings()
    }

    /// The attribute that has labelled the vertices so far, in formats that have attributes.
    pub fn vertex_attribute(&self) -> Option<&str> {
        self.attribute(Side::Vertex)
    }

    /// The attribute that has labelled the edges so far, in formats that have attributes.
    pub fn edge_attribute(&self) -> Option<&str> {
        self.attribute(Side::Edge)
    }

    fn attribute(&self, side: Side) -> Option<&str> {
        self.context.attribute(side).get().map(Label::as_str)
    }
}

impl Iterator for Reader {
    type Item = Result<Record, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let source = self.source.as_mut()?.get_mut();
            self.position += 1;
            match source.unwrap_or_else(PoisonError::into_inner).next_record() {
                Ok(Some(record)) => return Some(Ok(record.with_position(self.position))),
                Err(error) if error.kind() == ErrorKind::InvalidRecord => {
                    if !self.context.options.skip_invalid {
                        return Some(Err(error));
                    }
                    self.skipped += 1;
                    if self.skipped <= SKIPS_REPORTED {
                        let topic = Topic::Skipped(self.skipped);
                        self.context.warn(topic, || error.into_skip_warning());
                    }
                }
                Err(error) => {
                    self.source = None;
                    return Some(Err(error));
                }
                Ok(None) => {
                    self.source = None;
                    if self.position == 1 {
                        let warning = || self.origin.warning(WHOLE_FILE, "it holds no graph");
                        self.context.warn(Topic::Empty, warning);
                    }
                }
            }
        }
    }
}

impl FusedIterator for Reader {}

impl fmt::Debug for Reader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader")
            .field("file", &self.origin.name())
            .field("format", &self.format)
            .field("skipped", &self.skipped)
            .finish_non_exhaustive()
    }
}
