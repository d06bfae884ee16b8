//! Random databases.

use super::family::Family;
use super::graph::{Draft, renamings, undirected};
use super::{Dice, Draw, Shape, TestCosts, TestGraph, without_each};
use crate::oracle;

const MOST_GRAPHS: usize = 8;

/// A database of up to eight graphs, a query, and costs.
///
/// Some graphs are near the query or near one another, so ties are common.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct SearchCase {
    /// The database.
    pub graphs: Vec<TestGraph>,
    /// The query. It may have labels that the database has not.
    pub query: TestGraph,
    /// The costs.
    pub costs: TestCosts,
}

impl SearchCase {
    /// The distance from the query to each graph, by brute force.
    pub fn distances(&self) -> Vec<f64> {
        self.graphs
            .iter()
            .map(|graph| oracle::distance(&self.query, graph, &self.costs))
            .collect()
    }
}

impl Draw for SearchCase {
    fn draw(dice: &mut Dice<'_>, shape: &Shape) -> Self {
        let family = Family::draw(dice, shape);
        let mut graphs = vec![family.graph(dice)];
        for _ in 0..dice.below(MOST_GRAPHS + 1) {
            let (model, edits) = (dice.below(graphs.len()), dice.below(4));
            graphs.push(if dice.one_in(2) {
                family.near(dice, &graphs[model], edits)
            } else {
                family.graph(dice)
            });
        }
        let query = graphs.swap_remove(dice.below(graphs.len())).build();
        Self {
            graphs: graphs.into_iter().map(Draft::build).collect(),
            query,
            costs: TestCosts::draw(dice, shape),
        }
    }

    fn simpler(&self) -> Vec<Self> {
        let mut simpler: Vec<_> = without_each(&self.graphs)
            .map(|graphs| Self {
                graphs,
                ..self.clone()
            })
            .collect();
        let directed = self.query.is_directed();
        if directed {
            let graphs = self.graphs.iter().map(undirected).collect();
            simpler.push(Self {
                graphs,
                query: undirected(&self.query),
                costs: self.costs.clone(),
            });
        }
        let smaller = |graph: &TestGraph| {
            graph
                .simpler()
                .into_iter()
                .filter(|graph| graph.is_directed() == directed)
        };
        simpler.extend(smaller(&self.query).map(|query| Self {
            query,
            ..self.clone()
        }));
        for (position, graph) in self.graphs.iter().enumerate() {
            for graph in smaller(graph) {
                let mut case = self.clone();
                case.graphs[position] = graph;
                simpler.push(case);
            }
        }
        simpler.extend(self.costs.simpler().into_iter().map(|costs| Self {
            costs,
            ..self.clone()
        }));
        let renamed = renamings().map(|rename| Self {
            graphs: self.graphs.iter().map(&rename).collect(),
            query: rename(&self.query),
            costs: self.costs.clone(),
        });
        simpler.extend(renamed.filter(|case| case != self));
        simpler
    }

    fn describe(&self) -> String {
        let mut lines = vec![format!("query:   {}", self.query.describe())];
        lines.extend(
            self.graphs
                .iter()
                .enumerate()
                .map(|(id, graph)| format!("graph {id}: {}", graph.describe())),
        );
        let graphs: Vec<_> = self.graphs.iter().chain([&self.query]).collect();
        lines.push(format!("costs:   {}", self.costs.describe_for(&graphs)));
        lines.join("\n")
    }
}
