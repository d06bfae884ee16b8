//! The vectorised scan with block-wise pruning.

mod block;
mod order;
mod pyramid;
mod search;

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use core::panic::RefUnwindSafe;

use self::block::{Block, LANES};
use self::pyramid::{Blocks, Pyramid};
use self::search::Search;
use crate::index::describe;
use crate::roster::Roster;
use crate::{Manhattan, MetricIndex, Neighbor, PointId, Ranking, traversal};

/// A scan of byte vectors under [`Manhattan`] that measures 32 of them at once, and skips each
/// block whose bounding box is out of reach.
///
/// Under that metric it is the backend to try first. Building sorts the points into blocks. Inserted
/// points are appended, and all are sorted again when those make up an eighth.
///
/// ```
/// use embassi_index::{BlockScan, Manhattan, MetricIndex};
///
/// let grid = (0..100).flat_map(|x| (0..100).map(move |y| [x, y]));
/// let mut index = BlockScan::default();
/// index.build(Manhattan::default(), grid.collect());
/// assert_eq!(index.range(&[50, 50], 2).len(), 13);
/// ```
#[derive(Clone, Default)]
pub struct BlockScan<const N: usize> {
    metric: Manhattan<N>,
    roster: Roster,
    pyramid: Pyramid<N>,
    /// Points that were appended since all were last put in order.
    appended: usize,
    presorted: bool,
}

impl<const N: usize> BlockScan<N> {
    /// An empty index.
    pub fn new(metric: Manhattan<N>) -> Self {
        Self {
            metric,
            ..Self::default()
        }
    }

    /// The positions of `points`, listed so that near points follow each other. The list is the
    /// same on every processor.
    ///
    /// ```
    /// use embassi_index::{BlockScan, Manhattan, MetricIndex};
    ///
    /// let metric = Manhattan::default();
    /// let points: Vec<_> = (0..=255_u8).map(|x| [x.reverse_bits(), x % 3]).collect();
    /// let order = BlockScan::order(&metric, &points);
    /// let stored: Vec<_> = order.iter().map(|id| points[id.index()]).collect();
    ///
    /// let index = BlockScan::from_packed(metric, stored.len(), BlockScan::pack(&stored));
    /// let found = index.nearest(&points[7], 1)[0].id;
    /// assert_eq!(order[found.index()].index(), 7);
    /// ```
    #[doc(hidden)]
    pub fn order(metric: &Manhattan<N>, points: &[[u8; N]]) -> Vec<PointId> {
        let mut entries: Vec<_> = PointId::number(points.iter().copied()).collect();
        order::arrange(metric.weights(), &mut entries);
        entries.iter().map(|entry| entry.0).collect()
    }

    /// The points as the scan reads them: in blocks of 32, each with a row of 32 bytes for every
    /// coordinate. The last block is filled up with its first point.
    #[doc(hidden)]
    pub fn pack(points: &[[u8; N]]) -> Vec<u8> {
        let mut bytes = Vec::with_capacity(Self::packed_len(points.len()).unwrap_or(0));
        for points in points.chunks(LANES) {
            let mut block = Block::filled(&points[0]);
            (0..)
                .zip(points)
                .for_each(|(lane, point)| block.set(lane, point));
            bytes.extend_from_slice(block.0.as_flattened());
        }
        bytes
    }

    /// The bytes that so many points [`pack`](Self::pack) into, unless there are too many to count.
    #[doc(hidden)]
    pub fn packed_len(count: usize) -> Option<usize> {
        count.div_ceil(LANES).checked_mul(LANES * N)
    }

    /// An index that searches `count` [packed](Self::pack) points where they are, such as in a mapped
    /// file, until one is inserted. Each one's id is its position. It is quick if the points
    /// are in [`order`](Self::order), which a later [`build`](MetricIndex::build) takes for granted too.
    ///
    /// ```
    /// use embassi_index::{BlockScan, Manhattan, MetricIndex};
    ///
    /// let packed = BlockScan::pack(&[[0, 0], [0, 1], [5, 5]]);
    /// let index = BlockScan::<2>::from_packed(Manhattan::default(), 3, packed);
    /// assert_eq!(index.nearest(&[4, 4], 1)[0].id.index(), 2);
    /// ```
    ///
    /// # Panics
    ///
    /// If there are not [`packed_len`](Self::packed_len) bytes.
    #[doc(hidden)]
    pub fn from_packed(
        metric: Manhattan<N>,
        count: usize,
        bytes: impl AsRef<[u8]> + Send + Sync + RefUnwindSafe + 'static,
    ) -> Self {
        assert_eq!(Some(bytes.as_ref().len()), Self::packed_len(count));
        Self {
            metric,
            roster: Roster::with_len(count),
            pyramid: Pyramid::over(
                Blocks::Packed(Arc::new(bytes)),
                (0..count).map(PointId::new).collect(),
            ),
            appended: 0,
            presorted: true,
        }
    }

    /// The points that [`pack`](Self::pack) was given, and then those that fill its last block.
    #[doc(hidden)]
    pub fn unpack(bytes: &[u8]) -> impl Iterator<Item = [u8; N]> {
        let blocks = bytes.as_chunks::<LANES>().0.chunks_exact(N.max(1));
        blocks.flat_map(|rows| (0..LANES).map(|lane| core::array::from_fn(|axis| rows[axis][lane])))
    }

    fn store(&mut self, mut entries: Vec<(PointId, [u8; N])>) {
        order::arrange(self.metric.weights(), &mut entries);
        self.pyramid = entries.into_iter().collect();
        self.appended = 0;
    }

    fn tidy(&mut self) {
        let mut entries = core::mem::take(&mut self.pyramid).entries().collect();
        self.roster.purge(&mut entries);
        self.store(entries);
    }
}

impl<const N: usize> fmt::Debug for BlockScan<N> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        describe("BlockScan", self.roster.len(), f)
    }
}

impl<const N: usize> MetricIndex<Manhattan<N>> for BlockScan<N> {
    fn build(&mut self, metric: Manhattan<N>, points: Vec<[u8; N]>) {
        (self.metric, self.roster, self.appended) = (metric, Roster::with_len(points.len()), 0);
        let entries = PointId::number(points);
        if self.presorted {
            self.pyramid = entries.collect();
        } else {
            self.store(entries.collect());
        }
    }

    fn insert(&mut self, point: [u8; N]) -> PointId {
        let id = self.roster.add();
        self.pyramid.push(id, &point);
        self.appended += 1;
        // Appended points make loose boxes, which every query has to scan.
        if self.appended > (self.roster.len() / 8).max(1024) {
            self.tidy();
        }
        id
    }

    fn remove(&mut self, id: PointId) -> bool {
        let removed = self.roster.remove(id);
        if self.roster.is_mostly_stale() {
            self.tidy();
        }
        removed
    }

    fn range_into(&self, query: &[u8; N], radius: u32, found: &mut Vec<Neighbor<u32>>) {
        traversal::range_into(&Search::new(self, query), &self.roster, radius, found);
    }

    fn nearest(&self, query: &[u8; N], k: usize) -> Vec<Neighbor<u32>> {
        traversal::nearest(&Search::new(self, query), &self.roster, k)
    }

    fn ranking<'a>(&'a self, query: &[u8; N]) -> Ranking<'a, u32> {
        traversal::ranking(Search::new(self, query), &self.roster)
    }
}
