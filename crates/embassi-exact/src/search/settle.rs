//! How much work a node gets before it is branched on.

use super::Search;
use crate::knob;
use crate::node::{Bound, Elimination, Stopped};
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
        Ok(!self.is_done())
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
            Effort::Inner => (knob(11, 2)..knob(12, 4), knob(13, 6)),
            Effort::Root => (knob(14, 0)..knob(15, 5), knob(16, 10)),
        };
        let Some(mut bound) = self.ascend(is_root)? else {
            return Ok(None);
        };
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
        loop {
            let Some(bound) = self.evaluate(is_root)? else {
                return Ok(None);
            };
            let Elimination::Live(live) = self.node.eliminate(self.incumbent.target) else {
                return Ok(None);
            };
            self.node.ascend();
            let Some(forced) = self.node.fix_forced(&self.pair) else {
                return Ok(None);
            };
            let gains = (last_margin - bound.margin) * knob(17, 4) as f32 > bound.margin;
            let shrinks = live + live / (knob(18, 8) as usize) < last_live;
            if !(gains && self.node.has_shares()
                || shrinks && last_live != usize::MAX
                || forced > 0)
            {
                return Ok(Some(bound.profit));
            }
            (last_margin, last_live) = (bound.margin, live);
        }
    }

    /// Bounds the node and tries its assignment as a mapping.
    fn evaluate(&mut self, is_root: bool) -> Result<Option<Bound>, Stopped> {
        let bound = self.node.evaluate(self.incumbent.target, self.budget)?;
        if is_root {
            self.lower_ceiling(bound.profit);
        }
        if bound.profit < self.incumbent.target {
            return Ok(None);
        }
        self.try_assignment();
        Ok((bound.profit >= self.incumbent.target && !self.is_done()).then_some(bound))
    }

    pub(super) fn try_assignment(&mut self) {
        let profit = self.node.score(&self.pair);
        if profit >= self.incumbent.target {
            self.incumbent.best = Some((profit, self.node.mapping()));
            self.incumbent.target = profit + 1;
        }
    }
}
