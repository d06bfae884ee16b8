//! Problems that are edit distances under other names.

use super::{Costs, EditCosts, LabelCosts, Uniform};

/// Atoms come and go for free, and change their element for more than all their bonds could earn.
const ATOMS: Uniform<f64> = Uniform::new(0.0, 100_000.0);

/// The distance of the maximum common edge subgraph (MCES), as mass spectrometry uses it.
///
/// Only equal elements match, and atoms are otherwise free. An unmatched bond costs its weight, and
/// a matched one the difference. Edge labels are those of [`BONDS`](Self::BONDS); any other is an
/// [`Error::InvalidCost`](crate::Error::InvalidCost).
///
/// ```
/// use embassi_core::{EditCosts, Mces};
///
/// assert_eq!(EditCosts::<&str, _>::relabel_edge(&Mces, &"ar", &"2"), 0.5);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Mces;

/// The number of bonds, in both molecules together, outside their maximum common edge subgraph.
///
/// Only equal elements and equal bonds match. At distance d, graphs with m and n edges have
/// (m + n − d) / 2 in common.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct CommonBonds;

/// The number of edits that make the source a subgraph of the target, not necessarily an induced one.
///
/// Insertions are free, and all else costs 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Subgraph;

impl Mces {
    /// The label of each bond, with its weight.
    pub const BONDS: &[(&str, f64)] =
        &[("1", 1.0), ("ar", 1.5), ("2", 2.0), ("3", 3.0), ("4", 4.0)];

    const COSTS: Costs<Uniform<f64>, Bonds> = Costs::new(ATOMS, Bonds);
}

impl CommonBonds {
    /// Changing a bond costs more than deleting and inserting, so that no path shows it as kept.
    const COSTS: Costs<Uniform<f64>> = Costs::new(ATOMS, Uniform::new(1.0, 3.0));
}

impl Subgraph {
    const COSTS: Costs = Costs::new(Uniform::asymmetric(0, 1, 1), Uniform::asymmetric(0, 1, 1));
}

struct Bonds;

impl<L: AsRef<str>> LabelCosts<L> for Bonds {
    type Cost = f64;

    fn insert(&self, label: &L) -> f64 {
        let bond = Mces::BONDS.iter().find(|(name, _)| *name == label.as_ref());
        bond.map_or(f64::NAN, |&(_, weight)| weight)
    }

    fn delete(&self, label: &L) -> f64 {
        self.insert(label)
    }

    fn relabel(&self, from: &L, to: &L) -> f64 {
        (self.insert(from) - self.insert(to)).abs()
    }
}

/// Methods that pass their labels on to the model's `COSTS`.
macro_rules! forward {
    ($($edit:ident($($label:ident: $type:ty),*)),*) => {$(
        fn $edit(&self, $($label: &$type),*) -> Self::Cost {
            EditCosts::<V, E>::$edit(&Self::COSTS, $($label),*)
        }
    )*};
}

macro_rules! model {
    ($model:ty, $edge:path, $cost:ty) => {
        impl<V: PartialEq, E: $edge> EditCosts<V, E> for $model {
            type Cost = $cost;

            forward!(insert_vertex(label: V), delete_vertex(label: V), relabel_vertex(from: V, to: V));
            forward!(insert_edge(label: E), delete_edge(label: E), relabel_edge(from: E, to: E));

            fn are_uniform(&self) -> [bool; 2] {
                EditCosts::<V, E>::are_uniform(&Self::COSTS)
            }
        }
    };
}

model!(Mces, AsRef<str>, f64);
model!(CommonBonds, PartialEq, f64);
model!(Subgraph, PartialEq, u32);
