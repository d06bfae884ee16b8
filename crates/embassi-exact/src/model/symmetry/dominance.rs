//! Cells that some best mapping does without, though others may use them.

use alloc::vec::Vec;

use embassi_core::CostTable;

use super::blocks::Blocks;
use super::nesting::Nesting;
use crate::model::Cell;
use crate::model::skeleton::Skeleton;

/// The default has no rules.
#[derive(Clone, Debug, Default)]
pub(crate) struct Dominance {
    blocks: Option<Blocks>,
    nesting: Option<Nesting>,
}

impl Dominance {
    /// The rules hold only if every row takes a column, and none is pinned.
    pub fn new(graphs: [&Skeleton; 2], size: usize) -> Self {
        Self {
            blocks: Blocks::new(graphs, size),
            nesting: Nesting::new(graphs, size),
        }
    }

    /// The cells that are dominated whatever is fixed.
    pub fn always_dominated(&self) -> impl Iterator<Item = Cell> {
        self.nesting.iter().flat_map(Nesting::always_crossed)
    }

    /// The rows and columns of the cells that are dominated once `cell` joins the `fixed` ones.
    pub fn dominated(
        &mut self,
        costs: &CostTable,
        cell: Cell,
        fixed: impl Iterator<Item = Cell>,
    ) -> Vec<[&[u16]; 2]> {
        let blocks = self.blocks.as_mut();
        let mut dominated = blocks.map_or_else(Vec::new, |own| own.dominated(costs, cell, fixed));
        if let Some(nesting) = &self.nesting {
            dominated.extend(nesting.crossing(cell));
        }
        dominated
    }
}

#[cfg(test)]
mod tests {
    use embassi_core::{Costs, Graph, Mapping, Pair, Problem, Ticks, VertexId};
    use fastrand::Rng;

    use super::*;

    /// Two to four sets of twins, with the same link or none within each set and between each two.
    fn twins(rng: &mut Rng, directed: bool) -> Graph<u8, u8> {
        let (size, count) = (rng.usize(4..=6), rng.usize(2..=4));
        let labels = rng.u8(1..=2);
        let links: [[u8; 4]; 4] = [(); 4].map(|()| [(); 4].map(|()| rng.u8(..=labels)));
        let ends = (0..size).flat_map(|to| (0..size).map(move |from| (from, to)));
        let edges = ends
            .filter(|&(from, to)| {
                from != to && (directed || (from % count, from) < (to % count, to))
            })
            .map(|(from, to)| (from, to, links[from % count][to % count]))
            .filter(|edge| edge.2 > 0);
        let vertices = (0..size).map(|vertex| links[0][vertex % count] % labels);
        if directed {
            Graph::directed_from(vertices, edges).unwrap()
        } else {
            Graph::undirected_from(vertices, edges).unwrap()
        }
    }

    /// The least cost of any assignment that extends `fixed`, and of any that is not dominated.
    fn least(
        pair: &Pair<'_>,
        dominance: &mut Dominance,
        fixed: &mut Vec<Cell>,
        dead: &[Cell],
    ) -> [Ticks; 2] {
        let (columns, rows) = (pair.source().vertex_count(), pair.target().vertex_count());
        let size = rows.max(columns) as u16;
        if fixed.len() == size.into() {
            let mut mapping = Mapping::new(columns, rows);
            for cell in fixed[..rows]
                .iter()
                .filter(|cell| usize::from(cell.column) < columns)
            {
                mapping.map(
                    VertexId::new(cell.column.into()),
                    VertexId::new(cell.row.into()),
                );
            }
            return [pair.cost(&mapping); 2];
        }
        let mut best = [Ticks::MAX; 2];
        for column in 0..size {
            if fixed.iter().any(|cell| cell.column == column) {
                continue;
            }
            let (cell, mut more) = (
                Cell {
                    row: fixed.len() as u16,
                    column,
                },
                dead.to_vec(),
            );
            for [rows, columns] in dominance.dominated(pair.costs(), cell, fixed.iter().copied()) {
                for &row in rows {
                    more.extend(columns.iter().map(|&column| Cell { row, column }));
                }
            }
            fixed.push(cell);
            let [any, kept] = least(pair, dominance, fixed, &more);
            fixed.pop();
            best = [
                best[0].min(any),
                if dead.contains(&cell) {
                    best[1]
                } else {
                    best[1].min(kept)
                },
            ];
        }
        best
    }

    #[test]
    fn dominance_spares_a_best_assignment() {
        let count = std::env::var("EMBASSI_CASES").map_or(600, |count| count.parse().unwrap());
        for seed in 0..count {
            let mut rng = Rng::with_seed(seed);
            let [source, target] = [(); 2].map(|()| twins(&mut rng, seed % 3 == 0));
            let problem = Problem::new(&source, &target, &Costs::unit()).unwrap();
            let pair = problem.pair();
            let graphs = [pair.target(), pair.source()].map(|graph| {
                let mut skeleton = Skeleton::default();
                skeleton.load(graph);
                skeleton
            });
            let size = graphs[0].len().max(graphs[1].len());
            let mut dominance = Dominance::new(graphs.each_ref(), size);
            let dead: Vec<_> = dominance.always_dominated().collect();
            let [any, kept] = least(&pair, &mut dominance, &mut Vec::new(), &dead);
            assert_eq!(any, kept, "seed {seed}");
        }
    }
}
