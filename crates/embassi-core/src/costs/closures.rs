//! Costs computed by closures.

use core::fmt;

use super::{Cost, LabelCosts};

/// Costs given by three closures.
///
/// ```
/// use embassi_core::{FnCosts, LabelCosts};
///
/// let heights = FnCosts::new(|_: &u32| 10, |_| 10, |from, to| from.abs_diff(*to));
/// assert_eq!(heights.relabel(&3, &7), 4);
/// ```
#[derive(Clone, Copy)]
pub struct FnCosts<I, D, R> {
    insert: I,
    delete: D,
    relabel: R,
}

impl<I, D, R> FnCosts<I, D, R> {
    /// Takes the costs of an insertion, a deletion and a relabelling, in that order.
    pub const fn new<L, C: Cost>(insert: I, delete: D, relabel: R) -> Self
    where
        I: Fn(&L) -> C,
        D: Fn(&L) -> C,
        R: Fn(&L, &L) -> C,
    {
        Self {
            insert,
            delete,
            relabel,
        }
    }
}

impl<L, C: Cost, I: Fn(&L) -> C, D: Fn(&L) -> C, R: Fn(&L, &L) -> C> LabelCosts<L>
    for FnCosts<I, D, R>
{
    type Cost = C;

    fn insert(&self, label: &L) -> C {
        (self.insert)(label)
    }

    fn delete(&self, label: &L) -> C {
        (self.delete)(label)
    }

    fn relabel(&self, from: &L, to: &L) -> C {
        (self.relabel)(from, to)
    }
}

impl<I, D, R> fmt::Debug for FnCosts<I, D, R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FnCosts").finish_non_exhaustive()
    }
}
