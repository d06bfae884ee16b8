//! One pair as a square matrix: the target's vertices are its rows and the source's its columns,
//! with dummies for the smaller graph.

use alloc::vec::Vec;
use core::cell::OnceCell;

use embassi_core::Pair;

use super::cache::Cache;
use super::columns::Columns;
use super::source::Source;
use crate::kernels::{Floor, Instructions, Kernel, Matrix, Precision, VertexProfits, lane};
use crate::model::Scope;
use crate::model::skeleton::Skeleton;
use crate::tuning::memory::LINK_VECTORS;
use crate::tuning::size::{COUNTED_LABELS, SAMPLED_LINKS, SHARES_PER_WEIGHT};

#[derive(Clone, Default)]
pub(crate) struct Instance<P> {
    pub columns: Columns<P>,
    scope: Scope,
    instructions: Instructions,
    target: Skeleton,
    size: usize,
    vertex_cache: Cache<P>,
    link_cache: Cache<P>,
    /// Where the caches have the profits of each real row, and of both ends of each link.
    vertex_starts: Vec<u32>,
    link_starts: Vec<[u32; 2]>,
    typical_link: OnceCell<i64>,
}

/// What laying each link of the target in each slot earns, in lane units.
#[derive(Clone, Copy)]
pub(crate) struct LinkProfits<'a, P> {
    /// Rows of slots, and where those of the two ends of each link start.
    pub vectors: &'a [P],
    pub starts: &'a [[u32; 2]],
    slots: &'a [u32],
}

impl<P: Precision> LinkProfits<'_, P> {
    /// The profit of laying a link's first end on a half-edge of the source.
    #[inline]
    pub fn get(&self, link: usize, half: usize) -> i64 {
        lane(
            &self.vectors[self.starts[link][0] as usize..],
            self.slots[half] as usize,
        )
    }
}

impl<P: Precision> Instance<P> {
    pub fn new(scope: Scope) -> Self {
        Self {
            scope,
            ..Self::default()
        }
    }

    #[inline]
    pub fn scope(&self) -> Scope {
        self.scope
    }

    /// Takes the source, and leaves the last one in its place.
    pub fn swap_source(&mut self, source: &mut Source, instructions: Instructions) {
        self.instructions = instructions;
        self.columns.swap_source(source, instructions);
        self.vertex_cache.clear();
        self.link_cache.clear();
    }

    pub fn load_target(&mut self, pair: &Pair<'_>) {
        self.target.load(pair.target());
        self.typical_link.take();
        self.size = self.target.len().max(self.source().len());
        let (columns, costs) = (&self.columns, pair.costs());
        self.vertex_cache.trim();
        self.vertex_starts.clear();
        self.vertex_starts
            .extend(self.target.classes.iter().map(|&class| {
                self.vertex_cache.start(class, columns.chunks(), |row| {
                    columns.write_vertex_profits(costs, class, row);
                })
            }));
        self.link_cache.trim();
        self.link_starts.clear();
        if self.is_sparse(pair) {
            let mut start = |class| {
                self.link_cache.start(class, columns.slots.width(), |row| {
                    columns.write_link_profits(costs, class, row);
                })
            };
            self.link_starts
                .extend(self.target.links.iter().map(|link| {
                    let ([near, far], first) = (link.classes, start(link.classes[0]));
                    [first, if near == far { first } else { start(far) }]
                }));
        }
    }

    /// Whether a row of slots for each link is worth its memory and its time.
    fn is_sparse(&self, pair: &Pair<'_>) -> bool {
        let vectors = self.link_vectors();
        let are_few = vectors <= SHARES_PER_WEIGHT * self.size * self.width();
        (1..=LINK_VECTORS).contains(&vectors) && (are_few || !Self::has_few_edge_labels(pair))
    }

    /// Whether the source's edge labels can be counted apart.
    pub fn has_few_edge_labels(pair: &Pair<'_>) -> bool {
        pair.costs().edge().source_labels().len() <= COUNTED_LABELS
    }

    #[inline]
    pub fn run<K: Kernel<P>>(&self, kernel: K) -> K::Output {
        self.instructions.run(kernel)
    }

    #[inline]
    pub fn source(&self) -> &Skeleton {
        &self.columns.source.graph
    }

    #[inline]
    pub fn target(&self) -> &Skeleton {
        &self.target
    }

    /// The target, and the source.
    pub fn graphs(&self) -> [&Skeleton; 2] {
        [self.target(), self.source()]
    }

    pub fn instructions(&self) -> Instructions {
        self.instructions
    }

    /// The number of rows and of columns, dummies included.
    #[inline]
    pub fn size(&self) -> usize {
        self.size
    }

    /// The number of vectors in a row of the matrix.
    #[inline]
    pub fn width(&self) -> usize {
        self.size.div_ceil(P::LEN)
    }

    /// The number of vectors in a row of slots for each link.
    #[inline]
    pub fn link_vectors(&self) -> usize {
        self.target.links.len() * self.columns.slots.width()
    }

    /// Whether some cells do better unmapped, or count as another solution then. Otherwise solutions
    /// can be taken to map every row, and an eliminated cell cannot be assigned at all.
    #[inline]
    pub fn has_optional_cells(&self) -> bool {
        self.columns.source.profits.least_vertex < 0 || self.scope == Scope::Every
    }

    #[inline]
    pub fn vertex_profits(&self) -> VertexProfits<'_, P> {
        VertexProfits {
            vectors: self.vertex_cache.vectors(),
            starts: &self.vertex_starts,
            chunks: self.columns.chunks(),
        }
    }

    /// The weights as an assignment must see them: an optional cell weighs at least nothing.
    #[inline]
    pub fn floor<'a>(
        &self,
        rows: &[u16],
        free_columns: &[P],
        weights: &'a Matrix<P>,
        floored: &'a mut Matrix<P>,
    ) -> &'a Matrix<P> {
        if !self.has_optional_cells() {
            return weights;
        }
        floored.reshape(self.size, self.width());
        self.run(Floor {
            least: match self.scope {
                Scope::One => 0,
                Scope::Every => P::HEAVIEST,
            },
            profits: self.vertex_profits(),
            rows,
            free_columns,
            weights,
            floored,
        });
        floored
    }

    /// The profit of a real row and column, in lane units.
    #[inline]
    pub fn vertex_profit(&self, row: usize, column: usize) -> i64 {
        lane(
            &self.vertex_cache.vectors()[self.vertex_starts[row] as usize..],
            column,
        )
    }

    /// The most that a typical link of a sparse pair can earn, in lane units. A few dear links, such
    /// as the double bonds of a lipid, say little of the ties among the rest.
    pub fn typical_link(&self) -> i64 {
        let median = |table: LinkProfits<'_, P>| {
            let mut sample: [_; SAMPLED_LINKS] = core::array::from_fn(|at| {
                let link = at * table.starts.len() / SAMPLED_LINKS;
                (0..table.slots.len()).fold(0, |most, half| table.get(link, half).max(most))
            });
            sample.sort_unstable();
            Some(sample[SAMPLED_LINKS / 2]).filter(|&profit| profit > 0)
        };
        *self.typical_link.get_or_init(|| {
            self.link_profits()
                .and_then(median)
                .unwrap_or(self.columns.most_link)
        })
    }

    /// `None` for a dense pair, and for one with no links to lay.
    #[inline]
    pub fn link_profits(&self) -> Option<LinkProfits<'_, P>> {
        (!self.link_starts.is_empty()).then(|| LinkProfits {
            vectors: self.link_cache.vectors(),
            starts: &self.link_starts,
            slots: self.columns.slots.of_halves(),
        })
    }
}
