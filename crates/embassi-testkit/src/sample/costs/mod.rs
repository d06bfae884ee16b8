//! Random cost models.

mod kind;
mod side;

use std::fmt;

use embassi_core::EditCosts;

pub use self::kind::CostKind;
use self::side::Side;
use super::graph::{EDGE_LABELS, VERTEX_LABELS};
use super::{Dice, Draw, Shape, TestGraph};

/// A generated cost model for [`TestGraph`]s. It panics on labels that those do not have.
#[derive(Clone, PartialEq)]
pub struct TestCosts {
    kind: CostKind,
    /// Vertices, then edges.
    sides: [Side; 2],
}

impl TestCosts {
    /// The model in which every operation costs 1.
    pub fn unit() -> Self {
        Self {
            kind: CostKind::Unit,
            sides: [VERTEX_LABELS, EDGE_LABELS].map(Side::unit),
        }
    }

    /// The family that the model was drawn from.
    pub fn kind(&self) -> CostKind {
        self.kind
    }

    /// Whether a computed distance is the expected one. They must be equal, unless the costs are
    /// [irrational](CostKind::Irrational): then they may differ by 10^-11.
    pub fn agree(&self, computed: f64, expected: f64) -> bool {
        let tolerance = if self.kind == CostKind::Irrational {
            1e-11
        } else {
            0.0
        };
        (computed - expected).abs() <= tolerance
    }

    /// The costs that differ from unit costs, among the labels that the graphs have.
    pub(crate) fn describe_for(&self, graphs: &[&TestGraph]) -> String {
        self.describe_labels(|label| {
            graphs.iter().any(|graph| {
                graph.vertex_labels().contains(&label)
                    || graph.edges().iter().any(|edge| edge.label == label)
            })
        })
    }

    fn describe_labels(&self, is_shown: impl Fn(char) -> bool) -> String {
        let mut entries = Vec::new();
        for side in &self.sides {
            for (cell, &cost) in side.costs.iter().enumerate() {
                let (from, to) = side.operation(cell);
                if side.is_unit(cell) || !from.into_iter().chain(to).all(&is_shown) {
                    continue;
                }
                entries.extend(match (from, to) {
                    (Some(from), Some(to)) => Some(format!("{from} to {to} = {cost}")),
                    (Some(from), None) => Some(format!("delete {from} = {cost}")),
                    (None, to) => to.map(|to| format!("insert {to} = {cost}")),
                });
            }
        }
        entries.push(
            if entries.is_empty() {
                "unit"
            } else {
                "otherwise unit"
            }
            .to_owned(),
        );
        entries.join(", ")
    }
}

impl fmt::Debug for TestCosts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} costs ({})", self.kind, self.describe())
    }
}

impl EditCosts<char, char> for TestCosts {
    type Cost = f64;

    fn insert_vertex(&self, label: &char) -> f64 {
        self.sides[0].cost(None, Some(*label))
    }
    fn delete_vertex(&self, label: &char) -> f64 {
        self.sides[0].cost(Some(*label), None)
    }
    fn relabel_vertex(&self, from: &char, to: &char) -> f64 {
        self.sides[0].cost(Some(*from), Some(*to))
    }
    fn insert_edge(&self, label: &char) -> f64 {
        self.sides[1].cost(None, Some(*label))
    }
    fn delete_edge(&self, label: &char) -> f64 {
        self.sides[1].cost(Some(*label), None)
    }
    fn relabel_edge(&self, from: &char, to: &char) -> f64 {
        self.sides[1].cost(Some(*from), Some(*to))
    }
}

impl Draw for TestCosts {
    fn draw(dice: &mut Dice<'_>, shape: &Shape) -> Self {
        // Unit costs have fast paths of their own, so they get a larger share.
        let prefers_unit = shape.costs.contains(&CostKind::Unit) && dice.below(6) == 0;
        let kind = if prefers_unit {
            CostKind::Unit
        } else {
            dice.pick(&shape.costs)
        };
        Self {
            kind,
            sides: [VERTEX_LABELS, EDGE_LABELS].map(|labels| Side::draw(dice, kind, labels)),
        }
    }

    fn simpler(&self) -> Vec<Self> {
        if self.kind == CostKind::Unit {
            return Vec::new();
        }
        let mut simpler = vec![Self::unit()];
        for (position, side) in self.sides.iter().enumerate() {
            for side in side.simpler(self.kind) {
                let mut costs = self.clone();
                costs.sides[position] = side;
                simpler.push(costs);
            }
        }
        simpler
    }

    fn describe(&self) -> String {
        self.describe_labels(|_| true)
    }
}
