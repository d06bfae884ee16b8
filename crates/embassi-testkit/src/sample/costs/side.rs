//! The vertex or the edge half of a random cost model.

use super::CostKind;
use crate::sample::Dice;

/// A square table over "no label", in row and column 0, and the labels.
#[derive(Clone, PartialEq)]
pub struct Side {
    labels: &'static [char],
    pub costs: Vec<f64>,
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

    pub fn unit(labels: &'static [char]) -> Self {
        Self::uniform(labels, 1, 1)
    }

    fn symmetric(self) -> Self {
        let width = self.labels.len() + 1;
        Self::new(self.labels, |from, to| {
            self.costs[from.min(to) * width + from.max(to)]
        })
    }

    pub fn draw(dice: &mut Dice<'_>, kind: CostKind, labels: &'static [char]) -> Self {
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

    pub fn cost(&self, from: Option<char>, to: Option<char>) -> f64 {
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

    pub fn operation(&self, cell: usize) -> (Option<char>, Option<char>) {
        let label = |index: usize| Some(self.labels[index.checked_sub(1)?]);
        let width = self.labels.len() + 1;
        (label(cell / width), label(cell % width))
    }

    fn unit_cost(&self, cell: usize) -> f64 {
        let (from, to) = self.operation(cell);
        f64::from(from != to)
    }

    pub fn is_unit(&self, cell: usize) -> bool {
        self.costs[cell].total_cmp(&self.unit_cost(cell)).is_eq()
    }

    pub fn simpler(&self, kind: CostKind) -> Vec<Self> {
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
