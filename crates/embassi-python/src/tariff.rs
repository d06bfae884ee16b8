//! The costs of a database, which grow as a Python function prices new labels.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, PoisonError, RwLock};

use embassi::{Bundle, EditCosts};
use embassi_frontend::model::Model;
use embassi_io::Label;
use serde::{Serialize, Serializer};

use crate::costs::Costs;

/// It is read only while a query's cost table is made, and never in the search.
#[derive(Clone)]
pub struct Tariff(Arc<Shared>);

struct Shared {
    costs: RwLock<Costs>,
    has_parallel_edges: AtomicBool,
}

impl Tariff {
    pub fn new(costs: Costs) -> Self {
        Self(Arc::new(Shared {
            costs: RwLock::new(costs),
            has_parallel_edges: AtomicBool::new(false),
        }))
    }

    pub fn costs(&self) -> Costs {
        (self.0.costs.read().unwrap_or_else(PoisonError::into_inner)).clone()
    }

    pub fn replace(&self, costs: Costs) {
        *self.0.costs.write().unwrap_or_else(PoisonError::into_inner) = costs;
    }

    /// This must hear of parallel edges before a search meets them.
    #[inline]
    pub fn admit(&self, has_parallel_edges: bool) {
        if has_parallel_edges {
            self.0.has_parallel_edges.store(true, Relaxed);
        }
    }

    fn with<T>(&self, ask: impl FnOnce(&Model) -> T) -> T {
        let costs = self.0.costs.read().unwrap_or_else(PoisonError::into_inner);
        ask(costs.model(self.0.has_parallel_edges.load(Relaxed)))
    }
}

impl EditCosts<Label, Bundle<Label>> for Tariff {
    type Cost = f64;

    fn insert_vertex(&self, label: &Label) -> f64 {
        self.with(|model| model.insert_vertex(label))
    }

    fn delete_vertex(&self, label: &Label) -> f64 {
        self.with(|model| model.delete_vertex(label))
    }

    fn relabel_vertex(&self, from: &Label, to: &Label) -> f64 {
        self.with(|model| model.relabel_vertex(from, to))
    }

    fn insert_edge(&self, bundle: &Bundle<Label>) -> f64 {
        self.with(|model| model.insert_edge(bundle))
    }

    fn delete_edge(&self, bundle: &Bundle<Label>) -> f64 {
        self.with(|model| model.delete_edge(bundle))
    }

    fn relabel_edge(&self, from: &Bundle<Label>, to: &Bundle<Label>) -> f64 {
        self.with(|model| model.relabel_edge(from, to))
    }

    fn are_uniform(&self) -> [bool; 2] {
        self.with(Model::are_uniform)
    }
}

impl Serialize for Tariff {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.with(|model| model.serialize(serializer))
    }
}
