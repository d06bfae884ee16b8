//! How much work a node gets before it is branched on.

use core::ops::Range;

use super::Search;

use crate::node::{Bound, Guess, Remains, Stopped};
use crate::profits::Profit;

/// The ascent goes on while this many rounds like the last would refute the node,
const PATIENCE: f32 = 3.0;
/// or while a round eliminates one pair for every so many that it leaves.
const SHRINKAGE: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Effort {
    /// Ascent alone, which settles most candidates of a search.
    Ascent,
    /// A little smoothing too, for the inner nodes of a hard pair.
    Inner,
    /// Smoothing from wide to narrow, for the root of a hard pair.
    Root,
    /// Smoothing until it has all but converged, where the bound itself is wanted.
    Thorough,
}

impl Effort {
    /// The levels to smooth at, and the rounds at each.
    fn smoothing(self) -> (Range<u32>, usize) {
        match self {
            Self::Ascent => (0..0, 0),
            Self::Inner => (3..4, 8),
            Self::Root => (1..4, 8),
            Self::Thorough => (1..8, 40),
        }
    }
}

impl Search<'_> {
    /// Settles the root and takes its bound as the ceiling. Returns whether the pass must go on.
    pub(super) fn settle_root(&mut self, effort: Effort) -> Result<bool, Stopped> {
        if self.settle(effort, true)?.is_none() {
            self.lower_ceiling(Profit::MIN);
        }
        self.report();
        Ok(!self.is_pass_over())
    }

    /// Tightens the node, and returns its bound unless it holds no better solution.
    pub(super) fn settle(
        &mut self,
        effort: Effort,
        is_root: bool,
    ) -> Result<Option<Profit>, Stopped> {
        let Some(mut bound) = self.ascend(is_root)? else {
            return Ok(None);
        };
        let (levels, rounds) = if self.node.has_shares() {
            effort
        } else {
            Effort::Ascent
        }
        .smoothing();
        for level in levels {
            self.node.smooth(level, rounds, self.budget)?;
            let Some(smoothed) = self.ascend(is_root)? else {
                return Ok(None);
            };
            bound = bound.min(smoothed);
        }
        Ok(Some(bound))
    }

    /// Evaluates, eliminates and moves shares, for as long as that promises to refute the node.
    fn ascend(&mut self, is_root: bool) -> Result<Option<Profit>, Stopped> {
        let mut last: Option<(Bound, usize)> = None;
        while let Some(bound) = self.evaluate(is_root)? {
            let target = self.target();
            let Some(mut remains) = self.node.eliminate(target) else {
                break;
            };
            let live = remains.live_pairs;
            let goes_on = last.map_or(self.node.has_shares(), |(last_bound, last_live)| {
                let gains = (last_bound.margin - bound.margin) * PATIENCE > bound.margin;
                gains || live + live / SHRINKAGE < last_live
            });
            // Most candidates fall at the second evaluation, so the first is worth a guess only if it
            // leaves little choice, or the second is dear.
            let is_promising = last.is_some()
                || live <= 2 * self.pair.target().vertex_count()
                || self.node.is_ascent_dear();
            if !goes_on || is_root && is_promising {
                self.check_clock()?;
                self.try_guess(Guess::Assignment);
                if self.node.has_shares() && bound.profit >= self.target() {
                    self.try_guess(Guess::Grown);
                }
                if bound.profit < self.target() || self.is_pass_over() {
                    break;
                }
                if self.target() > target {
                    let Some(fewer) = self.node.eliminate(self.target()) else {
                        break;
                    };
                    remains = fewer;
                }
            }
            self.check_clock()?;
            let Remains {
                free_rows,
                forced_rows,
                ..
            } = remains;
            // Shares that are about to be fixed are not worth moving.
            let is_nearly_forced = 2 * forced_rows > free_rows;
            if !is_nearly_forced {
                self.node.ascend(self.budget)?;
            }
            // A candidate that is likely to fall at its second evaluation is not worth the fixing.
            let waits = goes_on && is_root && last.is_none() && !is_nearly_forced;
            if !waits && !self.node.fix_forced(&self.pair, self.budget)? {
                break;
            }
            self.check_clock()?;
            if !goes_on && forced_rows == 0 {
                return Ok(Some(bound.profit));
            }
            last = Some((bound, live));
        }
        Ok(None)
    }

    /// Bounds the node, unless it holds no solution.
    pub(super) fn evaluate(&mut self, is_root: bool) -> Result<Option<Bound>, Stopped> {
        let bound = self.node.evaluate(self.target(), self.budget)?;
        if is_root {
            self.lower_ceiling(bound.profit);
        }
        Ok((bound.profit >= self.target() && !self.is_pass_over()).then_some(bound))
    }
}
