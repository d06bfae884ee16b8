//! Adding and removing graphs.

use alloc::sync::Arc;

use embassi_core::internal::Vocabulary;
use embassi_core::{CodedGraph, EditCosts, Error, GraphView, LabelType, Problem};

use super::Database;
use crate::GraphId;
use crate::scratch::with_scratch;
use crate::store::LabelCounts;
use crate::sweep::Engine;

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
            engine: Engine {
                graphs, catalog, ..
            },
            ..
        } = self;
        let mut coded = CodedGraph::default();
        vocabulary.encode(graph, &mut coded)?;
        let id = Arc::make_mut(graphs).push(name.as_ref(), &coded, LabelCounts::of(vocabulary))?;
        with_scratch(|scratch| catalog.insert(id, &coded, scratch));
        // This fails only on a damaged record, and keeps the old fit. A query that meets it will tell.
        let _ = catalog.refit_if_outgrown(graphs, vocabulary, costs);
        Ok(id)
    }

    /// A label cannot be unlearnt, and one with an invalid cost would fail every later query.
    fn check_newcomer(
        &self,
        graph: &impl GraphView<VertexLabel = V, EdgeLabel = E>,
    ) -> Result<(), Error> {
        self.engine
            .graphs
            .check_direction(graph.is_directed(), graph.edges().next().is_some())?;
        let Vocabulary { vertex, edge } = &self.vocabulary;
        if graph
            .vertices()
            .any(|(_, label)| vertex.find(label).is_none())
            || graph
                .edges()
                .any(|(_, _, label)| edge.find(label).is_none())
        {
            Problem::new(graph, graph, &self.costs)?;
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
            graphs, catalog, ..
        } = &mut self.engine;
        if let Ok(graph) = graphs.graph(id) {
            with_scratch(|scratch| catalog.remove(id, &graph, scratch));
        }
        Arc::make_mut(graphs).remove(id);
        true
    }
}
