//! The types of the graphs and costs that a saved index holds.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use embassi::{Bundle, BundleCosts, Costs, Error, LabelCosts, Multigraph};
use embassi_io::{CostModel, Label, NamedModel, SectionCosts};
use serde::Serialize;

/// A graph as it is read, perhaps with parallel edges.
pub type Plain = embassi::Graph<Label, Label>;
/// A graph as it is compared.
pub type Bundled = embassi::Graph<Label, Bundle<Label>>;
pub type Model = Costs<SectionCosts, EdgeCosts>;
pub type Database = embassi::Database<Label, Bundle<Label>, Model>;

/// The costs of bundles, which stay uniform, and so quick, as long as all are single edges.
#[derive(Clone, Serialize)]
#[serde(transparent)]
pub struct EdgeCosts {
    pub bundled: BundleCosts<SectionCosts>,
    /// It is set before any comparison can meet a larger bundle.
    #[serde(skip)]
    has_parallel_edges: Arc<AtomicBool>,
    #[serde(skip)]
    model: Option<NamedModel>,
}

/// Costs that go by the name of the model which they equal, if there is one.
pub fn model(costs: &CostModel) -> Model {
    with_name(costs, NamedModel::of(costs))
}

/// Costs that nobody asked for by name, and whose output has nothing that comes with one. No cost
/// file can spell out `mces`, so that keeps its name.
pub fn unnamed(costs: &CostModel) -> Model {
    with_name(
        costs,
        NamedModel::of(costs).filter(|&model| model == NamedModel::Mces),
    )
}

fn with_name(costs: &CostModel, model: Option<NamedModel>) -> Model {
    let edge = EdgeCosts {
        bundled: BundleCosts::new(costs.edge().clone()),
        has_parallel_edges: Arc::default(),
        model,
    };
    Costs::new(costs.vertex().clone(), edge)
}

pub fn unit_costs() -> CostModel {
    NamedModel::Unit.costs()
}

fn sections(model: &Model) -> [&SectionCosts; 2] {
    [model.vertex(), model.edge().bundled.edge()]
}

pub fn is_unit(model: &Model) -> bool {
    let unit = unit_costs().vertex().table().otherwise();
    (sections(model).iter())
        .all(|section| section.is_uniform() && section.table().otherwise() == unit)
}

/// Whether the costs are the same in both directions, whatever the labels.
pub fn is_always_symmetric(model: &Model) -> bool {
    let any = &Label::UNLABELLED;
    sections(model).iter().all(|section| {
        section.table().labels().is_empty()
            && section.insert(any).to_bits() == section.delete(any).to_bits()
    })
}

/// An error of the library, in the terms of the cost file.
pub fn describe(error: &Error) -> String {
    match error {
        Error::InvalidCost {
            operation, cost, ..
        } if cost.is_nan() => {
            format!(
                "{operation}: it has no cost; `euclidean` needs labels that are tuples of equally many numbers, and `mces` needs the bonds 1, ar, 2, 3 or 4"
            )
        }
        _ => error.to_string(),
    }
}

impl EdgeCosts {
    /// The name of the whole model that these costs are part of.
    pub fn model(&self) -> Option<NamedModel> {
        self.model
    }

    /// The only way in which graphs become comparable, so that these costs know of all bundles.
    #[inline]
    pub fn bundle(&self, graph: Plain, may_have_parallel_edges: bool) -> Result<Bundled, Error> {
        if !may_have_parallel_edges {
            return Ok(graph.map_labels(|label| label, Bundle::from));
        }
        self.has_parallel_edges.store(true, Relaxed);
        Multigraph::new(&graph).map(Multigraph::into_graph)
    }

    /// Prepares for graphs that were bundled under other costs.
    pub fn admit_parallel_edges(&self) {
        self.has_parallel_edges.store(true, Relaxed);
    }

    /// Learns of the bundles of a saved index.
    pub fn admit(&self, database: &Database) {
        self.has_parallel_edges
            .fetch_or(has_parallel_edges(database), Relaxed);
    }
}

pub fn has_parallel_edges(database: &Database) -> bool {
    (database.edge_labels().iter()).any(|bundle| bundle.labels().len() > 1)
}

/// A graph with each of its edges by itself.
pub fn unbundle(graph: &Bundled) -> Plain {
    let vertices = graph.vertex_labels().iter().cloned();
    let edges = graph.edges().iter().flat_map(|edge| {
        (edge.label.labels().iter())
            .map(|label| (edge.from.index(), edge.to.index(), label.clone()))
    });
    let plain = if graph.is_directed() {
        Plain::directed_from(vertices, edges)
    } else {
        Plain::undirected_from(vertices, edges)
    };
    plain.expect("the edges have the ends of their bundles")
}

impl LabelCosts<Bundle<Label>> for EdgeCosts {
    type Cost = f64;

    fn insert(&self, bundle: &Bundle<Label>) -> f64 {
        self.bundled.insert(bundle)
    }

    fn delete(&self, bundle: &Bundle<Label>) -> f64 {
        self.bundled.delete(bundle)
    }

    fn relabel(&self, from: &Bundle<Label>, to: &Bundle<Label>) -> f64 {
        self.bundled.relabel(from, to)
    }

    fn is_uniform(&self) -> bool {
        !self.has_parallel_edges.load(Relaxed) && self.bundled.edge().is_uniform()
    }
}
