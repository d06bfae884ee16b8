//! Relaxations. Each gives every free cell a *weight*, such that no solution earns more than the
//! weights of its cells. The heaviest assignment is then a bound.

mod counts;
mod shares;
mod smoothing;

use embassi_core::{Budget, Pair};

use crate::kernels::{Matrix, Precision};
use crate::model::Cell;
use crate::prepared::Instance;
use crate::state::State;
use crate::stop::Stopped;
use counts::Counts;
pub(crate) use shares::{Shares, SharesSnapshot};
pub(crate) use smoothing::Smoother;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Kind {
    #[default]
    Shares,
    Counts,
}

/// The relaxation of the current pair. The other keeps its memory for a later pair.
#[derive(Clone, Default)]
pub(crate) struct Relaxation<P> {
    kind: Kind,
    shares: Shares<P>,
    counts: Counts<P>,
}

impl<P: Precision> Relaxation<P> {
    pub fn forget_source(&mut self) {
        self.counts.forget_source();
    }

    /// Starts on a new root.
    pub fn reset(&mut self, instance: &Instance<P>) {
        self.kind = if instance.link_profits().is_some() {
            Kind::Shares
        } else {
            Kind::Counts
        };
        self.shares.reset();
    }

    /// The multipliers, if this relaxation has any.
    pub fn shares(&self) -> Option<&Shares<P>> {
        (self.kind == Kind::Shares).then_some(&self.shares)
    }

    pub fn shares_mut(&mut self) -> Option<&mut Shares<P>> {
        (self.kind == Kind::Shares).then_some(&mut self.shares)
    }

    /// Writes the weights of the free rows.
    pub fn weigh(
        &mut self,
        pair: &Pair<'_>,
        instance: &Instance<P>,
        state: &State<P>,
        weights: &mut Matrix<P>,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        match self.kind {
            Kind::Shares => self.shares.weigh(instance, state, weights, budget)?,
            Kind::Counts => self.counts.weigh(pair, instance, state, weights),
        }
        Ok(())
    }

    /// Passes the whole profit of the links of a cell that was just fixed to its neighbours.
    pub fn anchor(
        &mut self,
        pair: &Pair<'_>,
        instance: &Instance<P>,
        state: &mut State<P>,
        cell: Cell,
    ) {
        match self.kind {
            Kind::Shares => self.shares.anchor(instance, state, cell),
            Kind::Counts => self.counts.anchor(pair, instance, state, cell),
        }
    }
}
