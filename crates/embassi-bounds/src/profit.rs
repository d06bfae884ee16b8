//! What a mapping saves, against deleting one graph and inserting the other.

use embassi_core::{LabelId, LabelTable, Mapping, Pair, Ticks, VertexId};

use crate::incidence::{Direction, Incidence};
use crate::labels::Element;

/// The cost of the empty mapping.
pub(crate) fn full_cost(pair: &Pair<'_>) -> i64 {
    let mut total = Ticks::ZERO;
    for element in [Element::Vertex, Element::Edge] {
        let costs = element.costs(pair);
        element.for_each_label(pair.source(), |label| total += costs.delete(label));
        element.for_each_label(pair.target(), |label| total += costs.insert(label));
    }
    total.get() as i64
}

/// What relabelling saves over deleting and inserting. It may be negative.
#[inline]
pub(crate) fn saving(costs: &LabelTable, from: LabelId, to: LabelId) -> i64 {
    (costs.delete(from) + costs.insert(to)).get() as i64 - costs.relabel(from, to).get() as i64
}

/// The profit of mapping one vertex to another, their edges aside.
#[inline]
pub(crate) fn vertex_profit(pair: &Pair<'_>, source: VertexId, target: VertexId) -> i64 {
    let from = pair.source().vertex_labels()[source.index()];
    saving(
        pair.costs().vertex(),
        from,
        pair.target().vertex_labels()[target.index()],
    )
}

/// The profit of laying one edge on another.
#[inline]
pub(crate) fn edge_profit(pair: &Pair<'_>, from: LabelId, to: LabelId) -> i64 {
    saving(pair.costs().edge(), from, to).max(0)
}

/// What `source → target` adds to the profit of the rest of a mapping. `edges` are the source's.
pub(crate) fn added_profit(
    pair: &Pair<'_>,
    edges: &Incidence,
    mapping: &Mapping,
    source: VertexId,
    target: VertexId,
) -> i64 {
    let laid = edges.at(source).iter().filter_map(|end| {
        let (tail, head) = match end.direction {
            Direction::Out => (target, mapping.image(end.neighbour)?),
            Direction::In => (mapping.image(end.neighbour)?, target),
            Direction::Loop => (target, target),
        };
        Some(edge_profit(
            pair,
            end.label,
            pair.target().edge_label(tail, head)?,
        ))
    });
    vertex_profit(pair, source, target) + laid.sum::<i64>()
}
