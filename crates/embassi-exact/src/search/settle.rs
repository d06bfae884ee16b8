//! How much work a node gets before it is branched on.

use super::Search;
use crate::knob;
use crate::node::{Bound, Elimination, Guess, Stopped};
use crate::profits::Profit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Ascent alone, which settles most candidates of a search.
    Ascent,
    /// A little smoothing too, for the inner nodes of a hard pair.
    Inner,
    /// Smoothing from wide to narrow.
    Root,
}

impl Search<'_> {
    /// Settles the root and takes its bound as the ceiling. Returns whether the search must go on.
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
        let (levels, rounds) = match effort {
            _ if !self.node.has_shares() => (0..0, 0),
            Effort::Ascent => (0..0, 0),
            Effort::Inner => (knob(11, 3)..knob(12, 4), knob(13, 8)),
            Effort::Root => (knob(14, 1)..knob(15, 4), knob(16, 8)),
        };
        let mut bound = Profit::MAX;
        if levels.is_empty() || effort == Effort::Inner && knob(29, 1) > 0 {
            let Some(first) = self.ascend(is_root)? else {
                return Ok(None);
            };
            bound = first;
        }
        for level in levels {
            self.node
                .smooth(level as u32, rounds as usize, self.budget)?;
            let Some(smoothed) = self.ascend(is_root)? else {
                return Ok(None);
            };
            bound = bound.min(smoothed);
        }
        Ok(Some(bound))
    }

    /// Evaluates, eliminates and moves shares, for as long as that promises to refute the node.
    fn ascend(&mut self, is_root: bool) -> Result<Option<Profit>, Stopped> {
        let (mut last_margin, mut last_live) = (f32::INFINITY, usize::MAX);
        for round in 0.. {
            let Some(bound) = self.evaluate(is_root)? else {
                break;
            };
            let Elimination::Live(live) = self.node.eliminate(self.target()) else {
                break;
            };
            let gains = (last_margin - bound.margin) * knob(17, 3) as f32 > bound.margin;
            let shrinks = live + live / (knob(18, 6) as usize) < last_live;
            let goes_on = gains && self.node.has_shares() || shrinks && round > 0;
            if !goes_on || is_root && round >= knob(27, 1) {
                let seed = if self.node.trail().is_empty() {
                    self.node.choose()
                } else {
                    None
                };
                self.try_guess(Guess::Grown(seed));
                if knob(28, 1) > 0 {
                    self.try_guess(Guess::Assignment);
                }
                if bound.profit < self.target() || self.is_pass_over() {
                    break;
                }
            }
            self.node.ascend();
            let Some(forced) = self.node.fix_forced(&self.pair) else {
                break;
            };
            if !goes_on && forced == 0 {
                return Ok(Some(bound.profit));
            }
            (last_margin, last_live) = (bound.margin, live);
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

    pub(super) fn try_guess(&mut self, method: Guess) {
        let profit = self.node.guess(&self.pair, method);
        self.offer(profit);
    }

    /// Keeps the node's last guess if it beats the incumbent.
    pub(super) fn offer(&mut self, profit: Profit) {
        if profit >= self.incumbent.target {
            self.incumbent.best = Some((profit, self.node.mapping()));
            self.incumbent.target = profit + 1;
        }
    }
}
