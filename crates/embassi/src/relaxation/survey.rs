//! A bound for every graph of the database, which takes the place of the index far from the query.

use alloc::vec::Vec;

use embassi_core::Ticks;

use super::sieve::Rank;
use super::subtrees::{Halves, SubtreeId};
use super::units::{Rate, Units};
use crate::GraphId;

/// The bound of a graph that has been handed out.
const TAKEN: i16 = i16::MAX;
/// Two portions of up to this size add up to less than that.
const WIDEST: i16 = TAKEN / 2;
/// The graphs whose least bound is kept, so that a scan can skip them together.
const RUN: usize = 32;

pub(crate) struct Survey {
    /// By id, in units.
    bounds: Vec<i16>,
    /// For each run, at most its least bound.
    least: Vec<i16>,
    rate: Rate,
}

impl Survey {
    /// A graph's bound is `surplus` and the portions of its halves.
    pub(super) fn new(
        graphs: &[Halves],
        portions: impl Iterator<Item = Units>,
        surplus: Units,
        rate: Rate,
    ) -> Self {
        // Portions of half the size stay in the cache. Lowering one keeps the bound, and one that is
        // raised to `-WIDEST` leaves a sum that proves nothing.
        let narrow = |portion: Units| {
            let portion = portion.saturating_add(surplus.div_euclid(2));
            portion.clamp((-WIDEST).into(), WIDEST.into()) as i16
        };
        let portions: Vec<_> = portions.map(narrow).collect();
        let portion = |half: SubtreeId| portions.get(half.index()).copied().unwrap_or(-WIDEST);
        let bound = |&[one, other]: &Halves| (portion(one) + portion(other)).max(0);
        let bounds: Vec<_> = graphs.iter().map(bound).collect();
        Self {
            least: bounds.chunks(RUN).map(least).collect(),
            bounds,
            rate,
        }
    }

    /// Leaves out a graph that is known already.
    pub(crate) fn skip(&mut self, id: GraphId) {
        if let Some(bound) = self.bounds.get_mut(id.index()) {
            *bound = TAKEN;
        }
    }

    /// No graph still to come has a lower bound than this. `None` once there is none.
    pub(crate) fn floor(&self) -> Option<Ticks> {
        let floor = least(&self.least);
        (floor < TAKEN).then(|| self.rate.ticks(floor.into()))
    }

    /// Hands out each id whose bound is within `level`, removed ones too.
    pub(crate) fn take_within(&mut self, level: Ticks, mut visit: impl FnMut(GraphId, Rank)) {
        let cutoff = self.rate.within(level).min(Units::from(TAKEN) - 1) as i16;
        let runs = self.bounds.chunks_mut(RUN).zip(&mut self.least).enumerate();
        for (run, (bounds, own_least)) in runs.filter(|(_, (_, least))| **least <= cutoff) {
            for (index, bound) in (run * RUN..).zip(&mut *bounds) {
                if *bound <= cutoff {
                    visit(GraphId::new(index), Rank((*bound).into()));
                    *bound = TAKEN;
                }
            }
            *own_least = least(bounds);
        }
    }
}

fn least(bounds: &[i16]) -> i16 {
    bounds.iter().copied().fold(TAKEN, i16::min)
}
