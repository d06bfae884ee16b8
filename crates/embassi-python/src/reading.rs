//! Graphs from files and from SMILES.

use std::path::PathBuf;

use embassi::VertexId;
use embassi_frontend::{Conventions, text};
use embassi_io::{Format, ReadOptions, Reader, Record};
use pyo3::prelude::*;
use rayon::prelude::*;
use serde::Deserialize;

use crate::errors::{invalid, unreadable, with_keywords};
use crate::graph::Graph;
use crate::running::{Job, Running};

/// The graphs that are parsed or read between two looks at the job.
pub const BATCH: usize = 4096;

/// The keywords of `embassi.read`.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Keywords {
    #[serde(flatten)]
    conventions: Conventions,
    format: Option<String>,
    encoding: Option<String>,
    skip_invalid: bool,
    smiles_column: Option<String>,
    name_column: Option<String>,
    class_column: Option<String>,
    columns: Vec<String>,
}

#[pyclass(frozen, from_py_object, module = "embassi._native")]
#[derive(Clone)]
pub struct Reading {
    pub options: ReadOptions,
    columns: usize,
}

/// What a graph of a file has besides its name: its class, vertex ids, and values of the columns.
type Details = (Option<String>, Option<Vec<String>>, Vec<Option<String>>);

/// What the readers have to say at the end.
#[derive(Default, IntoPyObject)]
pub struct Summary {
    vertex_attribute: Option<String>,
    edge_attribute: Option<String>,
    molecules: bool,
    /// Invalid ones count too.
    records: usize,
    warnings: Vec<String>,
}

#[pymethods]
impl Reading {
    /// Takes the keywords as JSON.
    #[new]
    fn new(keywords: &str) -> PyResult<Self> {
        type Setter = fn(ReadOptions, String) -> ReadOptions;
        let keywords: Keywords = serde_json::from_str(keywords).map_err(invalid)?;
        let mut options = (keywords.conventions.read_options())
            .skip_invalid(keywords.skip_invalid)
            .columns(&keywords.columns);
        if let Some(format) = keywords.format {
            options = options.format(format.parse().map_err(invalid)?);
        }
        if let Some(encoding) = keywords.encoding {
            options = options.encoding(encoding.parse().map_err(invalid)?);
        }
        let headings: [(_, Setter); 3] = [
            (keywords.smiles_column, ReadOptions::smiles_column),
            (keywords.name_column, ReadOptions::name_column),
            (keywords.class_column, ReadOptions::class_column),
        ];
        for (heading, set) in headings {
            options = heading.into_iter().fold(options, set);
        }
        let columns = keywords.columns.len();
        Ok(Self { options, columns })
    }

    /// A molecule, and the name that follows its SMILES.
    pub fn parse(&self, smiles: &str) -> PyResult<(Graph, Option<String>)> {
        self.molecule(smiles).map_err(unreadable)
    }

    /// Each SMILES comes with the position by which an error names it.
    fn parse_all(
        &self,
        py: Python<'_>,
        smiles: Vec<(usize, String)>,
        running: Running<'_>,
    ) -> PyResult<Vec<(Graph, Option<String>)>> {
        let reading = self.clone();
        running.run(py, move |job| {
            let mut graphs = Vec::with_capacity(smiles.len());
            for batch in smiles.chunks(BATCH) {
                job.check()?;
                let parse = |(position, text): &(usize, String)| reading.parse_at(*position, text);
                for graph in batch.par_iter().map(parse).collect::<Vec<_>>() {
                    graphs.push(graph?);
                }
            }
            Ok(graphs)
        })
    }

    /// Each graph of the files with its name, whether it is a molecule, and its details.
    #[expect(clippy::type_complexity, reason = "Python unpacks the tuples")]
    fn read(
        &self,
        py: Python<'_>,
        paths: Vec<PathBuf>,
        running: Running<'_>,
    ) -> PyResult<(Vec<(Graph, String, bool, Details)>, Summary)> {
        let (options, columns) = (self.options.clone().threads(running.threads), self.columns);
        running.run(py, move |job| {
            let (mut files, mut graphs) = (Files::new(options, paths, job), Vec::new());
            while let Some(entry) = files.next()? {
                let (name, details) = (entry.record.name().into(), entry.details(columns));
                let graph = Graph::of(entry.record.into_graph(), entry.may_have_parallel_edges)?;
                graphs.push((graph, name, entry.is_molecule, details));
            }
            Ok((graphs, files.summary))
        })
    }
}

impl Reading {
    pub fn parse_at(&self, position: usize, smiles: &str) -> PyResult<(Graph, Option<String>)> {
        (self.molecule(smiles))
            .map_err(|error| invalid(format!("graph {position}, counted from 0: {error}")))
    }

    fn molecule(&self, smiles: &str) -> Result<(Graph, Option<String>), embassi_io::Error> {
        let record = self.options.parse_smiles(smiles)?;
        let name = record.given_name().map(Into::into);
        let graph = record.into_graph().map_labels(|label| label, Into::into);
        Ok((graph.into(), name))
    }
}

/// A record, with what its reader knows about it.
pub struct Entry {
    pub record: Record,
    pub is_molecule: bool,
    pub may_have_parallel_edges: bool,
}

impl Entry {
    fn details(&self, columns: usize) -> Details {
        let record = &self.record;
        let ids = || {
            let positions = 0..record.graph().vertex_count();
            positions.map(|position| String::from(record.vertex_name(VertexId::new(position))))
        };
        let has_ids = !self.is_molecule && ids().enumerate().any(|(at, id)| id != at.to_string());
        let values = (0..columns).map(|column| record.value(column).map(Into::into));
        let class = record.class().map(ToString::to_string);
        (class, has_ids.then(|| ids().collect()), values.collect())
    }
}

/// The records of one file after another, numbered as if the files had been joined.
pub struct Files<'a> {
    options: ReadOptions,
    paths: std::vec::IntoIter<PathBuf>,
    reader: Option<(PathBuf, Reader, usize)>,
    /// Whether a graph with no name is called after its file.
    pub names_by_file: bool,
    pub summary: Summary,
    job: &'a Job,
}

impl<'a> Files<'a> {
    pub fn new(options: ReadOptions, paths: Vec<PathBuf>, job: &'a Job) -> Self {
        Self {
            options,
            names_by_file: paths.len() > 1,
            paths: paths.into_iter(),
            reader: None,
            summary: Summary::default(),
            job,
        }
    }

    pub fn next(&mut self) -> PyResult<Option<Entry>> {
        loop {
            let Some((path, reader, count)) = &mut self.reader else {
                let Some(path) = self.paths.next() else {
                    self.job.report(self.summary.records as f64, None);
                    return Ok(None);
                };
                let reader = self.options.open(&path).map_err(unreadable)?;
                self.reader = Some((path, reader, 0));
                continue;
            };
            let Some(mut record) = reader.next().transpose().map_err(unreadable)? else {
                self.close();
                continue;
            };
            *count += 1;
            let position = self.summary.records + record.position();
            if count.is_multiple_of(BATCH) {
                self.job.check()?;
                self.job.report(position as f64, None);
            }
            if self.names_by_file {
                record = record.or_named_after(path);
            }
            let is_molecule = matches!(reader.format(), Format::Smiles | Format::Sdf);
            self.summary.molecules |= is_molecule;
            return Ok(Some(Entry {
                record: record.with_position(position),
                is_molecule,
                may_have_parallel_edges: reader.has_parallel_edges(),
            }));
        }
    }

    fn close(&mut self) {
        let Some((path, reader, count)) = self.reader.take() else {
            return;
        };
        let (summary, path) = (&mut self.summary, path.display());
        summary.records += count + reader.skipped();
        let warnings = reader.warnings().into_iter();
        (summary.warnings).extend(warnings.map(|warning| with_keywords(&warning.to_string())));
        if reader.skipped() > 0 {
            let skipped = text::counted(reader.skipped(), "invalid record");
            summary.warnings.push(format!("{path}: skipped {skipped}"));
        }
        let attributes = [
            (&mut summary.vertex_attribute, reader.vertex_attribute()),
            (&mut summary.edge_attribute, reader.edge_attribute()),
        ];
        for (earlier, own) in attributes {
            let Some(own) = own else { continue };
            let earlier = earlier.get_or_insert_with(|| own.into());
            if earlier != own {
                let warning =
                    format!("{path}: labels come from `{own}`, but before from `{earlier}`");
                summary.warnings.push(warning);
            }
        }
    }
}
