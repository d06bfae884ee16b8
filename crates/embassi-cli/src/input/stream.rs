//! The graphs of one input after another, one at a time.

use std::path::Path;
use std::time::{Duration, Instant};

use embassi_frontend::Provenance;
use embassi_frontend::model::Database;

use super::columns::{Columns, POSITION};
use super::part::{Entry, Fault, Part};
use crate::context::Context;
use crate::dash::is_dash;
use crate::failure::{Failure, Result, file_name};
use crate::progress::Progress;
use crate::text;

/// Thousands of files may each have the same oddity.
const MOST_WARNINGS: usize = 50;

/// The inputs, each opened when its turn comes.
pub type Parts<'a> = Box<dyn ExactSizeIterator<Item = std::result::Result<Part, Fault>> + 'a>;

/// It ends early at a fault, which [`finish`](Self::finish) returns.
pub struct Stream<'a> {
    parts: Parts<'a>,
    /// The latest part stays at the end.
    part: Option<Part>,
    has_ended: bool,
    has_several_parts: bool,
    /// Of the graphs before the latest part, and what messages call those.
    provenance: Provenance,
    name: Option<String>,
    columns: Columns,
    /// Whether some record has had each column.
    has_column: Vec<bool>,
    formats: Vec<&'static str>,
    skipped: Option<usize>,
    warnings: Vec<String>,
    fault: Option<Fault>,
    progress: Progress,
    count: usize,
    time: Duration,
}

impl<'a> Stream<'a> {
    /// The graphs follow those of `provenance`, whose columns they get.
    pub fn new(
        parts: Parts<'a>,
        provenance: Provenance,
        columns: Columns,
        progress: &Progress,
    ) -> Self {
        let mut stream = Self {
            has_several_parts: parts.len() > 1,
            parts,
            part: None,
            has_ended: false,
            name: (provenance.records > 0).then(|| "the index".into()),
            provenance,
            has_column: vec![false; columns.names.len()],
            columns,
            formats: Vec::new(),
            skipped: None,
            warnings: Vec::new(),
            fault: None,
            progress: progress.clone(),
            count: 0,
            time: Duration::ZERO,
        };
        let start = Instant::now();
        stream.fault = stream.open_next().err();
        stream.time = start.elapsed();
        stream
    }

    /// The formats so far, each once.
    pub fn formats(&self) -> &[&'static str] {
        &self.formats
    }

    /// The records that were passed over, unless all inputs are saved indexes.
    pub fn skipped(&self) -> Option<usize> {
        self.skipped
    }

    /// The saved index, if that is the only input.
    pub fn database(&self) -> Option<&Database> {
        self.part
            .as_ref()?
            .database()
            .filter(|_| !self.has_several_parts)
    }

    /// The input that the latest graph came from.
    pub fn path(&self) -> &Path {
        self.part.as_ref().map_or(Path::new(""), |part| &part.path)
    }

    /// The fault, if it is that the label could be any of several attributes.
    pub fn ambiguity(&self) -> Option<&str> {
        match &self.fault {
            Some(Fault {
                failure: Failure::Input(cause),
                is_ambiguity: true,
            }) => Some(cause),
            _ => None,
        }
    }

    /// Whether a fault has ended the stream.
    pub fn has_failed(&self) -> bool {
        self.fault.is_some()
    }

    /// Ends the stream, since its latest graph, called `name`, is refused.
    pub fn refuse(&mut self, name: &str, error: &embassi::Error) {
        let cause = format!("{name}: {}", super::model::describe(error));
        self.fault = Some(Failure::in_file(self.path(), cause).into());
    }

    /// The time spent in reading so far.
    pub fn time(&self) -> Duration {
        self.time
    }

    /// Prints the warnings, and tells whether the stream was read to its end.
    pub fn finish(mut self, context: &mut Context) -> Result<Provenance> {
        context.stats.load += self.time;
        context.stats.graphs = self.count;
        if !self.has_ended {
            self.warnings
                .extend(self.part.iter().flat_map(Part::warnings));
        }
        for warning in self.warnings.iter().take(MOST_WARNINGS) {
            self.progress.warn(warning);
        }
        if let more @ 1.. = self.warnings.len().saturating_sub(MOST_WARNINGS) {
            self.progress
                .warn(format!("and {}", text::counted(more, "more warning")));
        }
        if let Some(fault) = self.fault {
            return Err(fault.failure);
        }
        let columns = self.columns.names.iter().zip(&self.has_column);
        for (name, _) in columns.filter(|(_, is_had)| !**is_had && self.count > 0) {
            let cause =
                format!("no graph has the column, data item or attribute `{name}` of --with");
            if self.columns.are_typed {
                return Err(Failure::Input(cause));
            }
            self.progress.warn(cause);
        }
        Ok(self.provenance)
    }

    fn open_next(&mut self) -> std::result::Result<(), Fault> {
        // Whatever fails to open has no warnings, and those of the part before it are taken.
        self.has_ended = true;
        if let Some(part) = self.parts.next() {
            (self.part, self.has_ended) = (Some(part?), false);
        }
        Ok(())
    }

    #[inline]
    fn read(&mut self) -> std::result::Result<Option<Entry>, Fault> {
        while let Some(part) = self.part.as_mut().filter(|_| !self.has_ended) {
            let entry = part.next()?;
            if !self.formats.contains(&part.format()) {
                self.formats.push(part.format());
            }
            if let Some(mut entry) = entry {
                if self.has_several_parts && !is_dash(&part.path) {
                    entry.record = entry.record.or_named_after(&part.path);
                }
                return Ok(Some(self.place(entry)));
            }
            let (name, provenance) = (file_name(&part.path), part.provenance());
            self.progress
                .status(&format!("finishing {name}"), self.count);
            self.warnings.extend(part.warnings());
            self.skipped = self
                .skipped
                .into_iter()
                .chain(part.skipped())
                .reduce(|sum, more| sum + more);
            match &self.name {
                Some(earlier) => {
                    self.warnings
                        .extend(self.provenance.compare(earlier, &provenance, &name));
                }
                None => self.name = Some(name),
            }
            self.provenance.extend(provenance);
            self.open_next()?;
        }
        Ok(None)
    }

    /// Counts positions as if the inputs had been joined, and fills in the columns that are no file's.
    #[inline]
    fn place(&mut self, mut entry: Entry) -> Entry {
        let (earlier, own) = (self.provenance.records, entry.record.position());
        entry.record = entry.record.with_position(earlier + own);
        let is_saved = self
            .part
            .as_ref()
            .is_some_and(|part| part.database().is_some());
        for (column, (name, value)) in self.columns.names.iter().zip(&mut entry.values).enumerate()
        {
            match (name.as_str(), value.as_deref()) {
                (POSITION, stored) => {
                    let stored = stored
                        .filter(|_| is_saved)
                        .and_then(|text| text.parse::<u32>().ok());
                    *value = Some(
                        (earlier + stored.map_or(own, |position| position as usize)).to_string(),
                    );
                }
                ("name", None) => *value = Some(entry.record.name().into()),
                ("class", None) => *value = entry.record.class().map(ToString::to_string),
                _ => {}
            }
            self.has_column[column] |= value.is_some();
        }
        entry
    }
}

impl Iterator for Stream<'_> {
    type Item = Entry;

    #[inline]
    fn next(&mut self) -> Option<Entry> {
        if self.fault.is_some() {
            return None;
        }
        let start = Instant::now();
        let read = self.read();
        self.time += start.elapsed();
        let entry = read.map_err(|fault| self.fault = Some(fault)).ok()??;
        self.count += 1;
        if self.count.is_multiple_of(256) {
            self.progress
                .status(&format!("reading {}", file_name(self.path())), self.count);
        }
        Some(entry)
    }
}
