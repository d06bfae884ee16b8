//! Running out of budget.

use embassi_core::Budget;

/// The budget ran out. The node must not be used again before it is loaded or restored.
#[derive(Clone, Copy, Debug)]
pub struct Stopped;

impl Stopped {
    /// Looks at the clock. On large graphs each part of a step is long enough to overrun a deadline.
    #[inline]
    pub(crate) fn check(budget: &Budget) -> Result<(), Self> {
        if budget.is_exhausted() {
            Err(Self)
        } else {
            Ok(())
        }
    }

    /// Takes one step of the budget.
    #[inline]
    pub(crate) fn step(budget: &Budget) -> Result<(), Self> {
        if budget.step() { Ok(()) } else { Err(Self) }
    }
}
