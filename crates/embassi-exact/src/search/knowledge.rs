//! What is proven about a pair, in profits: the best mapping, and how much better one could be.

use embassi_core::{Bracket, Budget, Goal, Mapping, Pair, Ticks};

use crate::model::profits::Profit;
use crate::model::totals::Totals;

/// A threshold past this is no threshold. It keeps cutoffs far from overflow.
const FARTHEST: u64 = 1 << 56;

/// What one thread knows of a pair.
#[derive(Clone, Debug)]
pub(super) struct Knowledge {
    /// The cost from which profits are counted.
    baseline: Profit,
    /// Whether the distance is wanted however large it is.
    is_reported: bool,
    incumbent: Option<(Profit, Mapping)>,
    /// What a mapping must earn to be within the threshold, and better than the incumbent.
    wanted: Profit,
    /// No mapping earns more.
    dual_bound: Profit,
    /// The dual bound that the caller handed over.
    given: Profit,
    /// A mapping that earns this much ends the search.
    enough: Profit,
    /// A cutoff above what is wanted, in a pass that looks only for very good mappings.
    aim: Option<Profit>,
    /// What a best mapping earns is a multiple of this, and one of the totals.
    grain: Profit,
    totals: Totals,
}

impl Knowledge {
    pub fn new(goal: Goal, baseline: Profit) -> Self {
        let profit = |ticks: Ticks| baseline - ticks.get().min(FARTHEST) as Profit;
        let (wanted, dual_bound) = (profit(goal.threshold()), profit(goal.lower_bound()));
        Self {
            baseline,
            is_reported: goal.threshold() == Ticks::MAX,
            incumbent: None,
            wanted,
            dual_bound,
            given: dual_bound,
            enough: if goal.needs_optimum() {
                dual_bound
            } else {
                wanted
            },
            aim: None,
            grain: 1,
            totals: Totals::default(),
        }
    }

    pub fn dual_bound(&self) -> Profit {
        self.dual_bound
    }

    /// How far the dual bound must fall to end the search.
    pub fn gap(&self) -> Profit {
        self.dual_bound - self.wanted
    }

    /// What a mapping must earn in the current pass.
    pub fn cutoff(&self) -> Profit {
        let least = self.wanted.max(self.aim.unwrap_or(Profit::MIN));
        self.totals.round_up(if self.grain == 1 {
            least
        } else {
            -self.multiple_below(-least)
        })
    }

    fn multiple_below(&self, profit: Profit) -> Profit {
        profit - profit.rem_euclid(self.grain)
    }

    pub fn incumbent(&self) -> Option<&Mapping> {
        self.incumbent.as_ref().map(|best| &best.1)
    }

    /// Rounds bounds and cutoffs to multiples of `grain` from now on.
    pub fn round_to(&mut self, grain: Profit) {
        self.grain = grain;
    }

    /// Sets the aim of the next pass, and returns that of the last.
    pub fn replace_aim(&mut self, aim: Option<Profit>) -> Option<Profit> {
        core::mem::replace(&mut self.aim, aim)
    }

    /// Lists the totals that are still in question, to round bounds and cutoffs to them.
    pub fn list_totals(&mut self, pair: &Pair<'_>) {
        self.totals =
            Totals::list(pair, self.wanted..=self.dual_bound, self.grain).unwrap_or_default();
    }

    pub fn is_done(&self) -> bool {
        self.dual_bound < self.wanted
            || self
                .incumbent
                .as_ref()
                .is_some_and(|best| best.0 >= self.enough)
    }

    pub fn is_pass_over(&self) -> bool {
        self.aim.is_some_and(|aim| self.dual_bound < aim) || self.is_done()
    }

    /// Records that no solution, for the current cutoff, earns more than `bound`.
    pub fn tighten(&mut self, bound: Profit) {
        // A search that has enough drops its open nodes, so their absence proves nothing.
        if !self.is_done() {
            let most = bound.max(self.cutoff() - 1);
            let most = self.totals.round_down(if self.grain == 1 {
                most
            } else {
                self.multiple_below(most)
            });
            // A guess need not be among the listed totals, but no dual bound is below one.
            self.dual_bound = self.dual_bound.min(most.max(self.wanted - 1));
        }
    }

    /// Records that there is no solution for the current cutoff.
    pub fn exhaust(&mut self) {
        self.tighten(Profit::MIN);
        debug_assert!(self.is_pass_over(), "rounding kept the gap open");
    }

    /// Keeps a mapping if it is wanted.
    pub fn offer(&mut self, profit: Profit, mapping: impl FnOnce() -> Mapping) {
        if profit >= self.wanted {
            (self.incumbent, self.wanted) = (Some((profit, mapping())), profit + 1);
        }
    }

    /// Takes another thread's incumbent and dual bound, where they are better.
    pub fn learn(&mut self, other: &Self) {
        if let Some((profit, mapping)) = &other.incumbent {
            self.offer(*profit, || mapping.clone());
        }
        self.dual_bound = self.dual_bound.min(other.dual_bound);
    }

    /// Tells the observer the bounds of a distance. Those of a threshold test are a database's affair.
    pub fn report(&self, pair: &Pair<'_>, budget: &Budget) {
        if self.is_reported {
            let cost = |profit| pair.costs().scale().cost::<f64>(self.ticks(profit));
            budget.report(
                cost(self.dual_bound),
                self.incumbent.as_ref().map(|best| cost(best.0)),
            );
        }
    }

    pub fn into_bracket(mut self, pair: &Pair<'_>) -> Bracket {
        let bracket = Bracket::new(self.ticks(self.dual_bound));
        let Some((profit, mapping)) = self.incumbent.take() else {
            return bracket;
        };
        let bracket = bracket.with_mapping(pair, mapping);
        debug_assert_eq!(
            bracket.upper_bound(),
            Some(self.ticks(profit)),
            "a guess was miscounted"
        );
        // A caller's false lower bound is for the caller to find, by `Bracket::check`.
        debug_assert!(
            profit <= self.dual_bound || self.dual_bound == self.given,
            "a mapping beats the dual bound"
        );
        bracket
    }

    /// What a mapping of this cost earns.
    pub fn profit(&self, cost: Ticks) -> Profit {
        self.baseline - cost.get() as Profit
    }

    fn ticks(&self, profit: Profit) -> Ticks {
        Ticks::new((self.baseline - profit).max(0) as u64)
    }
}

#[cfg(test)]
mod tests {
    use embassi_core::{Costs, Graph, Problem, Uniform};

    use super::*;

    #[test]
    fn an_exhausted_search_is_done_whatever_the_grain_and_the_totals() {
        let edges = (1..12).map(|to| (to - 1, to, ()));
        let chain = Graph::undirected_from((0..12).map(|at| at % 2), edges).unwrap();
        // No best mapping relabels, so the grain is 20 although some totals are odd.
        let costs = Costs::new(Uniform::new(100, 1301), Uniform::new(130, 0));
        let problem = Problem::new(&chain, &chain, &costs).unwrap();
        for threshold in 0..5000 {
            let mut known = Knowledge::new(Goal::distance_within(Ticks::new(threshold)), 5260);
            known.round_to(20);
            known.list_totals(&problem.pair());
            known.exhaust();
            assert!(known.is_done(), "{threshold}");
        }
    }
}
