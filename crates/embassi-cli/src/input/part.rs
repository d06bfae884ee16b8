//! The graphs of one file or one saved index.

use std::path::PathBuf;

use embassi::GraphId;
use embassi_frontend::model::{self, Bundled, Database, Model};
use embassi_frontend::{Named, Provenance};
use embassi_io::{ErrorKind, Format, Label, Reader, Record};

use super::columns::Stored;
use crate::failure::{Failure, Result, file_name};
use crate::text;

/// A record, with what its input knows about it.
pub struct Entry {
    pub record: Record,
    pub is_molecule: bool,
    pub may_have_parallel_edges: bool,
    /// One for each column of `--with`.
    pub values: Vec<Option<String>>,
}

impl Entry {
    #[inline]
    pub fn into_bundled(self, model: &Model) -> std::result::Result<Bundled, embassi::Error> {
        (model.edge()).bundle(self.record.into_graph(), self.may_have_parallel_edges)
    }

    pub fn into_named(self, model: &Model) -> std::result::Result<Named, embassi::Error> {
        let bundled =
            (model.edge()).bundle(self.record.graph().clone(), self.may_have_parallel_edges)?;
        Ok(Named::new(self.record, bundled, self.is_molecule))
    }
}

pub struct Part {
    pub path: PathBuf,
    content: Content,
    provenance: Provenance,
    count: usize,
    /// Whether a vertex, and whether an edge, has had a label.
    is_labelled: [bool; 2],
}

enum Content {
    File {
        reader: Box<Reader>,
        columns: usize,
    },
    Saved {
        database: Box<Database>,
        ids: std::vec::IntoIter<GraphId>,
        columns: Stored,
        has_parallel_edges: bool,
    },
}

/// Why a part ended early.
pub struct Fault {
    pub failure: Failure,
    /// Whether it would be read if some labels were ignored.
    pub is_ambiguity: bool,
}

impl From<Failure> for Fault {
    fn from(failure: Failure) -> Self {
        Self {
            failure,
            is_ambiguity: false,
        }
    }
}

impl From<embassi_io::Error> for Fault {
    fn from(error: embassi_io::Error) -> Self {
        let is_skippable = error.kind() == ErrorKind::InvalidRecord;
        let hint = if is_skippable {
            "; --skip-invalid passes over such records"
        } else {
            ""
        };
        Self {
            failure: Failure::Input(format!("{error}{hint}")),
            is_ambiguity: error.kind() == ErrorKind::AmbiguousLabel,
        }
    }
}

impl Part {
    pub fn of_file(path: PathBuf, reader: Reader, columns: usize) -> Self {
        let reader = Box::new(reader);
        Self::new(
            path,
            Content::File { reader, columns },
            Provenance::default(),
        )
    }

    pub fn of_database(
        path: PathBuf,
        database: Database,
        provenance: Provenance,
        columns: Stored,
    ) -> Self {
        let content = Content::Saved {
            ids: database.ids().collect::<Vec<_>>().into_iter(),
            has_parallel_edges: model::has_parallel_edges(&database),
            database: Box::new(database),
            columns,
        };
        Self::new(path, content, provenance)
    }

    fn new(path: PathBuf, content: Content, provenance: Provenance) -> Self {
        Self {
            path,
            content,
            provenance,
            count: 0,
            is_labelled: [false; 2],
        }
    }

    pub fn format(&self) -> &'static str {
        match &self.content {
            Content::File { reader, .. } => reader.format().name(),
            Content::Saved { .. } => "index",
        }
    }

    pub fn database(&self) -> Option<&Database> {
        match &self.content {
            Content::File { .. } => None,
            Content::Saved { database, .. } => Some(database),
        }
    }

    pub fn skipped(&self) -> Option<usize> {
        match &self.content {
            Content::File { reader, .. } => Some(reader.skipped()),
            Content::Saved { .. } => None,
        }
    }

    pub fn warnings(&self) -> Vec<String> {
        let Content::File { reader, .. } = &self.content else {
            return Vec::new();
        };
        let mut warnings: Vec<_> = reader.warnings().iter().map(ToString::to_string).collect();
        if reader.skipped() > 0 {
            let skipped = text::counted(reader.skipped(), "invalid record");
            warnings.push(format!("{}: skipped {skipped}", file_name(&self.path)));
        }
        warnings
    }

    /// How the graphs so far were read.
    pub fn provenance(&self) -> Provenance {
        let mut provenance = self.provenance.clone();
        provenance.records = provenance.records.max(self.count);
        if let Content::File { reader, .. } = &self.content {
            provenance.records += reader.skipped();
            provenance.vertex_attribute = reader.vertex_attribute().map(Into::into);
            provenance.edge_attribute = reader.edge_attribute().map(Into::into);
        }
        provenance
    }

    #[inline]
    pub fn next(&mut self) -> std::result::Result<Option<Entry>, Fault> {
        let entry = match &mut self.content {
            Content::File { reader, columns } => reader.next().transpose()?.map(|record| Entry {
                is_molecule: matches!(reader.format(), Format::Smiles | Format::Sdf),
                may_have_parallel_edges: reader.has_parallel_edges(),
                values: (0..*columns)
                    .map(|column| record.value(column).map(Into::into))
                    .collect(),
                record,
            }),
            Content::Saved {
                database,
                ids,
                columns,
                has_parallel_edges,
            } => {
                let restore = |id| -> Result<_> {
                    let damaged = || Failure::in_file(&self.path, embassi::Error::DamagedIndex);
                    let record =
                        stored_record(database, id, &self.provenance).ok_or_else(damaged)?;
                    let values = columns.values(database, id).into_iter();
                    Ok(Entry {
                        record,
                        is_molecule: self.provenance.molecules,
                        may_have_parallel_edges: *has_parallel_edges,
                        values: values.map(|value| value.map(Into::into)).collect(),
                    })
                };
                ids.next().map(restore).transpose()?
            }
        };
        if let Some(entry) = &entry {
            self.note(entry);
        }
        Ok(entry)
    }

    #[inline]
    fn note(&mut self, entry: &Entry) {
        fn scan<'a>(
            mut labels: impl ExactSizeIterator<Item = &'a Label>,
            is_labelled: &mut bool,
            unlabelled: &mut bool,
        ) {
            if !*is_labelled && labels.len() > 0 {
                *is_labelled = labels.any(|label| *label != Label::UNLABELLED);
                *unlabelled = !*is_labelled;
            }
        }
        self.count += 1;
        self.provenance.molecules |= entry.is_molecule;
        let (graph, unlabelled) = (entry.record.graph(), &mut self.provenance.unlabelled);
        scan(
            graph.vertex_labels().iter(),
            &mut self.is_labelled[0],
            &mut unlabelled[0],
        );
        scan(
            graph.edges().iter().map(|edge| &edge.label),
            &mut self.is_labelled[1],
            &mut unlabelled[1],
        );
    }
}

/// A stored graph, without the labels that the conventions ignore.
pub fn stored_record(database: &Database, id: GraphId, provenance: &Provenance) -> Option<Record> {
    let conventions = &provenance.conventions;
    let unless = |is_ignored| move |label| if is_ignored { Label::UNLABELLED } else { label };
    let graph = model::unbundle(&database.graph(id)?).map_labels(
        unless(conventions.ignore_vertex_labels),
        unless(conventions.ignore_edge_labels),
    );
    let record = Record::new(graph).with_name(database.name(id).unwrap_or_default());
    Some(record.with_position(id.index() + 1))
}
