//! A case with its brute-force answer, for the laws to compare with.

use embassi_core::{Mapping, Problem, Ticks};

use crate::PairCase;

pub struct Solved<'a> {
    case: &'a PairCase,
    pub problem: Problem<f64>,
    best: Mapping,
    /// The cost of the oracle's mapping.
    pub distance: Ticks,
}

impl<'a> Solved<'a> {
    pub fn new(case: &'a PairCase) -> Result<Self, String> {
        let (problem, best) = (case.problem(), case.best_mapping());
        let distance = problem.pair().cost(&best);
        let solved = Self {
            case,
            problem,
            best,
            distance,
        };
        // The laws compare ticks, which means nothing unless ticks agree with the oracle.
        solved.check_mapping(&solved.best)?;
        Ok(solved)
    }

    /// The most ticks that are certainly a lower bound. Where costs are rounded, another mapping
    /// than the oracle's may be cheaper, by up to a tick for each operation.
    pub fn safe_lower(&self) -> Ticks {
        let graphs = [&self.case.source, &self.case.target];
        let operations: usize = graphs
            .iter()
            .map(|graph| graph.vertex_count() + graph.edge_count())
            .sum();
        let rounded = !self.problem.pair().costs().scale().is_exact();
        self.distance
            .saturating_sub(Ticks::new(2 * u64::from(rounded)) * operations)
    }

    /// Thresholds at, just around and far from the distance.
    pub fn thresholds(&self) -> Vec<Ticks> {
        let distance = self.distance.get();
        let mut thresholds = vec![
            0,
            distance / 2,
            distance.saturating_sub(1),
            distance,
            distance + 1,
            2 * distance,
            u64::MAX,
        ];
        thresholds.sort_unstable();
        thresholds.dedup();
        thresholds.into_iter().map(Ticks::new).collect()
    }

    pub fn check_lower(&self, lower: Ticks) -> Result<(), String> {
        require!(
            lower <= self.distance,
            "the lower bound is {}, but the mapping {:?} costs {}",
            self.show(lower),
            self.best,
            self.show(self.distance)
        );
        Ok(())
    }

    pub fn check_mapping(&self, mapping: &Mapping) -> Result<(), String> {
        let pair = self.problem.pair();
        require!(
            pair.admits(mapping),
            "the mapping {mapping:?} breaks a pin, or was made for graphs of other sizes"
        );
        let (cost, expected) = (
            self.problem.cost(pair.cost(mapping)),
            self.case.cost(mapping),
        );
        require!(
            self.case.costs.agree(cost, expected),
            "the mapping {mapping:?} costs {expected}, but {cost} in ticks"
        );
        Ok(())
    }

    /// Ticks as a cost, with their number too where that differs.
    pub fn show(&self, ticks: Ticks) -> String {
        let cost = self.problem.cost(ticks).to_string();
        if ticks == Ticks::MAX {
            "unbounded".to_owned()
        } else if cost == ticks.to_string() {
            cost
        } else {
            format!("{cost} (ticks: {ticks})")
        }
    }
}
