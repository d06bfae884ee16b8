//! The graphs of a file or of a saved index, one at a time.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use embassi::GraphId;
use embassi_io::{Format, Label, Reader, Record};

use super::{Database, Provenance};
use crate::args::Conventions;
use crate::context::Context;
use crate::failure::{Failure, Result, file_name};
use crate::progress::Progress;
use crate::text;

/// It ends early at a fault, which [`finish`](Self::finish) returns.
pub struct Stream {
    origin: Origin,
    path: PathBuf,
    provenance: Provenance,
    progress: Progress,
    count: usize,
    time: Duration,
    pub fault: Option<Fault>,
}

enum Origin {
    File(Reader),
    Saved(Box<Database>, std::vec::IntoIter<GraphId>),
}

pub enum Fault {
    Reading(embassi_io::Error),
    DamagedIndex,
}

impl Stream {
    pub fn of_file(
        path: PathBuf,
        reader: Reader,
        conventions: Conventions,
        progress: &Progress,
    ) -> Self {
        let molecules = matches!(reader.format(), Format::Smiles | Format::Sdf);
        let provenance = Provenance {
            conventions,
            molecules,
            ..Provenance::default()
        };
        Self::new(Origin::File(reader), path, provenance, progress)
    }

    pub fn of_database(
        path: PathBuf,
        database: Database,
        provenance: Provenance,
        progress: &Progress,
    ) -> Self {
        let ids: Vec<_> = database.ids().collect();
        Self::new(
            Origin::Saved(Box::new(database), ids.into_iter()),
            path,
            provenance,
            progress,
        )
    }

    fn new(origin: Origin, path: PathBuf, provenance: Provenance, progress: &Progress) -> Self {
        Self {
            origin,
            path,
            provenance,
            progress: progress.clone(),
            count: 0,
            time: Duration::ZERO,
            fault: None,
        }
    }

    pub fn reader(&self) -> Option<&Reader> {
        match &self.origin {
            Origin::File(reader) => Some(reader),
            Origin::Saved(..) => None,
        }
    }

    pub fn database(&self) -> Option<&Database> {
        match &self.origin {
            Origin::File(_) => None,
            Origin::Saved(database, _) => Some(database),
        }
    }

    pub fn holds_molecules(&self) -> bool {
        self.provenance.molecules
    }

    /// The time spent in reading so far.
    pub fn time(&self) -> Duration {
        self.time
    }

    /// Prints the warnings, and tells whether the stream was read to its end.
    pub fn finish(mut self, context: &mut Context) -> Result<Provenance> {
        context.stats.load += self.time;
        context.stats.graphs = self.count;
        self.provenance.records = self.provenance.records.max(self.count);
        if let Origin::File(reader) = &self.origin {
            for warning in reader.warnings() {
                self.progress.warn(warning);
            }
            if reader.skipped() > 0 {
                let skipped = text::counted(reader.skipped(), "invalid record");
                self.progress
                    .warn(format!("{}: skipped {skipped}", file_name(&self.path)));
            }
            self.provenance.records += reader.skipped();
            self.provenance.vertex_attribute = reader.vertex_attribute().map(Into::into);
            self.provenance.edge_attribute = reader.edge_attribute().map(Into::into);
        }
        match self.fault {
            None => Ok(self.provenance),
            Some(Fault::Reading(error)) => Err(error.into()),
            Some(Fault::DamagedIndex) => {
                Err(Failure::in_file(&self.path, embassi::Error::DamagedIndex))
            }
        }
    }

    fn read(&mut self) -> Option<std::result::Result<Record, Fault>> {
        let (database, id) = match &mut self.origin {
            Origin::File(reader) => return Some(reader.next()?.map_err(Fault::Reading)),
            Origin::Saved(database, ids) => (database, ids.next()?),
        };
        let Some(graph) = database.graph(id) else {
            return Some(Err(Fault::DamagedIndex));
        };
        let conventions = &self.provenance.conventions;
        let unless = |is_ignored| move |label| if is_ignored { Label::UNLABELLED } else { label };
        let graph = graph.map_labels(
            unless(conventions.ignore_vertex_labels),
            unless(conventions.ignore_edge_labels),
        );
        let record = Record::new(graph).with_name(database.name(id).unwrap_or_default());
        Some(Ok(record.with_position(id.index() + 1)))
    }
}

impl Iterator for Stream {
    type Item = Record;

    fn next(&mut self) -> Option<Record> {
        if self.fault.is_some() {
            return None;
        }
        let start = Instant::now();
        let read = self.read();
        self.time += start.elapsed();
        let Some(read) = read else {
            self.progress
                .status(&format!("finishing {}", file_name(&self.path)), self.count);
            return None;
        };
        let record = read.map_err(|fault| self.fault = Some(fault)).ok()?;
        self.count += 1;
        if self.count.is_multiple_of(256) {
            self.progress
                .status(&format!("reading {}", file_name(&self.path)), self.count);
        }
        Some(record)
    }
}
