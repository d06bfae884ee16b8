//! Costs listed label by label.

use alloc::collections::BTreeMap;

use super::{Cost, LabelCosts, Uniform};
use crate::LabelType;
use crate::coded::{Alphabet, LabelId};

/// Costs listed for some labels and pairs of labels, with [`Uniform`] costs for the rest.
///
/// A later entry replaces an earlier one.
///
/// ```
/// use embassi_core::{LabelCosts, Table, Uniform};
///
/// let atoms = Table::new(Uniform::new(2, 4))
///     .with_delete("H", 1)
///     .with_pair("Cl", "Br", 1)
///     .with_relabel("N", "O", 3);
/// assert_eq!(atoms.relabel(&"Br", &"Cl"), 1);
/// assert_eq!((atoms.relabel(&"N", &"O"), atoms.relabel(&"O", &"N")), (3, 4));
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(bound(
        deserialize = "L: LabelType + serde::Deserialize<'de>, C: serde::Deserialize<'de>"
    ))
)]
pub struct Table<L, C = f64> {
    otherwise: Uniform<C>,
    labels: Alphabet<L>,
    insert: BTreeMap<LabelId, C>,
    delete: BTreeMap<LabelId, C>,
    relabel: BTreeMap<LabelId, BTreeMap<LabelId, C>>,
}

impl<L: LabelType, C: Cost> Table<L, C> {
    /// A table with no entries.
    pub fn new(otherwise: Uniform<C>) -> Self {
        Self {
            otherwise,
            labels: Alphabet::default(),
            insert: BTreeMap::new(),
            delete: BTreeMap::new(),
            relabel: BTreeMap::new(),
        }
    }

    /// Sets the cost of inserting one label.
    #[must_use]
    pub fn with_insert(mut self, label: L, cost: C) -> Self {
        self.insert.insert(self.labels.intern_owned(label), cost);
        self
    }

    /// Sets the cost of deleting one label.
    #[must_use]
    pub fn with_delete(mut self, label: L, cost: C) -> Self {
        self.delete.insert(self.labels.intern_owned(label), cost);
        self
    }

    /// Sets the cost of relabelling in one direction. The labels may be equal.
    #[must_use]
    pub fn with_relabel(mut self, from: L, to: L, cost: C) -> Self {
        let (from, to) = (self.labels.intern_owned(from), self.labels.intern_owned(to));
        self.relabel.entry(from).or_default().insert(to, cost);
        self
    }

    /// Sets the cost of relabelling in both directions.
    #[must_use]
    pub fn with_pair(self, one: L, other: L, cost: C) -> Self {
        self.with_relabel(one.clone(), other.clone(), cost)
            .with_relabel(other, one, cost)
    }

    /// The labels that some entry names, in order of first mention.
    pub fn labels(&self) -> &[L] {
        self.labels.labels()
    }

    /// The costs of whatever has no entry.
    pub fn otherwise(&self) -> Uniform<C> {
        self.otherwise
    }

    /// The cost of a relabelling, if an entry gives it.
    #[doc(hidden)]
    pub fn listed_relabel(&self, from: &L, to: &L) -> Option<C> {
        self.entry(self.entry(&self.relabel, from)?, to).copied()
    }

    fn entry<'a, T>(&self, entries: &'a BTreeMap<LabelId, T>, label: &L) -> Option<&'a T> {
        if entries.is_empty() {
            return None;
        }
        entries.get(&self.labels.find(label)?)
    }
}

impl<L: LabelType, C: Cost> LabelCosts<L> for Table<L, C> {
    type Cost = C;

    fn insert(&self, label: &L) -> C {
        self.entry(&self.insert, label)
            .map_or_else(|| self.otherwise.insert(label), |cost| *cost)
    }

    fn delete(&self, label: &L) -> C {
        self.entry(&self.delete, label)
            .map_or_else(|| self.otherwise.delete(label), |cost| *cost)
    }

    fn is_uniform(&self) -> bool {
        self.labels().is_empty()
    }

    fn relabel(&self, from: &L, to: &L) -> C {
        self.listed_relabel(from, to)
            .unwrap_or_else(|| self.otherwise.relabel(from, to))
    }
}
