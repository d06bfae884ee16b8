//! The boundary: users' graphs and costs go in, and integers come out.

use hashbrown::HashMap;

use super::label_table::Side;
use super::{Alphabet, CodedGraph, CostTable, LabelId};
use crate::costs::{EdgeSide, VertexSide};
use crate::{Edge, EditCosts, Error, GraphView, LabelType, Pair, VertexId};

/// The vertex and edge labels of a set of target graphs.
#[derive(Clone, Debug)]
pub struct Vocabulary<V, E> {
    /// The vertex labels.
    pub vertex: Alphabet<V>,
    /// The edge labels.
    pub edge: Alphabet<E>,
}

impl<V, E> Default for Vocabulary<V, E> {
    fn default() -> Self {
        Self {
            vertex: Alphabet::default(),
            edge: Alphabet::default(),
        }
    }
}

impl<V: LabelType, E: LabelType> Vocabulary<V, E> {
    /// Writes a target into `coded`, and learns its labels.
    ///
    /// # Errors
    ///
    /// A repeated vertex id, an edge to an unknown vertex, or parallel edges.
    pub fn encode(
        &mut self,
        graph: &impl GraphView<VertexLabel = V, EdgeLabel = E>,
        coded: &mut CodedGraph,
    ) -> Result<(), Error> {
        encode(
            graph,
            |label| self.vertex.intern(label),
            |label| self.edge.intern(label),
            coded,
        )
    }

    /// Encodes a source and compiles its costs against every known label.
    ///
    /// No target may have more than `largest_target` vertices and edges together.
    ///
    /// # Errors
    ///
    /// Those of [`encode`](Self::encode), or a cost that is invalid or could overflow.
    pub fn query<C: EditCosts<V, E>>(
        &self,
        source: &impl GraphView<VertexLabel = V, EdgeLabel = E>,
        costs: &C,
        largest_target: usize,
    ) -> Result<Query, Error> {
        let (mut unseen, mut graph) = (Self::default(), CodedGraph::default());
        encode(
            source,
            |label| known_or_unseen(&self.vertex, &mut unseen.vertex, label),
            |label| known_or_unseen(&self.edge, &mut unseen.edge, label),
            &mut graph,
        )?;
        self.compile(graph, &unseen, costs, largest_target)
    }

    /// Compiles the costs of a source that this vocabulary has encoded.
    ///
    /// # Errors
    ///
    /// A cost that is invalid or could overflow.
    pub fn coded_query<C: EditCosts<V, E>>(
        &self,
        source: CodedGraph,
        costs: &C,
        largest_target: usize,
    ) -> Result<Query, Error> {
        self.compile(source, &Self::default(), costs, largest_target)
    }

    fn compile<C: EditCosts<V, E>>(
        &self,
        graph: CodedGraph,
        unseen: &Self,
        costs: &C,
        largest_target: usize,
    ) -> Result<Query, Error> {
        let vertices = Side {
            costs: VertexSide::new(costs),
            known: self.vertex.labels(),
            unseen: unseen.vertex.labels(),
            source: graph.vertex_labels().to_vec(),
        };
        let edges = Side {
            costs: EdgeSide::new(costs),
            known: self.edge.labels(),
            unseen: unseen.edge.labels(),
            source: graph.edges().iter().map(|edge| edge.label).collect(),
        };
        let operations = graph.vertex_count() + graph.edge_count() + largest_target;
        let costs = CostTable::compile::<C::Cost, V, E>(&vertices, &edges, operations)?;
        Ok(Query { graph, costs })
    }
}

/// A source graph with its costs, ready to meet the targets of its [`Vocabulary`].
#[derive(Clone, Debug)]
pub struct Query {
    graph: CodedGraph,
    costs: CostTable,
}

impl Query {
    /// The source.
    #[inline]
    pub fn graph(&self) -> &CodedGraph {
        &self.graph
    }

    /// Its costs.
    #[inline]
    pub fn costs(&self) -> &CostTable {
        &self.costs
    }

    /// Pairs the source with a target of the same vocabulary.
    ///
    /// # Errors
    ///
    /// [`Error::MixedDirection`] if only one is directed, and both have edges.
    #[inline]
    pub fn pair<'a>(&'a self, target: &'a CodedGraph) -> Result<Pair<'a>, Error> {
        let both_have_edges = self.graph.edge_count() > 0 && target.edge_count() > 0;
        if both_have_edges && self.graph.is_directed() != target.is_directed() {
            return Err(Error::MixedDirection);
        }
        Ok(Pair::new(self, target, &[]))
    }
}

fn known_or_unseen<L: LabelType>(
    known: &Alphabet<L>,
    unseen: &mut Alphabet<L>,
    label: &L,
) -> LabelId {
    known
        .find(label)
        .unwrap_or_else(|| LabelId::new(known.labels().len() + unseen.intern(label).index()))
}

fn encode<G: GraphView>(
    graph: &G,
    mut vertex_label: impl FnMut(&G::VertexLabel) -> LabelId,
    mut edge_label: impl FnMut(&G::EdgeLabel) -> LabelId,
    coded: &mut CodedGraph,
) -> Result<(), Error> {
    coded.refill(graph.is_directed(), |vertices, edges| {
        let mut knows_positions = true;
        for (id, label) in graph.vertices() {
            knows_positions &= graph.position(id) == Some(vertices.len());
            vertices.push(vertex_label(label));
        }
        let positions = if knows_positions {
            None
        } else {
            Some(positions(graph)?)
        };
        let vertex = |id| {
            let position = positions
                .as_ref()
                .map_or_else(|| graph.position(id), |table| table.get(&id).copied());
            let position = position.filter(|&position| position < vertices.len());
            position
                .map(VertexId::new)
                .ok_or_else(|| Error::unknown_vertex(id))
        };
        // Dense graphs have long runs of one label, which are quicker to compare than to hash.
        let mut last = None;
        for (from, to, label) in graph.edges() {
            let (_, id) = match last {
                Some(run @ (own, _)) if own == label => run,
                _ => *last.insert((label, edge_label(label))),
            };
            edges.push(Edge {
                from: vertex(from)?,
                to: vertex(to)?,
                label: id,
            });
        }
        Ok(())
    })
}

fn positions<G: GraphView>(graph: &G) -> Result<HashMap<G::VertexId, usize>, Error> {
    let mut positions = HashMap::new();
    for (position, (id, _)) in graph.vertices().enumerate() {
        if positions.insert(id, position).is_some() {
            return Err(Error::repeated_vertex(id));
        }
    }
    Ok(positions)
}
