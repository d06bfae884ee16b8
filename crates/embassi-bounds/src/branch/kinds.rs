//! The profit of each pair of branches, computed once for each pair of kinds.

use alloc::vec::Vec;
use core::ops::Range;

use embassi_assign::Solver;
use embassi_core::{CodedGraph, CostTable, LabelId, Pair, VertexId};

use crate::assignment::Profits;
use crate::incidence::{Direction, End, Incidence, common, vertices};
use crate::labels::{Element, PairLabels, UniformCosts};
use crate::profit::saving;

/// An edge of a branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Spoke {
    /// It can lie only on an edge of the same direction that, under rigid costs, leads to the same
    /// label.
    family: (Direction, Option<LabelId>),
    pub label: LabelId,
}

impl Spoke {
    /// How many halves of its edge's cost it bears.
    pub fn halves(&self) -> u64 {
        self.family.0.halves()
    }
}

/// All that Branch sees of a vertex: its label, and its spokes in order.
#[derive(Clone, Copy)]
pub(super) struct Kind<'a> {
    pub label: LabelId,
    pub spokes: &'a [Spoke],
}

impl Kind<'_> {
    /// What mapping it to another earns, in half ticks.
    pub fn profit(
        self,
        other: Kind<'_>,
        costs: &CostTable,
        uniform: Option<UniformCosts>,
        solver: &mut Solver,
    ) -> i64 {
        let mut profit = 2 * saving(costs.vertex(), self.label, other.label);
        for from in self.spokes.chunk_by(|one, next| one.family == next.family) {
            let (own, to) = (from[0], other.spokes);
            let to = &to[to.partition_point(|spoke| spoke.family < own.family)..];
            let to = &to[..to.partition_point(|spoke| spoke.family == own.family)];
            profit += own.halves() as i64 * best_matching(costs, uniform, from, to, solver);
        }
        profit
    }
}

/// A graph's vertices, grouped by kind. The kinds are sorted by label.
#[derive(Debug, Default)]
pub(super) struct Kinds {
    edges: Incidence,
    by_kind: Vec<VertexId>,
    /// The label of each kind, and where its spokes are.
    distinct: Vec<(LabelId, Range<usize>)>,
    spokes: Vec<Spoke>,
    of_vertex: Vec<usize>,
}

impl Kinds {
    pub fn rigid(graph: &CodedGraph) -> Self {
        let mut kinds = Self::default();
        kinds.fill(graph, true);
        kinds
    }

    fn fill(&mut self, graph: &CodedGraph, is_rigid: bool) {
        let label = |vertex: VertexId| graph.vertex_labels()[vertex.index()];
        let spoke = |end: &End| Spoke {
            family: (end.direction, is_rigid.then(|| label(end.neighbour))),
            label: end.label,
        };
        self.edges.fill(graph);
        self.edges.sort_by_key(spoke);
        let spokes = |vertex| self.edges.at(vertex).iter().map(spoke);
        let order = |&a: &VertexId, &b: &VertexId| {
            label(a)
                .cmp(&label(b))
                .then_with(|| spokes(a).cmp(spokes(b)))
        };

        self.by_kind.clear();
        self.by_kind.extend(vertices(graph));
        self.by_kind.sort_unstable_by(order);
        self.of_vertex.clear();
        self.of_vertex.resize(graph.vertex_count(), 0);
        self.distinct.clear();
        self.spokes.clear();
        for alike in self.by_kind.chunk_by(|a, b| order(a, b).is_eq()) {
            for vertex in alike {
                self.of_vertex[vertex.index()] = self.distinct.len();
            }
            let start = self.spokes.len();
            self.spokes.extend(spokes(alike[0]));
            self.distinct
                .push((label(alike[0]), start..self.spokes.len()));
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Kind<'_>> {
        self.distinct.iter().map(|(label, spokes)| Kind {
            label: *label,
            spokes: &self.spokes[spokes.clone()],
        })
    }

    /// How many vertices each kind has.
    pub fn sizes(&self) -> impl Iterator<Item = u32> {
        let kind = |vertex: &VertexId| self.of_vertex[vertex.index()];
        let groups = self.by_kind.chunk_by(move |a, b| kind(a) == kind(b));
        groups.map(|alike| alike.len() as u32)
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
        let uniform = self
            .labels
            .fill(pair, Element::Edge)
            .uniform(pair.costs().edge());
        self.profits.clear();
        for from in self.source.iter() {
            let profit = |to| from.profit(to, pair.costs(), uniform, solver);
            self.profits.extend(self.target.iter().map(profit));
        }
    }

    #[inline]
    pub fn of(&self, source: VertexId, target: VertexId) -> i64 {
        let row = self.source.of_vertex[source.index()] * self.target.distinct.len();
        self.profits[row + self.target.of_vertex[target.index()]]
    }

    pub fn greatest(&self) -> i64 {
        self.profits.iter().copied().max().unwrap_or(0)
    }
}

/// The most that laying the edges `from` on the edges `to` can earn.
fn best_matching(
    costs: &CostTable,
    uniform: Option<UniformCosts>,
    from: &[Spoke],
    to: &[Spoke],
    solver: &mut Solver,
) -> i64 {
    let (rows, columns) = (from.len(), to.len());
    if rows == 0 || columns == 0 {
        return 0;
    }
    if let Some(costs) = uniform {
        let unmatched = costs.between(rows, 0, 0) + costs.between(0, columns, 0);
        return (unmatched - costs.between(rows, columns, common(from, to, |spoke| spoke.label)))
            as i64;
    }
    let at =
        |row: usize, column: usize| saving(costs.edge(), from[row].label, to[column].label).max(0);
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
