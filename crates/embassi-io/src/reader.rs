//! The stream of records.

use std::fmt;
use std::io::Read;
use std::iter::FusedIterator;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use crate::audit::Audit;
use crate::context::{Context, Topic};
use crate::error::{Origin, WHOLE_FILE};
use crate::side::Side;
use crate::source::{Opened, Source};
use crate::{Error, ErrorKind, Format, ReadOptions, Record, Result, Warning, open};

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

impl ReadOptions {
    /// Opens a file, a folder or a zip archive.
    ///
    /// # Errors
    ///
    /// If the input cannot be opened, or its format or layout cannot be told.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Reader, Error> {
        let context = Context::new(self);
        let opened = open::path(path.as_ref(), &context)?;
        Ok(Reader::new(Origin::of(path.as_ref()), opened, context))
    }

    /// Opens a stream, such as standard input or some bytes. Messages call it `name`.
    ///
    /// # Errors
    ///
    /// If the stream cannot be read, or its format or layout cannot be told.
    pub fn open_stream(
        &self,
        name: &str,
        input: impl Read + Send + 'static,
    ) -> Result<Reader, Error> {
        let context = Context::new(self);
        let opened = open::stream(&Origin::new(name), Box::new(input), None, &context)?;
        Ok(Reader::new(Origin::new(name), opened, context))
    }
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
    audit: Audit,
    position: usize,
    skipped: usize,
}

impl Reader {
    fn new(origin: Origin, opened: Opened, context: Arc<Context>) -> Self {
        Self {
            audit: Audit::new(&origin, &context),
            origin,
            format: opened.format,
            source: Some(Mutex::new(opened.source)),
            context,
            position: 0,
            skipped: 0,
        }
    }

    /// The format being read. In a folder, an archive or a collection it is that of the current file.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The files that the input consists of, whether or not they have been read yet. A program that
    /// writes files should spare these.
    pub fn files(&self) -> Vec<PathBuf> {
        self.context.files()
    }

    /// How many records have been passed over so far: molecules with no atoms, and the invalid
    /// records under [`ReadOptions::skip_invalid`].
    pub fn skipped(&self) -> usize {
        self.skipped
    }

    /// Whether a graph so far has had parallel edges, which `embassi::Multigraph` bundles.
    pub fn has_parallel_edges(&self) -> bool {
        self.context.has_parallel_edges()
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
        self.context
            .choice(side)
            .get()
            .map(|choice| choice.name.as_str())
    }
}

impl Iterator for Reader {
    type Item = Result<Record, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            let source = self.source.as_mut()?.get_mut();
            let source = source.unwrap_or_else(PoisonError::into_inner);
            self.position += 1;
            let next = source.next_record();
            self.format = source.format().unwrap_or(self.format);
            match next {
                Ok(Some(record)) => {
                    let record = record.with_position(self.position);
                    if let Err(error) = self.audit.check(&record) {
                        self.source = None;
                        return Some(Err(error));
                    }
                    return Some(Ok(record));
                }
                Err(error) if error.kind() == ErrorKind::InvalidRecord => {
                    if !self.context.options.skip_invalid && !error.is_gap() {
                        return Some(Err(error));
                    }
                    self.skipped += 1;
                    self.context.warn_of_skip(self.skipped, error);
                }
                Err(error) => {
                    self.source = None;
                    return Some(Err(error));
                }
                Ok(None) => {
                    self.source = None;
                    self.audit.finish();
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
