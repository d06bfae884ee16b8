//! The distance as a maximisation.
//!
//! Deleting the whole source and inserting the whole target has a known cost. Each mapped pair of
//! vertices, and each edge laid on an edge, saves part of it: its profit. The distance is that cost
//! minus the greatest total profit.

use embassi_core::{CodedGraph, CostTable, LabelId, LabelTable, Pair, Ticks};

use num_integer::Integer;
use smallvec::SmallVec;

use crate::model::skeleton::{Class, Skeleton};
use crate::tuning::size::GRAIN_CLASSES;

/// A profit in ticks. That of two vertices can be negative.
pub(crate) type Profit = i64;

#[inline]
fn saving(costs: &LabelTable, source: LabelId, target: LabelId) -> Profit {
    (costs.delete(source) + costs.insert(target)).get() as Profit
        - costs.relabel(source, target).get() as Profit
}

/// An edge that is too dear to relabel is deleted and inserted, and earns nothing.
#[inline]
pub(crate) fn edge_profit(
    costs: &CostTable,
    source: Option<LabelId>,
    target: Option<LabelId>,
) -> Profit {
    source.zip(target).map_or(0, |(source, target)| {
        saving(costs.edge(), source, target).max(0)
    })
}

#[inline]
pub(crate) fn vertex_profit(costs: &CostTable, source: Class, target: Class) -> Profit {
    let ([source, source_loop], [target, target_loop]) = (source.labels(), target.labels());
    let labels = source
        .zip(target)
        .map_or(0, |(source, target)| saving(costs.vertex(), source, target));
    labels + edge_profit(costs, source_loop, target_loop)
}

#[inline]
pub(crate) fn link_profit(costs: &CostTable, source: Class, target: Class) -> Profit {
    let (source, target) = (source.labels(), target.labels());
    edge_profit(costs, source[0], target[0]) + edge_profit(costs, source[1], target[1])
}

/// The cost of removing a graph, or of adding it.
fn whole(
    graph: &CodedGraph,
    costs: &CostTable,
    price: impl Fn(&LabelTable, LabelId) -> Ticks,
) -> Profit {
    let (vertex, edge) = (costs.vertex(), costs.edge());
    let vertices = sum(
        graph
            .vertex_labels()
            .iter()
            .map(|&label| price(vertex, label)),
        vertex,
    );
    let edges = sum(
        graph.edges().iter().map(|link| price(edge, link.label)),
        edge,
    );
    (vertices + edges).get() as Profit
}

#[inline]
fn sum(mut prices: impl ExactSizeIterator<Item = Ticks>, costs: &LabelTable) -> Ticks {
    let count = prices.len();
    if costs.is_uniform() {
        prices.next().unwrap_or_default() * count
    } else {
        prices.sum()
    }
}

/// The range of the profits of one source, against any target.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Profits {
    /// Every profit is a multiple of this, so a bound can be rounded down to one.
    pub grain: Profit,
    pub least_vertex: Profit,
    pub most_link: Profit,
    /// The most that one pair of vertices can earn with all their links.
    pub most_star: Profit,
    deletion: Profit,
}

impl Profits {
    pub fn new(pair: &Pair<'_>, max_degree: usize) -> Self {
        let (source, costs) = (pair.source(), pair.costs());
        let mut grain = 0;
        let mut range = |table: &LabelTable, floor: Profit| {
            let (mut least, mut most) = (0, 0);
            for &from in table.source_labels() {
                for to in table.distinct_targets(from) {
                    let profit = saving(table, from, to).max(floor);
                    (least, most) = (least.min(profit), most.max(profit));
                    if grain != 1 {
                        grain = profit.gcd(&grain);
                    }
                }
            }
            (least, most)
        };
        let (least_vertex, most_vertex) = range(costs.vertex(), Profit::MIN);
        let (_, most_edge) = range(costs.edge(), 0);
        let has_loop = source.edges().iter().any(|edge| edge.from == edge.to);
        let most_link = most_edge << u8::from(source.is_directed());
        Self {
            grain: grain.max(1),
            least_vertex,
            most_link,
            most_star: most_vertex
                + Profit::from(has_loop) * most_edge
                + max_degree as Profit * most_link,
            deletion: whole(source, costs, LabelTable::delete),
        }
    }

    /// The grain of the profits between these two graphs, which lack some labels that other targets
    /// have. A cell that loses more than its links can earn counts only if it may be pinned.
    pub fn grain_between(
        &self,
        costs: &CostTable,
        [target, source]: [&Skeleton; 2],
        is_unpinned: bool,
    ) -> Profit {
        let links = |graph: &Skeleton| distinct(graph.links.iter().flat_map(|link| link.classes));
        let vertices = |graph: &Skeleton| distinct(graph.classes.iter().copied());
        let divisor = |grain: Profit,
                       [own, others]: [&[Class]; 2],
                       profit: fn(&CostTable, Class, Class) -> Profit| {
            let profits = own
                .iter()
                .flat_map(|&own| others.iter().map(move |&other| profit(costs, own, other)));
            profits
                .filter(|&profit| !is_unpinned || profit >= -self.most_star)
                .try_fold(grain, |grain, profit| {
                    Some(grain.gcd(&profit)).filter(|&grain| grain != self.grain)
                })
        };
        let coarser = || {
            let grain = divisor(0, [&vertices(source)?, &vertices(target)?], vertex_profit)?;
            divisor(grain, [&links(source)?, &links(target)?], link_profit)
        };
        coarser().unwrap_or(0).max(self.grain)
    }

    /// The cost of the edit path that keeps nothing.
    #[inline]
    pub fn baseline(&self, pair: &Pair<'_>) -> Profit {
        self.deletion + whole(pair.target(), pair.costs(), LabelTable::insert)
    }
}

/// The different classes, if they are few.
fn distinct(classes: impl Iterator<Item = Class>) -> Option<SmallVec<[Class; GRAIN_CLASSES]>> {
    let mut seen = SmallVec::new();
    for class in classes {
        if !seen.contains(&class) {
            if seen.len() == GRAIN_CLASSES {
                return None;
            }
            seen.push(class);
        }
    }
    Some(seen)
}
