//! Local matchings: the links of one row against the links of every column of a chunk at once.
//!
//! Shares are not negative, so a missing link is a zero and the best matching is a full one.

use super::lanes::Lanes;

/// The largest degree for which the matching is exact.
pub(super) const EXACT_DEGREE: usize = 4;

/// The maximum, or a smooth stand-in for it.
pub(super) trait Max<V>: Copy {
    fn of(self, one: V, other: V) -> V;
}

#[derive(Clone, Copy)]
pub(super) struct Hard;

impl<V: Lanes> Max<V> for Hard {
    #[inline(always)]
    fn of(self, one: V, other: V) -> V {
        one.max(other)
    }
}

type Line<V> = [V; EXACT_DEGREE];

/// Where the shares of one local matching lie, and where its losses go.
pub(super) struct Block<'a, V> {
    pub shares: &'a [V],
    /// What the matching loses if forced to use each share. Laid out like `shares`.
    pub losses: &'a mut [V],
    /// The start of the row of each link.
    pub links: &'a [u32],
    /// The offset and number of the chunk's vectors within a row.
    pub start: usize,
    pub depth: usize,
}

impl<V: Lanes> Block<'_, V> {
    /// The value of the best matching, or a bound on it past [`EXACT_DEGREE`].
    #[inline(always)]
    pub fn solve<const LOSSES: bool>(&mut self, max: impl Max<V>, degrees: V) -> V {
        let zero = degrees.splat(0);
        let exact = match (self.links.len(), self.depth) {
            (0, _) | (_, 0) => return zero,
            (1, ..=2) if V::IS_NARROW => self.exact::<1, 2, LOSSES>(max, zero),
            (1, 3) if V::IS_NARROW => self.exact::<1, 3, LOSSES>(max, zero),
            (1, _) => self.exact::<1, 4, LOSSES>(max, zero),
            (2, ..=2) if V::IS_NARROW => self.exact::<2, 2, LOSSES>(max, zero),
            (2, 3) if V::IS_NARROW => self.exact::<2, 3, LOSSES>(max, zero),
            (2, _) => self.exact::<2, 4, LOSSES>(max, zero),
            (3, ..=3) if V::IS_NARROW => self.exact::<3, 3, LOSSES>(max, zero),
            (3, _) => self.exact::<3, 4, LOSSES>(max, zero),
            (4, _) => self.exact::<4, 4, LOSSES>(max, zero),
            _ => zero,
        };
        if self.links.len().max(self.depth) <= EXACT_DEGREE {
            return exact;
        }
        let limit = if self.links.len() > EXACT_DEGREE {
            -1
        } else {
            EXACT_DEGREE as i64
        };
        let hubs = zero.splat(limit).below(degrees);
        V::select(hubs, self.relaxed::<LOSSES>(max, zero, hubs), exact)
    }

    /// Matches `N` links with `D` slots, where `N <= D`.
    #[inline(always)]
    fn exact<const N: usize, const D: usize, const LOSSES: bool>(
        &mut self,
        max: impl Max<V>,
        zero: V,
    ) -> V {
        let mut s = [[zero; EXACT_DEGREE]; EXACT_DEGREE];
        let padded = self.depth < D;
        for (line, &link) in s.iter_mut().zip(&self.links[..N]) {
            let start = link as usize + self.start;
            if padded {
                for (slot, share) in line.iter_mut().enumerate().take(D - 1) {
                    *share = if slot < self.depth {
                        self.shares[start + slot]
                    } else {
                        zero
                    };
                }
            } else {
                line[..D].copy_from_slice(&self.shares[start..start + D]);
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
        let [a, b, c, d] = forced[0];
        let best = match D {
            2 => max.of(a, b),
            3 => max.of(max.of(a, b), c),
            _ => max.of(max.of(a, b), max.of(c, d)),
        };
        if LOSSES {
            for (line, &link) in forced.iter().zip(&self.links[..N]) {
                let start = link as usize + self.start;
                if padded {
                    for (slot, &forced) in line.iter().enumerate().take(D - 1) {
                        if slot < self.depth {
                            self.losses[start + slot] = best - forced;
                        }
                    }
                } else {
                    for (loss, &forced) in self.losses[start..start + D].iter_mut().zip(line) {
                        *loss = best - forced;
                    }
                }
            }
        }
        best
    }

    /// Lets every link take its best slot, or every slot its best link, whichever gives less.
    /// Losses are written for the lanes of `hubs`.
    #[inline(always)]
    fn relaxed<const LOSSES: bool>(&mut self, max: impl Max<V>, zero: V, hubs: V::Mask) -> V {
        let (mut by_links, mut by_slots) = (zero, zero);
        for &link in self.links {
            by_links = by_links.saturating_add(self.best_slot(max, link));
        }
        for slot in 0..self.depth {
            by_slots = by_slots.saturating_add(self.best_link(max, slot));
        }
        if LOSSES {
            let links_choose = zero.mask(V::bits(hubs) & !V::bits(by_slots.below(by_links)));
            let slots_choose = zero.mask(V::bits(hubs) & V::bits(by_slots.below(by_links)));
            for &link in self.links {
                let best = self.best_slot(max, link);
                for at in (link as usize + self.start..).take(self.depth) {
                    self.losses[at] =
                        V::select(links_choose, best - self.shares[at], self.losses[at]);
                }
            }
            for slot in 0..self.depth {
                let best = self.best_link(max, slot);
                for &link in self.links {
                    let at = link as usize + self.start + slot;
                    self.losses[at] =
                        V::select(slots_choose, best - self.shares[at], self.losses[at]);
                }
            }
        }
        by_links.min(by_slots)
    }

    #[inline(always)]
    fn best_slot(&self, max: impl Max<V>, link: u32) -> V {
        let shares = &self.shares[link as usize + self.start..][..self.depth];
        let mut best = shares[0];
        for &share in &shares[1..] {
            best = max.of(best, share);
        }
        best
    }

    #[inline(always)]
    fn best_link(&self, max: impl Max<V>, slot: usize) -> V {
        let mut best = self.shares[self.links[0] as usize + self.start + slot];
        for &link in &self.links[1..] {
            best = max.of(best, self.shares[link as usize + self.start + slot]);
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
