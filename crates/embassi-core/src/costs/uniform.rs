//! Costs that depend only on whether two labels are equal.

use super::{Cost, LabelCosts};

/// One cost for any insertion, one for any deletion, and one for any change of label.
///
/// ```
/// use embassi_core::{LabelCosts, Uniform};
///
/// let atoms = Uniform::new(2, 3);
/// assert_eq!((atoms.insert(&"C"), atoms.relabel(&"C", &"N"), atoms.relabel(&"C", &"C")), (2, 3, 0));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Uniform<C = u32> {
    insert: C,
    delete: C,
    relabel: C,
}

impl<C: Cost> Uniform<C> {
    /// Insertion and deletion at one cost. Keeping a label is free.
    pub const fn new(insert_or_delete: C, relabel: C) -> Self {
        Self::asymmetric(insert_or_delete, insert_or_delete, relabel)
    }

    /// Insertion and deletion at different costs. Keeping a label is free.
    pub const fn asymmetric(insert: C, delete: C, relabel: C) -> Self {
        Self {
            insert,
            delete,
            relabel,
        }
    }
}

impl<L: PartialEq, C: Cost> LabelCosts<L> for Uniform<C> {
    type Cost = C;

    fn insert(&self, _: &L) -> C {
        self.insert
    }

    fn delete(&self, _: &L) -> C {
        self.delete
    }

    fn is_uniform(&self) -> bool {
        true
    }

    fn relabel(&self, from: &L, to: &L) -> C {
        if from == to {
            C::default()
        } else {
            self.relabel
        }
    }
}
