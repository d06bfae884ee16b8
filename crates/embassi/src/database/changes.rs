//! Adding and removing graphs.

use alloc::sync::Arc;

use embassi_core::internal::{Alphabet, CheckedCosts, EdgeSide, VertexSide};
use embassi_core::{CodedGraph, EditCosts, Error, GraphView, LabelType, Problem};

use super::Database;
use crate::GraphId;
use crate::scratch::with_scratch;
use crate::store::LabelCounts;
use crate::sweep::Engine;

/// How many known labels a new one is priced against. With continuous labels, all would be too many.
const CHECKED_LABELS: usize = 256;

impl<V: LabelType, E: LabelType, C: EditCosts<V, E>> Database<V, E, C> {
    /// Adds a graph under the next unused id. It may have new labels.
    ///
    /// # Errors
    ///
    /// Those of [`Builder::build`](crate::Builder::build). The database is then unchanged.
    pub fn insert(
        &mut self,
        graph: &impl GraphView<VertexLabel = V, EdgeLabel = E>,
    ) -> Result<GraphId, Error> {
        self.insert_named("", graph)
    }

    /// Like [`insert`](Self::insert), with a name. An empty name is none.
    ///
    /// # Errors
    ///
    /// Those of [`Builder::build`](crate::Builder::build). The database is then unchanged.
    pub fn insert_named(
        &mut self,
        name: impl AsRef<str>,
        graph: &impl GraphView<VertexLabel = V, EdgeLabel = E>,
    ) -> Result<GraphId, Error> {
        self.check_newcomer(graph)?;
        let Self {
            vocabulary,
            costs,
            engine:
                Engine {
                    graphs,
                    catalog,
                    forest,
                    ..
                },
            ..
        } = self;
        let mut coded = CodedGraph::default();
        vocabulary.encode(graph, &mut coded)?;
        let id = Arc::make_mut(graphs).push(name.as_ref(), &coded, LabelCounts::of(vocabulary))?;
        with_scratch(|scratch| catalog.insert(id, &coded, scratch));
        if let Some(forest) = forest {
            Arc::make_mut(forest).insert(&coded);
        }
        // This fails only on a damaged record, and keeps the old fit. A query that meets it will tell.
        let _ = catalog.refit_if_outgrown(graphs, vocabulary, costs);
        Ok(id)
    }

    /// Neither a label nor the size of the largest graph can be unlearnt, so costs that they make
    /// invalid would fail later queries even after the graph's removal.
    fn check_newcomer(
        &self,
        graph: &impl GraphView<VertexLabel = V, EdgeLabel = E>,
    ) -> Result<(), Error> {
        let Self {
            vocabulary,
            costs,
            engine,
            ..
        } = self;
        let edge_count = graph.edges().count();
        engine
            .graphs
            .check_direction(graph.is_directed(), edge_count > 0)?;
        let size = graph.vertices().count() + edge_count;
        if size > engine.graphs.largest() {
            vocabulary.query(graph, costs, size)?;
        }
        let vertices = graph.vertices().map(|(_, label)| label);
        let edges = graph.edges().map(|(_, _, label)| label);
        let new_labels = check_new_labels(vertices, &vocabulary.vertex, &VertexSide::new(costs))?
            + check_new_labels(edges, &vocabulary.edge, &EdgeSide::new(costs))?;
        if new_labels > 0 {
            Problem::new(graph, graph, costs)?;
        }
        Ok(())
    }
}

impl<V, E, C> Database<V, E, C> {
    /// Removes a graph, and tells whether it was there. No other graph's id changes.
    pub fn remove(&mut self, id: GraphId) -> bool {
        if !self.contains(id) {
            return false;
        }
        let Engine {
            graphs,
            catalog,
            forest,
            ..
        } = &mut self.engine;
        if let Ok(graph) = graphs.graph(id) {
            with_scratch(|scratch| catalog.remove(id, &graph, scratch));
        }
        if let Some(forest) = forest {
            Arc::make_mut(forest).remove(id);
        }
        Arc::make_mut(graphs).remove(id);
        self.attachments.set(id, &[]);
        true
    }
}

/// Counts the labels that are not known, and checks the cost of turning known ones into them.
fn check_new_labels<'a, L: LabelType + 'a>(
    labels: impl Iterator<Item = &'a L>,
    known: &Alphabet<L>,
    costs: &impl CheckedCosts<L>,
) -> Result<usize, Error> {
    let mut count = 0;
    for new in labels.filter(|label| known.find(label).is_none()) {
        count += 1;
        for old in known.labels().iter().take(CHECKED_LABELS) {
            costs.cost(Some(old), Some(new))?;
        }
    }
    Ok(count)
}
