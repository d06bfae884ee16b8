//! Two of the user's graphs, prepared for bounds and verifiers.

use alloc::format;
use alloc::vec::Vec;
use core::fmt::Debug;
use core::marker::PhantomData;

use crate::coded::{Query, Vocabulary};
use crate::{
    CodedGraph, Cost, EditCosts, EditPath, Error, GraphView, Mapping, Pair, Ticks, VertexId,
    VertexPair,
};

/// Two graphs and a cost model, validated and compiled to a [`Pair`].
///
/// It translates back as well: ticks to costs `C`, and mappings to edit paths in the vertex ids
/// `A` of the source and `B` of the target. Use it to run a single bound or verifier.
///
/// ```
/// use embassi_core::{Costs, Graph, Problem, Uniform, VertexId};
///
/// let bond = Graph::undirected_from(["C", "O"], [(0, 1, ())])?;
/// let costs = Costs::new(Uniform::new(0.5, 1.0), Uniform::new(0.25, 0.0));
/// let mut problem = Problem::new(&bond, &bond, &costs)?;
/// problem.pin(VertexId::new(0), VertexId::new(0))?;
///
/// let pair = problem.pair();
/// let ticks = pair.cost(&pair.pinned_mapping());
/// assert_eq!((ticks.get(), problem.cost(ticks)), (6, 1.5));
/// # Ok::<(), embassi_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Problem<C, A = VertexId, B = A> {
    query: Query,
    target: CodedGraph,
    pins: Vec<VertexPair>,
    source_ids: Vec<A>,
    target_ids: Vec<B>,
    cost: PhantomData<C>,
}

impl<C: Cost, A: Copy + Eq + Debug, B: Copy + Eq + Debug> Problem<C, A, B> {
    /// Prepares to edit `source` into `target`.
    ///
    /// # Errors
    ///
    /// A graph has a repeated vertex id, an edge to an unknown vertex or parallel edges; only one
    /// is directed; or a cost is negative, NaN, infinite or could overflow.
    pub fn new<G, H>(
        source: &G,
        target: &H,
        costs: &impl EditCosts<G::VertexLabel, G::EdgeLabel, Cost = C>,
    ) -> Result<Self, Error>
    where
        G: GraphView<VertexId = A>,
        H: GraphView<VertexId = B, VertexLabel = G::VertexLabel, EdgeLabel = G::EdgeLabel>,
    {
        let (mut vocabulary, mut coded) = (Vocabulary::default(), CodedGraph::default());
        vocabulary.encode(target, &mut coded)?;
        let query = vocabulary.query(source, costs, coded.vertex_count() + coded.edge_count())?;
        query.pair(&coded)?;
        Ok(Self {
            query,
            target: coded,
            pins: Vec::new(),
            source_ids: source.vertices().map(|(id, _)| id).collect(),
            target_ids: target.vertices().map(|(id, _)| id).collect(),
            cost: PhantomData,
        })
    }

    /// Requires that `source` be mapped to `target`.
    ///
    /// # Errors
    ///
    /// A vertex is unknown, or already pinned to another.
    pub fn pin(&mut self, source: A, target: B) -> Result<(), Error> {
        let pin = VertexPair {
            source: find(&self.source_ids, source)?,
            target: find(&self.target_ids, target)?,
        };
        match self
            .pins
            .iter()
            .find(|other| other.source == pin.source || other.target == pin.target)
        {
            None => self.pins.push(pin),
            Some(&other) if other == pin => {}
            Some(other) => {
                let vertex = if other.source == pin.source {
                    format!("{source:?}")
                } else {
                    format!("{target:?}")
                };
                return Err(Error::ConflictingPins { vertex });
            }
        }
        Ok(())
    }

    /// What a bound or a verifier takes.
    pub fn pair(&self) -> Pair<'_> {
        Pair::new(&self.query, &self.target, &self.pins)
    }

    /// The cost of that many ticks.
    pub fn cost(&self, ticks: Ticks) -> C {
        self.query.costs().scale().cost(ticks)
    }

    /// The edit path that a mapping induces.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidMapping`] if it was made for other graphs, or breaks a pin.
    pub fn edit_path(&self, mapping: &Mapping) -> Result<EditPath<C, A, B>, Error> {
        self.pair().edit_path(
            mapping,
            |id| self.source_ids[id.index()],
            |id| self.target_ids[id.index()],
        )
    }
}

fn find<Id: Copy + Eq + Debug>(ids: &[Id], id: Id) -> Result<VertexId, Error> {
    ids.iter()
        .position(|&other| other == id)
        .map(VertexId::new)
        .ok_or_else(|| Error::unknown_vertex(id))
}
