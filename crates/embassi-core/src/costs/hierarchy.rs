//! Costs from nested groups of labels.

use alloc::vec::Vec;

use super::{Cost, LabelCosts, Uniform};
use crate::LabelType;
use crate::coded::Alphabet;

/// Relabelling costs from groups of similar labels.
///
/// Changing a label costs as much as the cheapest group that holds both labels. [`Uniform`] costs
/// cover labels that share no group, and insertion and deletion. Nested groups, with the inner ones
/// cheaper, make an ultrametric, and the label bound's tree is then this very hierarchy.
///
/// ```
/// use embassi_core::{Hierarchy, LabelCosts, Uniform};
///
/// let atoms = Hierarchy::new(Uniform::new(2, 4))
///     .with_group(["F", "Cl", "Br", "I"], 2)
///     .with_group(["Cl", "Br"], 1);
/// assert_eq!(atoms.relabel(&"Cl", &"Br"), 1);
/// assert_eq!(atoms.relabel(&"Cl", &"F"), 2);
/// assert_eq!(atoms.relabel(&"Cl", &"C"), 4);
/// ```
#[derive(Clone, Debug)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(bound(
        deserialize = "L: LabelType + serde::Deserialize<'de>, C: serde::Deserialize<'de>"
    ))
)]
pub struct Hierarchy<L, C = f64> {
    otherwise: Uniform<C>,
    groups: Vec<Group<L, C>>,
}

#[derive(Clone, Debug)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(bound(
        deserialize = "L: LabelType + serde::Deserialize<'de>, C: serde::Deserialize<'de>"
    ))
)]
struct Group<L, C> {
    labels: Alphabet<L>,
    cost: C,
}

impl<L: LabelType, C: Cost> Hierarchy<L, C> {
    /// A hierarchy with no groups.
    pub const fn new(otherwise: Uniform<C>) -> Self {
        Self {
            otherwise,
            groups: Vec::new(),
        }
    }

    /// Adds a group whose labels turn into one another at `cost`.
    #[must_use]
    pub fn with_group(mut self, labels: impl IntoIterator<Item = L>, cost: C) -> Self {
        self.groups.push(Group {
            labels: labels.into_iter().collect(),
            cost,
        });
        self
    }
}

impl<L: LabelType, C: Cost> LabelCosts<L> for Hierarchy<L, C> {
    type Cost = C;

    fn insert(&self, label: &L) -> C {
        self.otherwise.insert(label)
    }

    fn delete(&self, label: &L) -> C {
        self.otherwise.delete(label)
    }

    fn relabel(&self, from: &L, to: &L) -> C {
        let holds_both = |group: &&Group<L, C>| {
            from != to && group.labels.find(from).is_some() && group.labels.find(to).is_some()
        };
        // A NaN wins, so that it is reported instead of hidden.
        let cheaper = |one: C, other: C| {
            if other < one || other.to_f64().is_nan() {
                other
            } else {
                one
            }
        };
        let cheapest = self
            .groups
            .iter()
            .filter(holds_both)
            .map(|group| group.cost)
            .reduce(cheaper);
        cheapest.unwrap_or_else(|| self.otherwise.relabel(from, to))
    }
}
