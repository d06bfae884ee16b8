//! The entries of a cost file, wherever they are listed.

use embassi_core::Table;
use hashbrown::HashSet;

use crate::Label;
use crate::error::quote;

/// The cost of relabelling, as a list or a matrix gives it.
pub struct Pair {
    pub from: Label,
    pub to: Label,
    pub cost: f64,
}

/// Enters each pair both ways, unless the reverse is among the pairs too.
pub fn enter_pairs(table: Table<Label>, pairs: &[Pair]) -> Table<Label> {
    let listed: HashSet<_> = pairs.iter().map(|pair| (&pair.from, &pair.to)).collect();
    pairs.iter().fold(table, |table, Pair { from, to, cost }| {
        if listed.contains(&(to, from)) {
            table.with_relabel(from.clone(), to.clone(), *cost)
        } else {
            table.with_pair(from.clone(), to.clone(), *cost)
        }
    })
}

/// Whole numbers are exact in an `f64` up to about nine times this.
const LARGEST_COST: f64 = 1e15;

/// Parses a cost, or says what is wrong with it. `what` describes the operation.
pub fn parse_cost(text: &str, what: impl FnOnce() -> String) -> Result<f64, String> {
    let fault = match text.parse::<f64>() {
        // The absolute value turns -0 into 0.
        Ok(cost) if (0.0..=LARGEST_COST).contains(&cost) => return Ok(cost.abs()),
        Ok(cost) if cost < 0.0 => "negative",
        Ok(cost) if cost.is_infinite() => "infinite",
        Ok(cost) if cost > 0.0 => "so large that sums of costs could overflow",
        _ => "not a number",
    };
    Err(format!(
        "the cost of {} is {}, which is {fault}",
        what(),
        quote(text)
    ))
}

pub fn relabelling(from: &str, to: &str) -> String {
    format!("relabelling {} to {}", quote(from), quote(to))
}
