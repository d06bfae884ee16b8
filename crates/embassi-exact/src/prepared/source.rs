//! What the solver derives from a source and its costs, whatever the target.

use alloc::vec::Vec;
use core::cmp::Reverse;

use embassi_core::{Pair, VertexId};

use crate::profits::Profits;
use crate::skeleton::{Class, Half, Skeleton};

/// Shares gain nothing from a finer scale than this.
const FINEST_SCALE: i64 = 1 << 12;
/// The fewest parts that the profit of a link should split into.
const COARSEST_SHARES: i64 = 96;

/// An adjacency matrix is filled if it has at most this many cells, or a few for each link.
const SMALL_MATRIX: usize = 128 * 128;

#[derive(Clone, Debug, Default)]
pub(crate) struct Source {
    /// Its vertices are numbered by falling degree.
    pub graph: Skeleton,
    pub vertex_of: Vec<VertexId>,
    pub column_of: Vec<u16>,
    pub profits: Profits,
    /// The class of every half, if they all have one.
    pub only_link_class: Option<Class>,
    /// In a small or dense graph, one more than the id of the half from each column to each other.
    adjacency: Vec<u32>,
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

        let size = self.graph.len();
        self.adjacency.clear();
        if size * size <= SMALL_MATRIX.max(64 * self.graph.links.len()) {
            self.adjacency.resize(size * size, 0);
            for column in 0..size {
                for half in self.graph.halves(column) {
                    self.adjacency[column * size + usize::from(half.neighbour)] = half.id + 1;
                }
            }
        }
    }

    /// The half that leads from one column to another. Either may be a dummy.
    #[inline]
    pub fn half_between(&self, column: usize, neighbour: u16) -> Option<Half> {
        let size = self.graph.len();
        if self.adjacency.is_empty() || column.max(neighbour.into()) >= size {
            return self
                .graph
                .halves(column)
                .iter()
                .copied()
                .find(|half| half.neighbour == neighbour);
        }
        let id = self.adjacency[column * size + usize::from(neighbour)].checked_sub(1)?;
        Some(Half { neighbour, id })
    }

    /// The parts that a profit step splits into, if no pair may weigh `heaviest`. It is even, so
    /// that halves are exact.
    pub fn scale(&self, heaviest: i64) -> i64 {
        let most_steps = (self.profits.most_star / self.profits.step).max(1);
        ((heaviest - 1) / most_steps).min(FINEST_SCALE) & !1
    }

    /// Whether lanes in which no pair may weigh `heaviest` are wide enough.
    pub fn fits(&self, heaviest: i64) -> bool {
        let (scale, link) = (
            self.scale(heaviest),
            self.profits.most_link / self.profits.step,
        );
        scale > 0 && (link == 0 || link * scale >= COARSEST_SHARES)
    }
}
