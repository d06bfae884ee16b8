//! What the parser of every format offers.

use crate::{Format, Record, Result};

/// The parser of one format.
pub trait Source: Send {
    /// The next record. It is called again only after a record or an invalid one.
    fn next_record(&mut self) -> Result<Option<Record>>;

    /// The format of the latest record, in an input that may have several.
    fn format(&self) -> Option<Format> {
        None
    }
}

/// An input whose format is known.
pub struct Opened {
    pub format: Format,
    pub source: Box<dyn Source>,
}

impl Opened {
    pub fn new(format: Format, source: impl Source + 'static) -> Self {
        let source = Box::new(source);
        Self { format, source }
    }
}
