//! The laws of lower and upper bounds.

use embassi_core::{LowerBound, Scratch, UpperBound};

use super::solved::Solved;
use crate::{Cases, Counterexample, check_edit_path};

/// Checks that a bound never exceeds the distance, with no cutoff and with cutoffs around it.
///
/// One [`Scratch`] serves all cases, as in a search, so what a call leaves behind is tested too.
///
/// # Errors
///
/// The smallest case found on which the bound is too high or panics.
pub fn check_lower_bound(
    bound: &(impl LowerBound + ?Sized),
    cases: &Cases,
) -> Result<(), Counterexample> {
    let mut scratch = Scratch::new();
    cases.check_law(|case| {
        let solved = Solved::new(case)?;
        let pair = solved.problem.pair();
        solved.check_lower(bound.lower_bound(&pair, &mut scratch))?;
        solved.thresholds().into_iter().try_for_each(|cutoff| {
            let lower = bound.lower_bound_with_cutoff(&pair, cutoff, &mut scratch);
            solved
                .check_lower(lower)
                .map_err(|violation| format!("with cutoff {}, {violation}", solved.show(cutoff)))
        })
    })
}

/// Checks that a heuristic's mapping fits the graphs and holds the pins, and that its edit path
/// yields the target at the cost reported. Such a path cannot cost less than the distance.
///
/// # Errors
///
/// The smallest case found on which the mapping is invalid or the heuristic panics.
pub fn check_upper_bound(
    bound: &(impl UpperBound + ?Sized),
    cases: &Cases,
) -> Result<(), Counterexample> {
    let mut scratch = Scratch::new();
    cases.check_law(|case| {
        let solved = Solved::new(case)?;
        let mapping = bound.mapping(&solved.problem.pair(), &mut scratch);
        solved.check_mapping(&mapping)?;
        let path = solved
            .problem
            .edit_path(&mapping)
            .map_err(|error| error.to_string())?;
        check_edit_path(&case.source, &case.target, &case.costs, &path)
            .map_err(|failure| failure.violation().to_owned())
    })
}
