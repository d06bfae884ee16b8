//! The graphs, without edge labels as in the paper, and the choice of queries.

use std::fs;
use std::path::{Path, PathBuf};

use embassi::{Builder, Clb, Costs, CoverTree, Database, Graph, GraphId, Limits, Problem};
use embassi_io::{Label, ReadOptions};

use crate::{Result, in_file};

pub struct Dataset {
    pub name: &'static str,
    /// With the default embeddings. It is also the most compact way to hold the graphs.
    pub database: Database<Label>,
}

impl Dataset {
    pub fn find(data: &Path, name: &str) -> Result<PathBuf> {
        let folder = data.join("graphs");
        let mut found = Vec::new();
        for entry in fs::read_dir(&folder).map_err(|error| in_file(&folder, &error))? {
            let entry = entry?;
            if entry.file_name().to_string_lossy().split('.').next() == Some(name) {
                found.push(entry.path());
            }
        }
        let count = found.len();
        found.pop().filter(|_| count == 1).ok_or_else(|| {
            format!(
                "{}: expected one file named {name}.*, found {count}",
                folder.display()
            )
            .into()
        })
    }

    pub fn read(data: &Path, name: &'static str) -> Result<Self> {
        let reader = ReadOptions::new()
            .ignore_edge_labels(true)
            .open(Self::find(data, name)?)?;
        let mut failure = None;
        let records = reader.map_while(|record| record.map_err(|error| failure = Some(error)).ok());
        let database = Database::builder()
            .without_relaxation()
            .build(records.map(|record| record.into_graph().map_labels(|label| label, drop)))?;
        match failure {
            Some(error) => Err(error.into()),
            None if database.len() < 2 => Err(format!("{name} has fewer than two graphs").into()),
            None => Ok(Self { name, database }),
        }
    }

    pub fn graph(&self, id: GraphId) -> Graph<Label> {
        self.database.graph(id).expect("no graph is ever removed")
    }

    pub fn graphs(&self) -> impl Iterator<Item = Graph<Label>> {
        self.database.ids().map(|id| self.graph(id))
    }

    /// Up to `count` members, evenly spaced.
    pub fn queries(&self, count: usize) -> Vec<GraphId> {
        let (len, count) = (self.database.len(), count.min(self.database.len()));
        (0..count)
            .map(|query| GraphId::new((2 * query + 1) * len / (2 * count)))
            .collect()
    }

    pub fn problem(&self, source: GraphId, target: GraphId) -> Result<Problem<u32>> {
        Ok(Problem::new(
            &self.graph(source),
            &self.graph(target),
            &Costs::unit(),
        )?)
    }
}

/// The paper's own stages: CLB in a cover tree, and nothing else before the verifier.
pub fn paper_stages() -> Builder {
    Database::builder()
        .embedding(Clb)
        .without_sketch()
        .index(CoverTree::default())
}

pub fn one_thread() -> Limits {
    Limits::none().with_parallel(false)
}
