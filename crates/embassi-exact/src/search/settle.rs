//! How much work a node gets before it is branched on.

use super::Search;
use crate::evaluation::{Evaluated, Reduced};
use crate::kernels::Precision;
use crate::model::Scope;
use crate::model::profits::Profit;
use crate::node::Heuristic;
use crate::stop::Stopped;
use crate::tuning::effort::{INNER, PATIENCE, ROOT, SHRINKAGE, Schedule, THOROUGH};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Effort {
    /// Ascent alone, which settles most candidates of a search.
    Ascent,
    /// A little smoothing too, for the inner nodes of a hard pair.
    Inner,
    /// Smoothing from soft to hard, for the root of a hard pair.
    Root,
    /// Smoothing until it has all but converged, where the bound itself is wanted.
    Thorough,
}

impl Effort {
    fn smoothing(self) -> Option<Schedule> {
        match self {
            Self::Ascent => None,
            Self::Inner => Some(INNER),
            Self::Root => Some(ROOT),
            Self::Thorough => Some(THOROUGH),
        }
    }
}

/// Whether a node's bound holds for the whole pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Root,
    Inner,
}

/// A node that may hold a solution, and is ready to be branched on.
pub(super) struct Settled {
    /// The lowest of its bounds.
    pub bound: Profit,
    pub reduced: Reduced,
}

/// What a round of ascent left.
#[derive(Clone, Copy)]
struct Round {
    excess: f32,
    live_cells: usize,
}

impl Round {
    /// Whether more rounds promise to refute the node, or to shrink it.
    fn is_progress_on(self, last: Self) -> bool {
        (last.excess - self.excess) * PATIENCE > self.excess
            || self.live_cells + self.live_cells / SHRINKAGE < last.live_cells
    }
}

impl<P: Precision> Search<'_, P> {
    /// Settles the root and takes its bound as the dual bound. Returns whether the pass must go on.
    pub(super) fn settle_root(&mut self, effort: Effort) -> Result<bool, Stopped> {
        if self.settle(effort, Place::Root)?.is_none() {
            self.known.exhaust();
        }
        self.report();
        Ok(!self.known.is_pass_over())
    }

    /// Tightens the node. Returns `None` if it holds no solution.
    pub(super) fn settle(
        &mut self,
        effort: Effort,
        place: Place,
    ) -> Result<Option<Settled>, Stopped> {
        let Some(mut reduced) = self.ascend(place)? else {
            return Ok(None);
        };
        let mut bound = reduced.evaluated.bound;
        if self.node.has_program() {
            let Some(tighter) = self.tighten(place)? else {
                return Ok(None);
            };
            return Ok(self.ascend(place)?.map(|reduced| Settled {
                bound: bound.min(tighter).min(reduced.evaluated.bound),
                reduced,
            }));
        }
        if let Some(Schedule { levels, rounds }) =
            effort.smoothing().filter(|_| self.node.can_ascend())
        {
            for level in levels {
                self.node.smooth(reduced, level, rounds, self.budget)?;
                let Some(smoothed) = self.ascend(place)? else {
                    return Ok(None);
                };
                (bound, reduced) = (bound.min(smoothed.evaluated.bound), smoothed);
            }
        }
        Ok(Some(Settled { bound, reduced }))
    }

    /// Evaluates, eliminates and moves shares, for as long as that promises to refute the node.
    fn ascend(&mut self, place: Place) -> Result<Option<Reduced>, Stopped> {
        let mut last = None;
        while let Some(evaluated) = self.evaluate(place)? {
            let Some(mut reduced) = self.node.eliminate(evaluated, self.known.cutoff()) else {
                break;
            };
            let round = Round {
                excess: reduced.evaluated.excess,
                live_cells: reduced.live_cells,
            };
            let goes_on = last.map_or(self.node.can_ascend(), |last| round.is_progress_on(last));
            // Most candidates fall at the second evaluation, so the first is worth a guess only if it
            // leaves little choice, or the second is dear.
            let is_promising = last.is_some()
                || round.live_cells <= 2 * self.pair.target().vertex_count()
                || self.node.is_ascent_dear();
            if !goes_on || place == Place::Root && is_promising {
                let Some(fewer) = self.guess(reduced)? else {
                    break;
                };
                reduced = fewer;
            }
            self.check_clock()?;
            // Shares that are about to be fixed are not worth moving.
            let is_nearly_forced = 2 * reduced.forced_rows > reduced.free_rows;
            if !is_nearly_forced {
                self.node.ascend(&reduced, self.budget)?;
            }
            // A candidate that is likely to fall at its second evaluation is not worth the fixing.
            let waits = goes_on && place == Place::Root && last.is_none() && !is_nearly_forced;
            if !waits && !self.node.fix_forced(&self.pair, &reduced, self.budget)? {
                break;
            }
            self.check_clock()?;
            if !goes_on && reduced.forced_rows == 0 {
                return Ok(Some(reduced));
            }
            last = Some(round);
        }
        Ok(None)
    }

    /// Runs the cheap heuristics, and eliminates again if they raise the cutoff. Returns `None` if
    /// that leaves the node no solution.
    fn guess(&mut self, reduced: Reduced) -> Result<Option<Reduced>, Stopped> {
        if self.node.scope() == Scope::Every {
            return Ok(Some(reduced));
        }
        let (before, bound) = (self.known.cutoff(), reduced.evaluated.bound);
        self.check_clock()?;
        self.try_heuristic(Heuristic::Assignment);
        if self.node.can_ascend() && bound >= self.known.cutoff() {
            self.try_heuristic(Heuristic::Growth(&reduced));
        }
        let cutoff = self.known.cutoff();
        Ok(if bound < cutoff || self.known.is_pass_over() {
            None
        } else if cutoff > before {
            self.node.eliminate(reduced.evaluated, cutoff)
        } else {
            Some(reduced)
        })
    }

    /// Bounds the node, unless it holds no solution.
    pub(super) fn evaluate(&mut self, place: Place) -> Result<Option<Evaluated>, Stopped> {
        let evaluated = self
            .node
            .evaluate(&self.pair, self.known.cutoff(), self.budget)?;
        if place == Place::Root {
            self.known.tighten(evaluated.bound);
        }
        Ok(
            (evaluated.bound >= self.known.cutoff() && !self.known.is_pass_over())
                .then_some(evaluated),
        )
    }
}
