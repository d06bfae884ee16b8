//! The profit of each pair of branches, computed once for each pair of kinds.

use alloc::vec::Vec;

use embassi_assign::Solver;
use embassi_core::{CodedGraph, LabelId, Pair, VertexId};

use crate::assignment::Profits;
use crate::incidence::{Direction, End, Incidence, common, vertices};
use crate::labels::{Element, PairLabels, UniformCosts};
use crate::profit::{edge_profit, vertex_profit};

/// An edge can lie only on one of the same family: its direction and, under rigid costs, the label
/// that it leads to.
type Family = (Direction, Option<LabelId>);

#[inline]
fn family(graph: &CodedGraph, is_rigid: bool, end: &End) -> Family {
    let far = is_rigid.then(|| graph.vertex_labels()[end.neighbour.index()]);
    (end.direction, far)
}

/// A graph's vertices, grouped by their label and the labels and families of their edges.
#[derive(Debug, Default)]
struct Kinds {
    edges: Incidence,
    /// One vertex of each kind.
    examples: Vec<VertexId>,
    of_vertex: Vec<usize>,
}

impl Kinds {
    fn fill(&mut self, graph: &CodedGraph, is_rigid: bool) {
        let Self {
            edges,
            examples,
            of_vertex,
        } = self;
        edges.fill(graph);
        let key = |end: &End| (family(graph, is_rigid, end), end.label);
        edges.sort_by_key(key);
        let label = |vertex: VertexId| graph.vertex_labels()[vertex.index()];
        let ends = |vertex| edges.at(vertex).iter().map(key);
        let order = |&a: &VertexId, &b: &VertexId| {
            label(a).cmp(&label(b)).then_with(|| ends(a).cmp(ends(b)))
        };

        examples.clear();
        examples.extend(vertices(graph));
        examples.sort_unstable_by(order);
        of_vertex.resize(graph.vertex_count(), 0);
        for (kind, alike) in examples.chunk_by(|a, b| order(a, b).is_eq()).enumerate() {
            for vertex in alike {
                of_vertex[vertex.index()] = kind;
            }
        }
        examples.dedup_by_key(|vertex| of_vertex[vertex.index()]);
    }
}

/// Profits in half ticks, by kind of source and kind of target.
#[derive(Debug, Default)]
pub(super) struct KindProfits {
    source: Kinds,
    target: Kinds,
    labels: PairLabels,
    profits: Vec<i64>,
}

impl KindProfits {
    pub fn fill(&mut self, pair: &Pair<'_>, is_rigid: bool, solver: &mut Solver) {
        self.source.fill(pair.source(), is_rigid);
        self.target.fill(pair.target(), is_rigid);
        let [at_source, at_target] = [pair.source(), pair.target()]
            .map(|graph| move |end: &End| family(graph, is_rigid, end));
        let uniform = self
            .labels
            .fill(pair, Element::Edge)
            .uniform(pair.costs().edge());
        self.profits.clear();
        for &source in &self.source.examples {
            for &target in &self.target.examples {
                let mut profit = 2 * vertex_profit(pair, source, target);
                let (from, to) = (self.source.edges.at(source), self.target.edges.at(target));
                for from in from.chunk_by(|one, other| at_source(one) == at_source(other)) {
                    let own = at_source(&from[0]);
                    let to = &to[to.partition_point(|end| at_target(end) < own)..];
                    let to = &to[..to.partition_point(|end| at_target(end) == own)];
                    profit +=
                        own.0.halves() as i64 * best_matching(pair, uniform, from, to, solver);
                }
                self.profits.push(profit);
            }
        }
    }

    #[inline]
    pub fn of(&self, source: VertexId, target: VertexId) -> i64 {
        let row = self.source.of_vertex[source.index()] * self.target.examples.len();
        self.profits[row + self.target.of_vertex[target.index()]]
    }

    pub fn greatest(&self) -> i64 {
        self.profits.iter().copied().max().unwrap_or(0)
    }
}

/// The most that laying the edges `from` on the edges `to` can earn.
fn best_matching(
    pair: &Pair<'_>,
    uniform: Option<UniformCosts>,
    from: &[End],
    to: &[End],
    solver: &mut Solver,
) -> i64 {
    let (rows, columns) = (from.len(), to.len());
    if rows == 0 || columns == 0 {
        return 0;
    }
    if let Some(costs) = uniform {
        let unmatched = costs.between(rows, 0, 0) + costs.between(0, columns, 0);
        return (unmatched - costs.between(rows, columns, common(from, to, End::key))) as i64;
    }
    let at = |row: usize, column: usize| edge_profit(pair, from[row].label, to[column].label);
    let entries = (0..rows).flat_map(|row| (0..columns).map(move |column| at(row, column)));
    let greatest = entries.max().unwrap_or(0);
    if rows == 1 || columns == 1 {
        return greatest;
    }
    Profits {
        rows,
        columns,
        greatest,
        at,
    }
    .bound(0, solver)
}
