//! Random pairs of graphs.

use embassi_core::{Mapping, Problem, VertexId, VertexPair};

use super::family::Family;
use super::graph::{Draft, renamings, undirected};
use super::{Dice, Draw, Shape, TestCosts, TestGraph, without_each};
use crate::oracle;

/// Two graphs, their costs, and perhaps some pins. Half of these pairs are a few edits apart.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct PairCase {
    /// The graph that is edited.
    pub source: TestGraph,
    /// The graph that it must become.
    pub target: TestGraph,
    /// The costs.
    pub costs: TestCosts,
    /// The pairs that every mapping must hold.
    pub pins: Vec<VertexPair>,
}

impl PairCase {
    /// The case as bounds and verifiers take it, pins included.
    ///
    /// # Panics
    ///
    /// If the fields were changed to something invalid.
    pub fn problem(&self) -> Problem<f64> {
        let mut problem = Problem::new(&self.source, &self.target, &self.costs)
            .expect("a generated case is valid");
        for pin in &self.pins {
            problem
                .pin(pin.source, pin.target)
                .expect("generated pins are valid");
        }
        problem
    }

    /// The distance under the pins, by brute force.
    pub fn distance(&self) -> f64 {
        self.cost(&self.best_mapping())
    }

    /// A cheapest mapping that holds the pins, by brute force.
    pub fn best_mapping(&self) -> Mapping {
        let mut mapping = Mapping::new(self.source.vertex_count(), self.target.vertex_count());
        for pair in oracle::best_mapping(&self.source, &self.target, &self.costs, &self.pins) {
            mapping.map(pair.source, pair.target);
        }
        mapping
    }

    /// What the oracle says that a mapping costs.
    pub fn cost(&self, mapping: &Mapping) -> f64 {
        oracle::mapping_cost(
            &self.source,
            &self.target,
            &self.costs,
            &mapping.pairs().collect::<Vec<_>>(),
        )
    }

    fn without(&self, source: Option<usize>, target: Option<usize>) -> Self {
        let graph = |graph: &TestGraph, gone: Option<usize>| {
            gone.map_or_else(
                || graph.clone(),
                |gone| Draft::of(graph).without_vertex(gone).build(),
            )
        };
        let vertex = |id: VertexId, gone: Option<usize>| match gone {
            Some(gone) if gone == id.index() => None,
            Some(gone) if gone < id.index() => Some(VertexId::new(id.index() - 1)),
            _ => Some(id),
        };
        let pin = |pin: &VertexPair| {
            Some(VertexPair {
                source: vertex(pin.source, source)?,
                target: vertex(pin.target, target)?,
            })
        };
        Self {
            source: graph(&self.source, source),
            target: graph(&self.target, target),
            costs: self.costs.clone(),
            pins: self.pins.iter().filter_map(pin).collect(),
        }
    }
}

impl Draw for PairCase {
    fn draw(dice: &mut Dice<'_>, shape: &Shape) -> Self {
        let family = Family::draw(dice, shape);
        let source = family.graph(dice);
        let edits = dice.below(5);
        let target = if dice.one_in(2) {
            family.near(dice, &source, edits)
        } else {
            family.graph(dice)
        };
        let (source, target) = (source.build(), target.build());
        let pin_count = if shape.pins && dice.one_in(5) {
            1 + dice.below(3)
        } else {
            0
        };
        let pins = dice
            .permutation(source.vertex_count())
            .into_iter()
            .zip(dice.permutation(target.vertex_count()));
        let pin = |(source, target)| VertexPair {
            source: VertexId::new(source),
            target: VertexId::new(target),
        };
        Self {
            source,
            target,
            costs: TestCosts::draw(dice, shape),
            pins: pins.take(pin_count).map(pin).collect(),
        }
    }

    fn simpler(&self) -> Vec<Self> {
        let (sources, targets) = (0..self.source.vertex_count(), 0..self.target.vertex_count());
        let mut simpler: Vec<_> = without_each(&self.pins)
            .map(|pins| Self {
                pins,
                ..self.clone()
            })
            .collect();
        simpler.extend(
            sources
                .clone()
                .map(|source| self.without(Some(source), None)),
        );
        simpler.extend(
            targets
                .clone()
                .map(|target| self.without(None, Some(target))),
        );
        if self.source.is_directed() {
            simpler.push(Self {
                source: undirected(&self.source),
                target: undirected(&self.target),
                ..self.clone()
            });
        }
        simpler.extend(
            Draft::of(&self.source)
                .plainer()
                .into_iter()
                .map(|source| Self {
                    source: source.build(),
                    ..self.clone()
                }),
        );
        simpler.extend(
            Draft::of(&self.target)
                .plainer()
                .into_iter()
                .map(|target| Self {
                    target: target.build(),
                    ..self.clone()
                }),
        );
        simpler.extend(self.costs.simpler().into_iter().map(|costs| Self {
            costs,
            ..self.clone()
        }));
        // A fault that needs similar graphs survives only if both change at once.
        let renamed = renamings().map(|rename| Self {
            source: rename(&self.source),
            target: rename(&self.target),
            ..self.clone()
        });
        simpler.extend(renamed.filter(|case| case != self));
        for source in sources {
            simpler.extend(
                targets
                    .clone()
                    .map(|target| self.without(Some(source), Some(target))),
            );
        }
        simpler
    }

    fn describe(&self) -> String {
        let mut lines = vec![
            format!("source: {}", self.source.describe()),
            format!("target: {}", self.target.describe()),
            format!(
                "costs:  {}",
                self.costs.describe_for(&[&self.source, &self.target])
            ),
        ];
        lines.extend(
            self.pins
                .iter()
                .map(|pin| format!("pin:    {} to {}", pin.source, pin.target)),
        );
        lines.join("\n")
    }
}
