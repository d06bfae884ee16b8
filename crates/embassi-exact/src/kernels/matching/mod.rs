//! Local matchings: the links of one row against the links of every column of a chunk at once.
//!
//! Shares are not negative, so a missing link is a zero and the best matching is a full one.

// Each of these large kernels has a module, so that they compile side by side.
mod losses;
mod smooth;
mod weights;

use alloc::vec::Vec;

use smallvec::SmallVec;

pub(crate) use self::losses::WeighWithLosses;
pub(crate) use self::smooth::WeighSmoothly;
pub(crate) use self::weights::Weigh;
use super::base::weight;
use super::lanes::Lanes;
use super::maximum::Max;
use super::packed::{Matrix, Packed};
use super::slots::{Chunk, Slots};
use super::stars::{EXACT_DEGREE, Stars};
use crate::buffers::grow;

/// Solves every local matching, and adds its value to `base` to give the weight of each free cell.
pub(crate) struct Match<'a, P> {
    pub stars: &'a Stars,
    pub slots: &'a Slots<P>,
    /// Rows of slots, and where that of each half-edge of the target starts.
    pub shares: &'a [P],
    pub starts: &'a [u32],
    pub base: &'a Matrix<P>,
    pub weights: &'a mut Matrix<P>,
    pub memory: &'a mut MatchMemory<P>,
}

#[derive(Clone, Default)]
pub(crate) struct MatchMemory<P> {
    values: Vec<P>,
}

impl<P: Packed> Match<'_, P> {
    #[inline(always)]
    fn solve<V: Lanes<Packed = P>, const LOSSES: bool>(
        self,
        zero: V,
        max: impl Max<V>,
        is_whole: bool,
        losses: &mut [P],
    ) {
        let values = &mut self.memory.values;
        grow(values, self.stars.degrees.len(), P::ZERO);
        for chunk in 0..self.base.width() {
            let Chunk { start, depth } = self.slots.chunks.get(chunk).copied().unwrap_or_default();
            Block {
                stars: self.stars,
                starts: self.starts,
                shares: self.shares.get(start..).unwrap_or_default(),
                losses: losses.get_mut(start..).unwrap_or_default(),
                values,
                degrees: zero.load(self.slots.degrees.get(chunk).unwrap_or(&P::ZERO)),
                depth,
            }
            .solve::<LOSSES>(max);
            for row in self.stars.free_rows() {
                let value = zero.load(&values[row]);
                let links = if is_whole { value >> 1 } else { value };
                self.weights[(row, chunk)] =
                    weight(zero.load(&self.base[(row, chunk)]), links).store();
            }
        }
    }
}

type Line<V> = [V; EXACT_DEGREE];

/// The local matchings of every free row with one chunk of columns.
struct Block<'a, V: Lanes> {
    stars: &'a Stars,
    /// Where the row of each half starts, by its id.
    starts: &'a [u32],
    /// The rows of shares, from the chunk's first vector on.
    shares: &'a [V::Packed],
    /// What a matching loses if forced to use each share. Laid out like `shares`.
    losses: &'a mut [V::Packed],
    /// The value of each row's best matching, or a bound on it past [`EXACT_DEGREE`].
    values: &'a mut [V::Packed],
    /// The degree of each column, and the largest of them.
    degrees: V,
    depth: usize,
}

impl<V: Lanes> Block<'_, V> {
    #[inline(always)]
    fn solve<const LOSSES: bool>(&mut self, max: impl Max<V>) {
        let stars = self.stars;
        let unlinked = if self.depth == 0 {
            &stars.rows
        } else {
            stars.group(0)
        };
        for &row in unlinked {
            self.values[usize::from(row)] = Packed::ZERO;
        }
        match self.depth {
            0 => return,
            ..=2 if V::IS_UNROLLED => {
                self.group::<1, 2, LOSSES>(max);
                self.group::<2, 2, LOSSES>(max);
            }
            3 if V::IS_UNROLLED => {
                self.group::<1, 3, LOSSES>(max);
                self.group::<2, 3, LOSSES>(max);
            }
            _ => {
                self.group::<1, 4, LOSSES>(max);
                self.group::<2, 4, LOSSES>(max);
            }
        }
        if V::IS_UNROLLED && self.depth <= 3 {
            self.group::<3, 3, LOSSES>(max);
        } else {
            self.group::<3, 4, LOSSES>(max);
        }
        self.group::<4, 4, LOSSES>(max);
        if self.depth > EXACT_DEGREE || !stars.hub_links.is_empty() {
            self.degrees.apart(
                #[inline(always)]
                || self.hubs::<LOSSES>(max),
            );
        }
    }

    /// Bounds the pairs that have a hub on either side.
    #[inline(always)]
    fn hubs<const LOSSES: bool>(&mut self, max: impl Max<V>) {
        let (stars, mut hub_links) = (self.stars, &self.stars.hub_links[..]);
        for &row in &stars.rows {
            let (row, degree) = (
                usize::from(row),
                usize::from(stars.degrees[usize::from(row)]),
            );
            let (halves, limit) = if degree > EXACT_DEGREE {
                (hub_links.split_off(..degree).unwrap_or_default(), -1)
            } else if degree > 0 && self.depth > EXACT_DEGREE {
                (&stars.links[row][..degree], EXACT_DEGREE as i64)
            } else {
                continue;
            };
            let links: SmallVec<[u32; 16]> = halves
                .iter()
                .map(|&half| self.starts[half as usize])
                .collect();
            let hubs = self.degrees.splat(limit).below(self.degrees);
            self.values[row] = V::select(
                hubs,
                self.relaxed::<LOSSES>(max, &links, hubs),
                self.degrees.load(&self.values[row]),
            )
            .store();
        }
    }

    #[inline(always)]
    fn group<const N: usize, const D: usize, const LOSSES: bool>(&mut self, max: impl Max<V>) {
        for &row in self.stars.group(N) {
            let mut links = self.stars.links[usize::from(row)];
            for link in &mut links[..N] {
                *link = self.starts[*link as usize];
            }
            self.values[usize::from(row)] = self.exact::<N, D, LOSSES>(max, &links).store();
        }
    }

    /// Matches `N` links with `D` slots, where `N <= D`.
    #[inline(always)]
    fn exact<const N: usize, const D: usize, const LOSSES: bool>(
        &mut self,
        max: impl Max<V>,
        links: &[u32; EXACT_DEGREE],
    ) -> V {
        let zero = self.degrees.splat(0);
        let mut s = [[zero; EXACT_DEGREE]; EXACT_DEGREE];
        let padded = self.depth < D;
        for (line, &link) in s.iter_mut().zip(&links[..N]) {
            let start = link as usize;
            if padded {
                for (slot, share) in line.iter_mut().enumerate().take(D - 1) {
                    *share = if slot < self.depth {
                        self.share(start + slot)
                    } else {
                        zero
                    };
                }
            } else {
                for (share, packed) in line.iter_mut().zip(&self.shares[start..start + D]) {
                    *share = zero.load(packed);
                }
            }
        }
        // The best matching that uses a given link and slot.
        let forced = match N {
            1 => s,
            2 => [
                plus(s[0], one_row::<V, D>(max, s[1])),
                plus(s[1], one_row::<V, D>(max, s[0])),
                s[2],
                s[3],
            ],
            3 => [
                plus(s[0], two_rows::<V, D>(max, s[1], s[2])),
                plus(s[1], two_rows::<V, D>(max, s[0], s[2])),
                plus(s[2], two_rows::<V, D>(max, s[0], s[1])),
                s[3],
            ],
            _ => [
                plus(s[0], three_rows(max, s[1], s[2], s[3])),
                plus(s[1], three_rows(max, s[0], s[2], s[3])),
                plus(s[2], three_rows(max, s[3], s[0], s[1])),
                plus(s[3], three_rows(max, s[2], s[0], s[1])),
            ],
        };
        let first = forced[0];
        let best = match D {
            2 => max.of(first[0], first[1]),
            3 => max.of(max.of(first[0], first[1]), first[2]),
            _ => max.of(max.of(first[0], first[1]), max.of(first[2], first[3])),
        };
        if LOSSES {
            for (line, &link) in forced.iter().zip(&links[..N]) {
                let start = link as usize;
                if padded {
                    for (slot, &forced) in line.iter().enumerate().take(D - 1) {
                        if slot < self.depth {
                            self.losses[start + slot] = (best - forced).store();
                        }
                    }
                } else {
                    for (loss, &forced) in self.losses[start..start + D].iter_mut().zip(line) {
                        *loss = (best - forced).store();
                    }
                }
            }
        }
        best
    }

    /// Lets every link take its best slot, or every slot its best link, whichever gives less.
    /// Losses are written for the lanes of `hubs`.
    #[inline(always)]
    fn relaxed<const LOSSES: bool>(&mut self, max: impl Max<V>, links: &[u32], hubs: V::Mask) -> V {
        let zero = self.degrees.splat(0);
        let (mut by_links, mut by_slots) = (zero, zero);
        // Until shares are written, links of one class have one row.
        let is_alike = !LOSSES && links.iter().all(|&link| link == links[0]);
        let mut best = zero;
        for (position, &link) in links.iter().enumerate() {
            if position == 0 || !is_alike {
                best = self.best_slot(max, link);
            }
            by_links = by_links.saturating_add(best);
        }
        let distinct = if is_alike { &links[..1] } else { links };
        for slot in 0..self.depth {
            by_slots = by_slots.saturating_add(self.best_link(max, distinct, slot));
        }
        if LOSSES {
            let links_choose = zero.mask(V::bits(hubs) & !V::bits(by_slots.below(by_links)));
            let slots_choose = zero.mask(V::bits(hubs) & V::bits(by_slots.below(by_links)));
            for &link in links {
                let best = self.best_slot(max, link);
                for at in (link as usize..).take(self.depth) {
                    self.set_loss(at, links_choose, best);
                }
            }
            for slot in 0..self.depth {
                let best = self.best_link(max, links, slot);
                for &link in links {
                    let at = link as usize + slot;
                    self.set_loss(at, slots_choose, best);
                }
            }
        }
        by_links.min(by_slots)
    }

    #[inline(always)]
    fn share(&self, at: usize) -> V {
        self.degrees.load(&self.shares[at])
    }

    #[inline(always)]
    fn set_loss(&mut self, at: usize, lanes: V::Mask, best: V) {
        self.losses[at] =
            V::select(lanes, best - self.share(at), best.load(&self.losses[at])).store();
    }

    #[inline(always)]
    fn best_slot(&self, max: impl Max<V>, link: u32) -> V {
        let shares = &self.shares[link as usize..][..self.depth];
        let mut best = self.degrees.load(&shares[0]);
        for share in &shares[1..] {
            best = max.of(best, best.load(share));
        }
        best
    }

    #[inline(always)]
    fn best_link(&self, max: impl Max<V>, links: &[u32], slot: usize) -> V {
        let mut best = self.share(links[0] as usize + slot);
        for &link in &links[1..] {
            best = max.of(best, self.share(link as usize + slot));
        }
        best
    }
}

#[inline(always)]
fn plus<V: Lanes>(a: Line<V>, b: Line<V>) -> Line<V> {
    [a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]]
}

/// For each slot, the best that one link can do without it.
#[inline(always)]
fn one_row<V: Lanes, const D: usize>(max: impl Max<V>, a: Line<V>) -> Line<V> {
    match D {
        2 => [a[1], a[0], a[2], a[3]],
        3 => [
            max.of(a[1], a[2]),
            max.of(a[0], a[2]),
            max.of(a[0], a[1]),
            a[3],
        ],
        _ => {
            let (front, back) = (max.of(a[0], a[1]), max.of(a[2], a[3]));
            [
                max.of(a[1], back),
                max.of(a[0], back),
                max.of(front, a[3]),
                max.of(front, a[2]),
            ]
        }
    }
}

/// The best that two links can do with slots `x` and `y`.
#[inline(always)]
fn minor<V: Lanes>(max: impl Max<V>, a: Line<V>, b: Line<V>, x: usize, y: usize) -> V {
    max.of(a[x] + b[y], a[y] + b[x])
}

/// The minors of slots 01, 02, 03, 12, 13 and 23.
#[inline(always)]
fn minors<V: Lanes>(max: impl Max<V>, a: Line<V>, b: Line<V>) -> [V; 6] {
    [
        minor(max, a, b, 0, 1),
        minor(max, a, b, 0, 2),
        minor(max, a, b, 0, 3),
        minor(max, a, b, 1, 2),
        minor(max, a, b, 1, 3),
        minor(max, a, b, 2, 3),
    ]
}

/// For each slot, the best that two links can do without it.
#[inline(always)]
fn two_rows<V: Lanes, const D: usize>(max: impl Max<V>, a: Line<V>, b: Line<V>) -> Line<V> {
    let [m01, m02, m03, m12, m13, m23] = minors(max, a, b);
    if D == 3 {
        return [m12, m02, m01, a[3]];
    }
    [
        max.of(max.of(m12, m13), m23),
        max.of(max.of(m02, m03), m23),
        max.of(max.of(m01, m03), m13),
        max.of(max.of(m01, m02), m12),
    ]
}

/// For each of four slots, the best that three links can do without it.
#[inline(always)]
fn three_rows<V: Lanes>(max: impl Max<V>, a: Line<V>, b: Line<V>, c: Line<V>) -> Line<V> {
    let [m01, m02, m03, m12, m13, m23] = minors(max, b, c);
    [
        max.of(max.of(a[1] + m23, a[2] + m13), a[3] + m12),
        max.of(max.of(a[0] + m23, a[2] + m03), a[3] + m02),
        max.of(max.of(a[0] + m13, a[1] + m03), a[3] + m01),
        max.of(max.of(a[0] + m12, a[1] + m02), a[2] + m01),
    ]
}
