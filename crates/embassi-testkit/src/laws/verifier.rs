//! The laws of exact solvers.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use embassi_core::{Goal, Limits, Scratch, Ticks, Verifier};

use super::solved::Solved;
use crate::{Cases, Counterexample};

/// Every stop is tried up to this many steps. Later ones thin out, or the work would be quadratic.
const EVERY_STOP_UNTIL: usize = 32;

/// Checks a solver against brute force.
///
/// Each case is asked all three kinds of [`Goal`], at thresholds at, just around and far from the
/// distance, with and without a known lower bound. Every answer must settle its goal, with a true
/// lower bound and a valid mapping. The solver is then cancelled, and stopped after 0, 1, 2, …
/// steps, and what it returns must still be true.
///
/// # Errors
///
/// The smallest case found on which an answer is false or missing.
pub fn check_verifier(
    verifier: &(impl Verifier + ?Sized),
    cases: &Cases,
) -> Result<(), Counterexample> {
    let mut scratch = Scratch::new();
    cases.check_law(|case| {
        let solved = Solved::new(case)?;
        let mut ask = |goal: Goal, stop: Stop| {
            check_answer(verifier, &solved, goal, stop, &mut scratch).map_err(|violation| {
                format!("asked for {}, {violation}", describe(&solved, goal, stop))
            })
        };
        let known = solved.safe_lower();
        for threshold in solved.thresholds() {
            for goal in [
                Goal::distance_within(threshold),
                Goal::any_path_within(threshold),
            ] {
                ask(goal, Stop::Never)?;
                ask(goal.with_lower_bound(known), Stop::Never)?;
            }
        }
        ask(
            Goal::distance().with_lower_bound(Ticks::new(known.get() / 2)),
            Stop::Never,
        )?;
        let just_below = solved.distance.saturating_sub(Ticks::new(1));
        for goal in [
            Goal::distance(),
            Goal::distance_within(just_below),
            Goal::any_path_within(solved.distance),
        ] {
            ask(goal, Stop::Cancelled)?;
            let mut steps = 0;
            while !ask(goal, Stop::After(steps))? {
                steps += if steps < EVERY_STOP_UNTIL {
                    1
                } else {
                    steps / 2
                };
            }
        }
        Ok(())
    })
}

#[derive(Clone, Copy)]
enum Stop {
    Never,
    Cancelled,
    After(usize),
}

/// Checks one answer, and tells whether it settles the goal.
fn check_answer(
    verifier: &(impl Verifier + ?Sized),
    solved: &Solved<'_>,
    goal: Goal,
    stop: Stop,
    scratch: &mut Scratch,
) -> Result<bool, String> {
    let budget = match stop {
        Stop::Never => Limits::none(),
        Stop::Cancelled => Limits::none().with_cancel_flag(Arc::new(AtomicBool::new(true))),
        Stop::After(steps) => Limits::none().with_steps(steps),
    }
    .start();
    let pair = solved.problem.pair();
    let bracket = verifier
        .verify(&pair, goal, &budget, scratch)
        .map_err(|error| format!("it failed: {error}"))?;
    solved.check_lower(bracket.lower_bound())?;
    if let Some(mapping) = bracket.mapping() {
        solved.check_mapping(mapping)?;
        require!(
            bracket.upper_bound() == Some(pair.cost(mapping)),
            "the upper bound is not the cost of {mapping:?}"
        );
    }
    let settled = goal.is_settled_by(&bracket);
    require!(
        settled || budget.is_exhausted(),
        "it gave up with budget left, between {} and {}; the distance is {}",
        solved.show(bracket.lower_bound()),
        solved.show(bracket.upper_bound().unwrap_or(Ticks::MAX)),
        solved.show(solved.distance)
    );
    Ok(settled)
}

fn describe(solved: &Solved<'_>, goal: Goal, stop: Stop) -> String {
    let mut words = vec![
        if goal.needs_optimum() {
            "the distance"
        } else {
            "any path"
        }
        .to_owned(),
    ];
    if goal.threshold() < Ticks::MAX {
        words.push(format!("within {}", solved.show(goal.threshold())));
    }
    if goal.lower_bound() > Ticks::ZERO {
        words.push(format!(
            "given the lower bound {}",
            solved.show(goal.lower_bound())
        ));
    }
    match stop {
        Stop::Never => {}
        Stop::Cancelled => words.push("and cancelled".to_owned()),
        Stop::After(steps) => words.push(format!("and stopped after {steps} steps")),
    }
    words.join(" ")
}
