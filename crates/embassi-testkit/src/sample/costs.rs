//! Random cost models.

use std::fmt;

use embassi_core::EditCosts;

use super::graph::{EDGE_LABELS, VERTEX_LABELS};
use super::{Dice, Draw, Shape, TestGraph};

/// A family of cost models. Each breaks an assumption that some bound could rely on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CostKind {
    /// Every operation costs 1.
    Unit,
    /// For vertices and for edges, one positive cost to insert or delete, and one of at most twice
    /// that to relabel.
    Uniform,
    /// Uniform, but relabelling costs more than deleting and inserting.
    DearRelabel,
    /// Labels, and the absence of one, are points on a line.
    Metric,
    /// Labels are leaves of a hierarchy, with one cost to insert or delete.
    Ultrametric,
    /// Symmetric, but with no triangle inequality.
    NonMetric,
    /// Each direction has its own cost, and so have insertion and deletion.
    Asymmetric,
    /// Keeping a label has a cost too.
    NonZeroDiagonal,
    /// Many operations are free.
    Free,
    /// Decimals of one to nine places.
    FineDecimals,
    /// Integers of up to 2^40 beside small ones.
    HugeIntegers,
    /// Square roots, which are no decimals and must be rounded.
    Irrational,
}

impl CostKind {
    /// Every kind.
    pub const ALL: &[Self] = &[
        Self::Unit,
        Self::Uniform,
        Self::DearRelabel,
        Self::Metric,
        Self::Ultrametric,
        Self::NonMetric,
        Self::Asymmetric,
        Self::NonZeroDiagonal,
        Self::Free,
        Self::FineDecimals,
        Self::HugeIntegers,
        Self::Irrational,
    ];

    /// Whether changing a single cost could leave the family.
    fn is_structured(self) -> bool {
        matches!(
            self,
            Self::Unit
                | Self::Uniform
                | Self::DearRelabel
                | Self::Metric
                | Self::Ultrametric
                | Self::NonMetric
        )
    }
}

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

/// A square table over "no label", in row and column 0, and the labels.
#[derive(Clone, PartialEq)]
struct Side {
    labels: &'static [char],
    costs: Vec<f64>,
}

impl Side {
    fn new(labels: &'static [char], mut cost: impl FnMut(usize, usize) -> f64) -> Self {
        let width = labels.len() + 1;
        let cost = |cell| {
            if cell == 0 {
                0.0
            } else {
                cost(cell / width, cell % width)
            }
        };
        Self {
            labels,
            costs: (0..width * width).map(cost).collect(),
        }
    }

    fn hollow(labels: &'static [char], mut cost: impl FnMut(usize, usize) -> f64) -> Self {
        Self::new(
            labels,
            |from, to| if from == to { 0.0 } else { cost(from, to) },
        )
    }

    fn uniform(labels: &'static [char], insert_or_delete: u64, relabel: u64) -> Self {
        Self::hollow(labels, |from, to| if from.min(to) == 0 { insert_or_delete } else { relabel } as f64)
    }

    fn unit(labels: &'static [char]) -> Self {
        Self::uniform(labels, 1, 1)
    }

    fn symmetric(self) -> Self {
        let width = self.labels.len() + 1;
        Self::new(self.labels, |from, to| {
            self.costs[from.min(to) * width + from.max(to)]
        })
    }

    fn draw(dice: &mut Dice<'_>, kind: CostKind, labels: &'static [char]) -> Self {
        let step = dice.between(1, 4);
        match kind {
            CostKind::Unit => Self::unit(labels),
            CostKind::Uniform => Self::uniform(labels, step, dice.between(1, 2 * step)),
            CostKind::DearRelabel => Self::uniform(labels, step, 2 * step + dice.between(1, 9)),
            CostKind::Metric => {
                let places = dice.permutation(2 * labels.len());
                Self::hollow(labels, |from, to| places[from].abs_diff(places[to]) as f64)
            }
            CostKind::Ultrametric => {
                let leaves = dice.permutation(8);
                let height =
                    |from: usize, to: usize| f64::from((leaves[from] ^ leaves[to]).ilog2() + 1);
                Self::hollow(labels, |from, to| {
                    if from.min(to) == 0 {
                        step as f64
                    } else {
                        height(from, to)
                    }
                })
            }
            CostKind::NonMetric => {
                Self::hollow(labels, |_, _| dice.pick(&[1.0, 1.0, 2.0, 5.0, 12.0])).symmetric()
            }
            CostKind::Asymmetric => Self::hollow(labels, |_, _| dice.between(1, 9) as f64),
            CostKind::NonZeroDiagonal => Self::new(labels, |_, _| dice.between(1, 6) as f64),
            CostKind::Free => {
                Self::draw_from(dice, labels, |dice| dice.pick(&[1.0, 0.0, 0.0, 2.0, 3.0]))
            }
            CostKind::FineDecimals => {
                let one = 10_u64.pow(dice.pick(&[1, 1, 2, 3, 6, 9]));
                Self::draw_from(dice, labels, |dice| {
                    dice.between(1, 3 * one) as f64 / one as f64
                })
            }
            CostKind::HugeIntegers => {
                // Around the widths of vector lanes, where an overflow would hide.
                let huge = 1 << dice.pick(&[5, 7, 11, 13, 15, 24, 28, 30, 38]);
                Self::draw_from(dice, labels, |dice| {
                    (dice.between(0, 3) * huge + dice.between(1, 3)) as f64
                })
            }
            CostKind::Irrational => Self::draw_from(dice, labels, |dice| {
                (dice.between(1, 40) as f64 / 7.0).sqrt()
            }),
        }
    }

    /// Costs of any structure, with the given kind of number.
    fn draw_from(
        dice: &mut Dice<'_>,
        labels: &'static [char],
        cost: impl Fn(&mut Dice<'_>) -> f64,
    ) -> Self {
        match dice.below(4) {
            0 => {
                let (insert, delete, relabel) = (cost(dice), cost(dice), cost(dice));
                Self::hollow(labels, |from, to| match (from, to) {
                    (0, _) => insert,
                    (_, 0) => delete,
                    _ => relabel,
                })
            }
            1 => Self::hollow(labels, |_, _| cost(dice)).symmetric(),
            2 => Self::hollow(labels, |_, _| cost(dice)),
            _ => Self::new(labels, |_, _| cost(dice)),
        }
    }

    fn cost(&self, from: Option<char>, to: Option<char>) -> f64 {
        let index = |label: Option<char>| {
            label.map_or(0, |label| {
                1 + self
                    .labels
                    .binary_search(&label)
                    .unwrap_or_else(|_| panic!("test costs have no label {label:?}"))
            })
        };
        self.costs[index(from) * (self.labels.len() + 1) + index(to)]
    }

    fn operation(&self, cell: usize) -> (Option<char>, Option<char>) {
        let label = |index: usize| Some(self.labels[index.checked_sub(1)?]);
        let width = self.labels.len() + 1;
        (label(cell / width), label(cell % width))
    }

    fn unit_cost(&self, cell: usize) -> f64 {
        let (from, to) = self.operation(cell);
        f64::from(from != to)
    }

    fn is_unit(&self, cell: usize) -> bool {
        self.costs[cell].total_cmp(&self.unit_cost(cell)).is_eq()
    }

    fn simpler(&self, kind: CostKind) -> Vec<Self> {
        let mut simpler = Vec::new();
        for (cell, &cost) in self
            .costs
            .iter()
            .enumerate()
            .filter(|&(cell, _)| !self.is_unit(cell))
        {
            if simpler.is_empty() {
                simpler.push(Self::unit(self.labels));
            }
            // Steps of one finish what halving began, and would take for ever on a huge cost.
            let next = if (1.0..=16.0).contains(&cost) {
                cost.ceil() - 1.0
            } else {
                cost.floor()
            };
            let smaller = [(cost / 2.0).floor(), next]
                .into_iter()
                .filter(|&smaller| smaller < cost);
            for cost in [self.unit_cost(cell)]
                .into_iter()
                .chain(smaller)
                .filter(|_| !kind.is_structured())
            {
                let mut side = self.clone();
                side.costs[cell] = cost;
                simpler.push(side);
            }
        }
        simpler
    }
}
