//! What the solver derives from a source and its costs, whatever the target.

use alloc::vec::Vec;
use core::cmp::Reverse;

use embassi_core::internal::EdgeFinder;
use embassi_core::{Pair, VertexId};

use crate::model::profits::Profits;
use crate::model::skeleton::{Class, HalfEdge, Skeleton};
use crate::tuning::scale::{COARSEST_SHARES, FINEST};
use crate::tuning::size::FEWEST_LOOKUPS;

#[derive(Clone, Debug, Default)]
pub(crate) struct Source {
    /// Its vertices are the columns, numbered by falling degree.
    pub graph: Skeleton,
    pub vertex_of: Vec<VertexId>,
    pub column_of: Vec<u16>,
    pub profits: Profits,
    /// The class of every half, if they all have one.
    pub only_link_class: Option<Class>,
    /// The id of the half-edge from each column to each other.
    halves: EdgeFinder,
}

impl Source {
    pub fn load(&mut self, pair: &Pair<'_>) {
        let source = pair.source();
        self.graph.load(source);
        // Until they are numbered, each vertex has its degree in the place of its column.
        self.column_of.clear();
        self.column_of.resize(source.vertex_count(), 0);
        for end in self.graph.links.iter().flat_map(|link| link.ends) {
            self.column_of[usize::from(end)] += 1;
        }
        self.vertex_of.clear();
        self.vertex_of
            .extend((0..source.vertex_count()).map(VertexId::new));
        self.vertex_of
            .sort_unstable_by_key(|&vertex| (Reverse(self.column_of[vertex.index()]), vertex));
        for (column, vertex) in self.vertex_of.iter().enumerate() {
            self.column_of[vertex.index()] = column as u16;
        }
        self.graph.renumber(&self.column_of);
        self.profits = Profits::new(pair, self.graph.halves(0).len());
        let mut classes = self.graph.links.iter().flat_map(|link| link.classes);
        self.only_link_class = classes
            .next()
            .filter(|&first| classes.all(|class| class == first));

        let arcs = self
            .graph
            .links
            .iter()
            .zip(0..)
            .flat_map(|(link, position)| {
                let [from, to] = link.ends.map(usize::from);
                [([from, to], 2 * position), ([to, from], 2 * position + 1)]
            });
        self.halves.load(
            self.graph.len(),
            self.graph.links.len().max(FEWEST_LOOKUPS),
            arcs,
        );
    }

    /// The half that leads from one column to another. Either may be a dummy.
    #[inline]
    pub fn half_between(&self, column: usize, neighbour: u16) -> Option<HalfEdge> {
        let search = || {
            Some(
                self.graph
                    .halves(column)
                    .iter()
                    .find(|half| half.neighbour == neighbour)?
                    .id,
            )
        };
        let id = self.halves.find(column, neighbour.into(), search)?;
        Some(HalfEdge { neighbour, id })
    }

    /// The parts that a grain of profit splits into, if no pair may weigh `heaviest`. It is even, so
    /// that halves are exact.
    pub fn scale(&self, heaviest: i64) -> i64 {
        let most_grains = (self.profits.most_star / self.profits.grain).max(1);
        ((heaviest - 1) / most_grains).min(FINEST) & !1
    }

    /// Whether lanes in which no pair may weigh `heaviest` are wide enough.
    pub fn fits(&self, heaviest: i64) -> bool {
        let (scale, link) = (
            self.scale(heaviest),
            self.profits.most_link / self.profits.grain,
        );
        scale > 0 && (link == 0 || link * scale >= COARSEST_SHARES)
    }
}
