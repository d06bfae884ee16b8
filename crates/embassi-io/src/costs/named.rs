//! The cost models that have a name.

use std::fmt;
use std::str::FromStr;

use embassi_core::{CommonBonds, Costs, EditCosts, LabelCosts, Mces, Subgraph, Table, Uniform};

use super::{CostModel, SectionCosts};
use crate::error::Origin;
use crate::{Error, Label};

/// A cost model by name, in the form of a cost file, which a saved index can hold.
///
/// ```
/// use embassi_io::NamedModel;
///
/// let model: NamedModel = "common-bonds".parse()?;
/// assert_eq!(NamedModel::of(&model.costs()), Some(NamedModel::CommonBonds));
/// # Ok::<(), embassi_io::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NamedModel {
    /// `unit`: every edit costs 1.
    Unit,
    /// `mces`: the costs of [`Mces`].
    Mces,
    /// `common-bonds`: the costs of [`CommonBonds`].
    CommonBonds,
    /// `subgraph`: the costs of [`Subgraph`].
    Subgraph,
}

impl NamedModel {
    /// Every model.
    pub const ALL: &[Self] = &[Self::Unit, Self::Mces, Self::CommonBonds, Self::Subgraph];

    /// The name by which it is parsed.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unit => "unit",
            Self::Mces => "mces",
            Self::CommonBonds => "common-bonds",
            Self::Subgraph => "subgraph",
        }
    }

    /// Its costs.
    pub fn costs(self) -> CostModel {
        match self {
            Self::Unit => tabulate(&Costs::unit(), &[]),
            Self::Mces => tabulate(&Mces, Mces::BONDS),
            Self::CommonBonds => tabulate(&CommonBonds, &[]),
            Self::Subgraph => tabulate(&Subgraph, &[]),
        }
    }

    /// The model whose [`costs`](Self::costs) these are, if any.
    pub fn of(costs: &CostModel) -> Option<Self> {
        Self::ALL.iter().copied().find(|model| {
            let own = model.costs();
            are_equal(own.vertex(), costs.vertex()) && are_equal(own.edge(), costs.edge())
        })
    }
}

/// Two labels that no model lists.
fn unlisted() -> [Label; 2] {
    ["?".into(), "??".into()]
}

/// The tables of a model that tells no labels apart but these bonds.
fn tabulate(
    model: &impl EditCosts<Label, Label, Cost: Into<f64>>,
    bonds: &[(&str, f64)],
) -> CostModel {
    let [one, other] = &unlisted();
    let table = |[insert, delete, relabel]: [f64; 3]| {
        Table::new(Uniform::asymmetric(insert, delete, relabel))
    };
    let vertex = [
        model.insert_vertex(one),
        model.delete_vertex(one),
        model.relabel_vertex(one, other),
    ];
    let edge = [
        model.insert_edge(one),
        model.delete_edge(one),
        model.relabel_edge(one, other),
    ];
    let mut edge = table(edge.map(Into::into));
    let bonds = || bonds.iter().map(|&(name, _)| Label::from(name));
    for from in bonds() {
        edge = edge
            .with_insert(from.clone(), model.insert_edge(&from).into())
            .with_delete(from.clone(), model.delete_edge(&from).into());
        for to in bonds() {
            let cost = model.relabel_edge(&from, &to).into();
            edge = edge.with_relabel(from.clone(), to, cost);
        }
    }
    Costs::new(table(vertex.map(Into::into)).into(), edge.into())
}

fn are_equal(one: &SectionCosts, other: &SectionCosts) -> bool {
    let labels = [one.table().labels(), &unlisted()].concat();
    let prices = |section: &SectionCosts| -> Vec<_> {
        let of_label = |from| {
            let changes = labels.iter().map(move |to| section.relabel(from, to));
            changes.chain([section.insert(from), section.delete(from)])
        };
        let comparable = |cost: f64| (!cost.is_nan()).then_some(cost);
        labels.iter().flat_map(of_label).map(comparable).collect()
    };
    !other.is_euclidean()
        && one.table().labels() == other.table().labels()
        && prices(one) == prices(other)
}

impl fmt::Display for NamedModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for NamedModel {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let found = Self::ALL.iter().find(|model| model.name() == name);
        found.copied().ok_or_else(|| {
            let names: Vec<_> = Self::ALL.iter().map(|model| model.name()).collect();
            Origin::new(name).unsupported(format!("no such model; there are {}", names.join(", ")))
        })
    }
}
