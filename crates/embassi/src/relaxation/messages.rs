//! Evaluating subtrees from the leaves up, and the bounds that follow.

use alloc::vec::Vec;
use core::ops::Range;

use embassi_core::Budget;
use fearless_simd::{Simd, dispatch};

use super::kernel::{self, Best, Gains};
use super::model::Model;
use super::prices::Prices;
use super::shuffle::LANES;
use super::subtrees::{Halves, SubtreeId, Subtrees, View};
use super::units::Units;

/// The bytes of gains that are written between two looks at the clock.
const BYTES_PER_CHECK: usize = 1 << 18;

/// The memory for the messages of some subtrees.
#[derive(Default)]
pub(super) struct Messages {
    gains: Vec<u8>,
    stage: Vec<u8>,
    /// What inserting each subtree with its link costs, less the most that it earns without that link.
    costs: Vec<Units>,
    bests: Vec<Best>,
}

/// The messages of some subtrees under some prices.
#[derive(Clone, Copy)]
pub(super) struct Evaluated<'a> {
    pub(super) model: &'a Model,
    pub(super) subtrees: View<'a>,
    pub(super) gains: Gains<'a>,
    pub(super) bests: &'a [Best],
    costs: &'a [Units],
    surplus: Units,
}

impl Messages {
    /// `None` if the budget ran out.
    pub(super) fn evaluate<'a>(
        &'a mut self,
        model: &'a Model,
        prices: &Prices,
        subtrees: &'a Subtrees,
        budget: &Budget,
    ) -> Option<Evaluated<'a>> {
        self.evaluate_sending(model, prices, subtrees, subtrees.len(), budget)
    }

    /// Each subtree's [portion](Evaluated::portion), which takes fewer gains than a join does.
    pub(super) fn portions<'a>(
        &'a mut self,
        model: &'a Model,
        prices: &Prices,
        subtrees: &'a Subtrees,
        budget: &Budget,
    ) -> Option<impl Iterator<Item = Units> + use<'a>> {
        let evaluated =
            self.evaluate_sending(model, prices, subtrees, subtrees.inner_len(), budget)?;
        Some(subtrees.ids().map(move |id| evaluated.portion(id)))
    }

    /// Only the first `senders` get gains.
    fn evaluate_sending<'a>(
        &'a mut self,
        model: &'a Model,
        prices: &Prices,
        subtrees: &'a Subtrees,
        senders: usize,
        budget: &Budget,
    ) -> Option<Evaluated<'a>> {
        let (len, stride, view) = (subtrees.len(), model.layout.stride(), subtrees.view());
        grow(&mut self.gains, senders * stride + 2 * LANES);
        grow(&mut self.stage, model.layout.stage_len());
        grow(&mut self.costs, len);
        grow(&mut self.bests, len);
        let run = BYTES_PER_CHECK.div_ceil(stride.max(LANES));
        for start in (0..len).step_by(run) {
            if start > 0 && budget.is_exhausted() {
                return None;
            }
            let end = len.min(start + run);
            let middle = senders.clamp(start, end);
            dispatch!(model.instructions, simd => {
                self.run::<_, true>(simd, model, prices, view, start..middle);
                self.run::<_, false>(simd, model, prices, view, middle..end);
            });
        }
        Some(Evaluated {
            model,
            subtrees: view,
            gains: Gains {
                bytes: &self.gains,
                stride,
            },
            bests: &self.bests[..len],
            costs: &self.costs[..len],
            surplus: prices.surplus(),
        })
    }

    #[expect(
        clippy::inline_always,
        reason = "it must get the instructions of its caller"
    )]
    #[inline(always)]
    fn run<S: Simd, const SENDS: bool>(
        &mut self,
        simd: S,
        model: &Model,
        prices: &Prices,
        subtrees: View<'_>,
        ids: Range<usize>,
    ) {
        let stride = model.layout.stride();
        let (bytes, stage) = (&mut self.gains[..], &mut self.stage[..]);
        let (costs, bests) = (&mut self.costs[..], &mut self.bests[..]);
        for id in ids {
            let (root, children) = subtrees.get(SubtreeId::new(id));
            let (own, link) = (
                id * stride..(id + 1) * stride,
                model.link.insertion(root.link),
            );
            if root.is_stub() {
                if SENDS {
                    kernel::send_stub(model, root, &mut bytes[own]);
                }
                (costs[id], bests[id]) = (link / 2, Best::default());
                continue;
            }
            let gains = Gains { bytes, stride };
            let best =
                kernel::stage::<S, SENDS>(simd, model, prices, (root, children), gains, stage);
            if SENDS {
                kernel::send(simd, model, root, stage, &mut bytes[own]);
            }
            // Only a damaged index has subtrees large enough to wrap.
            let below = children.iter().map(|child| costs[child.index()]);
            let own = model.vertex.insertion(root.vertex) + link - best.profit;
            (costs[id], bests[id]) = (below.fold(own, Units::wrapping_add), best);
        }
    }
}

/// Stale items do no harm: each is written before it is read, or masked.
fn grow<T: Clone + Default>(items: &mut Vec<T>, len: usize) {
    if items.len() < len {
        *items = alloc::vec![T::default(); len];
    }
}

impl Evaluated<'_> {
    /// What a half adds to the bound of any graph, if the cut link earns all that it could.
    #[inline]
    fn portion(&self, half: SubtreeId) -> Units {
        let (link, profits) = (self.subtrees.root(half).link, &self.model.link);
        let counted_twice = profits.insertion(link) + profits.best(link);
        self.costs[half.index()].wrapping_sub(counted_twice / 2)
    }

    #[inline]
    pub(super) fn is_cut(&self, halves: Halves) -> bool {
        halves.iter().all(|half| half.index() < self.costs.len())
    }

    /// A graph's bound. Above `cutoff` it may be up to a link's profit too low.
    #[inline]
    pub(super) fn bound(&self, halves: Halves, cutoff: Units) -> Units {
        if !self.is_cut(halves) {
            return 0;
        }
        let portions = halves.iter().map(|&half| self.portion(half));
        let rough = portions.fold(self.surplus, Units::wrapping_add);
        if rough > cutoff {
            return rough;
        }
        let link = self.subtrees.root(halves[0]).link;
        rough.wrapping_add(self.model.link.best(link) - self.join(halves).0)
    }

    /// See [`kernel::join`].
    pub(super) fn join(&self, halves: Halves) -> (Units, usize) {
        let first = self.subtrees.root(halves[0]);
        let gains = halves.map(|half| self.gains.of(half));
        dispatch!(self.model.instructions, simd => kernel::join(simd, self.model, first, gains))
    }
}
