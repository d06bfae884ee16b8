//! Two coded graphs with their costs, and what a mapping between them costs.

use alloc::vec::Vec;

use crate::coded::{EdgeFinder, Query};
use crate::{
    CodedGraph, Cost, CostTable, Edge, Edit, EditPath, Error, LabelId, Mapping, Operation, Scale,
    Ticks,
};
use crate::{VertexId, VertexPair};

/// What a bound or a verifier is given: two graphs, their costs, and the pinned vertices.
///
/// Get one from [`Problem::pair`](crate::Problem::pair). Either both graphs are directed, or
/// neither is, or one has no edges.
#[derive(Clone, Copy, Debug)]
pub struct Pair<'a> {
    query: &'a Query,
    target: &'a CodedGraph,
    pins: &'a [VertexPair],
}

/// An operation's cost in ticks, and before rounding where it was rounded.
type Price = (Ticks, Option<f64>);

impl<'a> Pair<'a> {
    #[inline]
    pub(crate) fn new(query: &'a Query, target: &'a CodedGraph, pins: &'a [VertexPair]) -> Self {
        Self {
            query,
            target,
            pins,
        }
    }

    /// The graph that is edited: in a search, the query.
    #[inline]
    pub fn source(&self) -> &'a CodedGraph {
        self.query.graph()
    }

    /// The graph that it must become.
    #[inline]
    pub fn target(&self) -> &'a CodedGraph {
        self.target
    }

    /// The costs.
    #[inline]
    pub fn costs(&self) -> &'a CostTable {
        self.query.costs()
    }

    /// The pairs that every mapping must hold. No vertex is in two of them.
    #[inline]
    pub fn pins(&self) -> &'a [VertexPair] {
        self.pins
    }

    /// The mapping that holds the pins and nothing else.
    pub fn pinned_mapping(&self) -> Mapping {
        let mut mapping = Mapping::new(self.source().vertex_count(), self.target.vertex_count());
        for pin in self.pins {
            mapping.map(pin.source, pin.target);
        }
        mapping
    }

    /// Whether a mapping was made for graphs of these sizes, and holds every pin.
    pub fn admits(&self, mapping: &Mapping) -> bool {
        mapping.has_sizes(self.source().vertex_count(), self.target.vertex_count())
            && self
                .pins
                .iter()
                .all(|pin| mapping.image(pin.source) == Some(pin.target))
    }

    /// The cost of the edit path that a mapping induces.
    ///
    /// # Panics
    ///
    /// If the mapping was made for smaller graphs.
    pub fn cost(&self, mapping: &Mapping) -> Ticks {
        let mut total = Ticks::ZERO;
        self.visit_edits(mapping, |_, (ticks, _)| total += ticks);
        total
    }

    /// The same cost in the number type of the model that the costs were compiled from.
    #[doc(hidden)]
    pub fn distance<C: Cost>(&self, mapping: &Mapping) -> C {
        if self.costs().scale().is_exact() {
            return self.costs().scale().cost(self.cost(mapping));
        }
        let mut costs = Vec::new();
        self.visit_edits(mapping, |_, (_, given)| costs.extend(given));
        // A path of decimals has the same cost whatever other costs share its table.
        if let Some(own) =
            Scale::fit::<f64>(&costs.iter().copied(), costs.len()).filter(Scale::is_exact)
        {
            return own.cost(costs.iter().map(|&cost| own.ticks(cost)).sum());
        }
        // Compensated summation, so that the order of the edits does not show in the result.
        let (mut sum, mut lost) = (0.0, 0.0);
        for cost in costs {
            let next = sum + cost;
            lost += cost.max(sum) - next + cost.min(sum);
            sum = next;
        }
        C::from_f64(sum + lost)
    }

    /// The edit path that a mapping induces, with vertices named by the two functions.
    #[doc(hidden)]
    pub fn edit_path<C: Cost, A, B>(
        &self,
        mapping: &Mapping,
        source_id: impl Fn(VertexId) -> A,
        target_id: impl Fn(VertexId) -> B,
    ) -> Result<EditPath<C, A, B>, Error> {
        if !self.admits(mapping) {
            return Err(Error::InvalidMapping);
        }
        let (mut edits, mut total, scale) = (Vec::new(), Ticks::ZERO, self.costs().scale());
        self.visit_edits(mapping, |operation, (ticks, given)| {
            total += ticks;
            let cost = given.map_or_else(|| scale.cost(ticks), C::from_f64);
            edits.push(Edit {
                operation: operation.rename(&source_id, &target_id),
                cost,
            });
        });
        let rename = |pair: VertexPair| VertexPair {
            source: source_id(pair.source),
            target: target_id(pair.target),
        };
        Ok(EditPath::new(
            if scale.is_exact() {
                scale.cost(total)
            } else {
                self.distance(mapping)
            },
            mapping.pairs().map(rename).collect(),
            edits,
        ))
    }

    /// Visits the edits in an order in which they can be applied.
    fn visit_edits(&self, mapping: &Mapping, mut visit: impl FnMut(Operation, Price)) {
        let (vertex_costs, edge_costs) = (self.costs().vertex(), self.costs().edge());
        // Keeping a label is an edit only where it has a cost.
        let changes = |from, to, (ticks, given): Price| {
            from != to || ticks > Ticks::ZERO || given > Some(0.0)
        };
        let label_between = EdgeFinder::labels(self.target);
        for &Edge { from, to, label } in self.source().edges() {
            let images = mapping.image(from).zip(mapping.image(to));
            let laid = images.and_then(|ends| Some((ends, label_between(ends.0, ends.1)?)));
            match laid.filter(|&(_, other)| self.keeps_edge(label, other)) {
                None => visit(
                    Operation::DeleteEdge { from, to },
                    edge_costs.price(Some(label), None),
                ),
                Some((target, other)) => {
                    let price = edge_costs.price(Some(label), Some(other));
                    if changes(label, other, price) {
                        visit(
                            Operation::RelabelEdge {
                                source: (from, to),
                                target,
                            },
                            price,
                        );
                    }
                }
            }
        }
        for (source, &label) in (0..).map(VertexId::new).zip(self.source().vertex_labels()) {
            let Some(target) = mapping.image(source) else {
                visit(
                    Operation::DeleteVertex { vertex: source },
                    vertex_costs.price(Some(label), None),
                );
                continue;
            };
            let other = self.target.vertex_labels()[target.index()];
            let price = vertex_costs.price(Some(label), Some(other));
            if changes(label, other, price) {
                visit(Operation::RelabelVertex { source, target }, price);
            }
        }
        for (vertex, &label) in (0..).map(VertexId::new).zip(self.target.vertex_labels()) {
            if mapping.preimage(vertex).is_none() {
                visit(
                    Operation::InsertVertex { vertex },
                    vertex_costs.price(None, Some(label)),
                );
            }
        }
        let label_between = EdgeFinder::labels(self.source());
        for &Edge { from, to, label } in self.target.edges() {
            let preimages = mapping.preimage(from).zip(mapping.preimage(to));
            let covering = preimages.and_then(|(from, to)| label_between(from, to));
            if !covering.is_some_and(|other| self.keeps_edge(other, label)) {
                visit(
                    Operation::InsertEdge { from, to },
                    edge_costs.price(None, Some(label)),
                );
            }
        }
    }

    /// Whether relabelling an edge costs no more than deleting it and inserting the other.
    #[inline]
    fn keeps_edge(&self, from: LabelId, to: LabelId) -> bool {
        let costs = self.costs().edge();
        (costs.is_uniform() && from == to)
            || costs.relabel(from, to) <= costs.delete(from) + costs.insert(to)
    }
}
