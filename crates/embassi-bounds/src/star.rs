//! The bounds of Zeng, Tung, Wang, Feng and Zhou.

use embassi_assign::Solver;
use embassi_core::{LowerBound, Mapping, Pair, Scratch, Ticks, UpperBound, VertexId};

use crate::assignment::{Profits, best_mapping, fits_matrix};
use crate::incidence::{End, Incidence, common, vertices};
use crate::labels::{Element, PairLabels};
use crate::{Clb, LinD};

/// The cheapest assignment of *stars*: vertices with the labels of their neighbours. Known as `CStar`.
///
/// An edge operation moves two stars by at most 2 each, and a vertex operation moves at most Δ + 1
/// stars by 1 each. So the assignment's cost over max(4, Δ + 1) bounds the number of operations, and
/// each is priced as the cheapest of its kind. Edge labels are ignored.
///
/// The assignment is also a mapping, and so an upper bound. `LocalSearch::new(Star)` is its refined
/// form. Takes O(n³ + n²Δ) time. Past 2,048 vertices it is [`Clb`] and [`LinD`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Star;

/// The ends at each vertex, labelled by the neighbours that they lead to.
#[derive(Default)]
struct Stars {
    source: Incidence,
    target: Incidence,
    /// The cost of deleting and inserting every star. No profit is greater.
    full: i64,
    greatest_degree: usize,
}

impl Stars {
    fn fill(&mut self, pair: &Pair<'_>) {
        (self.full, self.greatest_degree) = (0, 0);
        for (leaves, graph) in [
            (&mut self.source, pair.source()),
            (&mut self.target, pair.target()),
        ] {
            leaves.fill(graph);
            leaves.sort_by(|end| graph.vertex_labels()[end.neighbour.index()]);
            for degree in vertices(graph).map(|vertex| leaves.at(vertex).len()) {
                self.full += 1 + 2 * degree as i64;
                self.greatest_degree = self.greatest_degree.max(degree);
            }
        }
    }

    /// Two stars differ by their centres' labels, their degrees, and the leaves that have no equal.
    /// This is how much less that is than deleting one and inserting the other.
    fn profit(&self, pair: &Pair<'_>, source: VertexId, target: VertexId) -> i64 {
        let (from, to) = (self.source.at(source), self.target.at(target));
        let same = pair.source().vertex_labels()[source.index()]
            == pair.target().vertex_labels()[target.index()];
        (1 + usize::from(same) + 3 * from.len().min(to.len()) + common(from, to, End::key)) as i64
    }
}

#[derive(Default)]
struct Memory {
    stars: Stars,
    labels: PairLabels,
    solver: Solver,
}

impl Memory {
    fn lower_bound(&mut self, pair: &Pair<'_>) -> Ticks {
        let Self {
            stars,
            labels,
            solver,
        } = self;
        stars.fill(pair);
        let profits = Profits {
            rows: pair.source().vertex_count(),
            columns: pair.target().vertex_count(),
            greatest: stars.full,
            at: |row, column| stars.profit(pair, VertexId::new(row), VertexId::new(column)),
        };
        let distance = (stars.full - profits.bound(0, solver)).max(0) as u128;

        let costs = pair.costs();
        labels.fill(pair, Element::Vertex);
        let indel = labels.cheapest_indel(costs.vertex()).unwrap_or_default();
        let vertex = indel.min(labels.cheapest_relabel(costs.vertex()).unwrap_or(indel));
        labels.fill(pair, Element::Edge);
        let edge = labels.cheapest_indel(costs.edge()).unwrap_or(vertex);
        // The cost of covering the distance by operations that each move the stars `reach` far.
        let by =
            |cost: Ticks, reach: usize| (distance * u128::from(cost.get())).div_ceil(reach as u128);
        Ticks::new(by(edge, 4).min(by(vertex, stars.greatest_degree + 1)) as u64)
    }

    fn mapping(&mut self, pair: &Pair<'_>) -> Mapping {
        self.stars.fill(pair);
        let profit = |source, target| self.stars.profit(pair, source, target);
        best_mapping(pair, self.stars.full, profit, &mut self.solver)
    }
}

impl LowerBound for Star {
    fn lower_bound(&self, pair: &Pair<'_>, scratch: &mut Scratch) -> Ticks {
        if !fits_matrix(pair) {
            return Clb.lower_bound(pair, scratch);
        }
        scratch.with(|memory: &mut Memory, _| memory.lower_bound(pair))
    }
}

impl UpperBound for Star {
    fn mapping(&self, pair: &Pair<'_>, scratch: &mut Scratch) -> Mapping {
        if !fits_matrix(pair) {
            return LinD::default().mapping(pair, scratch);
        }
        scratch.with(|memory: &mut Memory, _| memory.mapping(pair))
    }
}
