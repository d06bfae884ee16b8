//! Costs, all of them as tables. The package fills those from Python's functions beforehand.

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use embassi::{LabelCosts, Table, Uniform};
use embassi_frontend::model::{self, Model};
use embassi_io::{CostModel, Label, NamedModel, ReadOptions, SectionCosts};
use hashbrown::HashSet;
use pyo3::prelude::*;

use crate::errors::unreadable;
use crate::label::Text;
use crate::pickle;

#[pyclass(frozen, from_py_object, module = "embassi._native")]
#[derive(Clone)]
pub struct Costs(Arc<Forms>);

struct Forms {
    sections: CostModel,
    /// For graphs without parallel edges, and with.
    models: [OnceLock<Arc<Model>>; 2],
}

/// The costs of inserting, deleting and relabelling what is not listed, and the Euclidean factor.
type Otherwise = (f64, f64, f64, Option<f64>);

/// Insertions, deletions and relabellings.
#[derive(FromPyObject)]
struct Entries(Vec<(Text, f64)>, Vec<(Text, f64)>, Vec<(Text, Text, f64)>);

impl Costs {
    pub fn model(&self, has_parallel_edges: bool) -> &Arc<Model> {
        self.0.models[usize::from(has_parallel_edges)].get_or_init(|| {
            let model = model::model(self.sections());
            if has_parallel_edges {
                model.edge().admit_parallel_edges();
            }
            Arc::new(model)
        })
    }

    pub fn sections(&self) -> &CostModel {
        &self.0.sections
    }
}

impl From<CostModel> for Costs {
    fn from(sections: CostModel) -> Self {
        let models = Default::default();
        Self(Arc::new(Forms { sections, models }))
    }
}

#[pymethods]
impl Costs {
    #[new]
    fn new(vertex: Otherwise, edge: Otherwise) -> Self {
        let section = |(insert, delete, relabel, euclidean): Otherwise| {
            let table = Table::new(Uniform::asymmetric(insert, delete, relabel));
            match euclidean {
                Some(factor) => SectionCosts::euclidean(factor, table),
                None => table.into(),
            }
        };
        CostModel::new(section(vertex), section(edge)).into()
    }

    #[staticmethod]
    fn named() -> Vec<(&'static str, Self)> {
        let models = NamedModel::ALL.iter();
        (models.map(|model| (model.name(), model.costs().into()))).collect()
    }

    /// The costs of a file, and its warnings.
    #[staticmethod]
    fn read(py: Python<'_>, path: PathBuf) -> PyResult<(Self, Vec<String>)> {
        let file = py.detach(|| ReadOptions::new().read_cost_model(path));
        let file = file.map_err(unreadable)?;
        let warnings = file.warnings().iter().map(ToString::to_string).collect();
        Ok((file.into_costs().into(), warnings))
    }

    #[getter]
    fn name(&self) -> Option<&'static str> {
        NamedModel::of(self.sections()).map(NamedModel::name)
    }

    fn extended(&self, vertex: Entries, edge: Entries) -> Self {
        let sections = self.sections();
        let vertex = vertex.extend(sections.vertex());
        CostModel::new(vertex, edge.extend(sections.edge())).into()
    }

    /// Whether every edit among these labels costs as much as its reverse.
    fn is_symmetric(&self, vertex_labels: Vec<Text>, edge_labels: Vec<Text>) -> bool {
        is_symmetric(self.sections().vertex(), &vertex_labels)
            && is_symmetric(self.sections().edge(), &edge_labels)
    }

    fn to_bytes(&self) -> PyResult<Vec<u8>> {
        pickle::encode(self.sections())
    }

    #[staticmethod]
    fn from_bytes(bytes: &[u8]) -> PyResult<Self> {
        pickle::decode::<CostModel>(bytes).map(Self::from)
    }

    fn __reduce__<'py>(this: &Bound<'py, Self>) -> PyResult<(Bound<'py, PyAny>, (Vec<u8>,))> {
        let bytes = this.get().to_bytes()?;
        Ok((this.get_type().getattr("from_bytes")?, (bytes,)))
    }
}

impl Entries {
    fn extend(self, section: &SectionCosts) -> SectionCosts {
        let Self(insertions, deletions, relabellings) = self;
        section.clone().map_table(|mut table| {
            for (label, cost) in insertions {
                table = table.with_insert(label.0, cost);
            }
            for (label, cost) in deletions {
                table = table.with_delete(label.0, cost);
            }
            for (from, to, cost) in relabellings {
                table = table.with_relabel(from.0, to.0, cost);
            }
            table
        })
    }
}

/// The labels that a table does not list are all priced alike, so one of them stands for the rest.
fn is_symmetric(section: &SectionCosts, labels: &[Text]) -> bool {
    let listed: HashSet<_> = section.table().labels().iter().collect();
    let labels = labels.iter().map(|text| &text.0);
    let (mut telling, unlisted): (Vec<&Label>, Vec<_>) =
        labels.partition(|label| listed.contains(label));
    telling.extend(unlisted.first());
    let are_equal = |one: f64, other: f64| one.to_bits() == other.to_bits();
    telling.iter().enumerate().all(|(place, one)| {
        are_equal(section.insert(one), section.delete(one))
            && (telling[..place].iter())
                .all(|other| are_equal(section.relabel(one, other), section.relabel(other, one)))
    })
}
