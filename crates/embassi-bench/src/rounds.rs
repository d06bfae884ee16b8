//! Repeating what is short enough to be noisy.

use std::time::{Duration, Instant};

use anyhow::Result;

/// A measurement that has taken this long in all is not repeated.
const PATIENCE: Duration = Duration::from_secs(3);

/// The results of one measurement. Several of these can take turns, so that a slow spell of the
/// machine falls on all of them.
pub struct Rounds<T> {
    results: Vec<T>,
    spent: Duration,
}

impl<T> Rounds<T> {
    pub fn first(measure: impl FnOnce() -> Result<T>) -> Result<Self> {
        let mut rounds = Self {
            results: Vec::new(),
            spent: Duration::ZERO,
        };
        rounds.again(measure)?;
        Ok(rounds)
    }

    pub fn repeat(count: u8, mut measure: impl FnMut() -> Result<T>) -> Result<Self> {
        let mut rounds = Self::first(&mut measure)?;
        (1..count).try_for_each(|_| rounds.again(&mut measure))?;
        Ok(rounds)
    }

    /// Two measurements, in turns.
    pub fn alternate<U>(
        count: u8,
        mut a: impl FnMut() -> Result<T>,
        mut b: impl FnMut() -> Result<U>,
    ) -> Result<(Self, Rounds<U>)> {
        let mut both = (Self::first(&mut a)?, Rounds::first(&mut b)?);
        for _ in 1..count {
            both.0.again(&mut a)?;
            both.1.again(&mut b)?;
        }
        Ok(both)
    }

    fn again(&mut self, measure: impl FnOnce() -> Result<T>) -> Result<()> {
        if self.spent < PATIENCE {
            let start = Instant::now();
            self.results.push(measure()?);
            self.spent += start.elapsed();
        }
        Ok(())
    }

    pub fn median(mut self, seconds: impl Fn(&T) -> f64) -> T {
        self.results
            .sort_by(|a, b| seconds(a).total_cmp(&seconds(b)));
        self.results.swap_remove(self.results.len() / 2)
    }
}
