//! Dominance among twins.
//!
//! A *block* is the cells between a set of twin rows and a set of twin columns. Suppose that a
//! mapping uses all four blocks of two such sets of rows and two of columns. It can trade cells of
//! one diagonal for cells of the other, either way, until a block is empty. If profit is convex in
//! that trade, as it is between cliques, one way loses nothing. So a best mapping with the fewest
//! blocks uses no such four.

use alloc::vec;
use alloc::vec::Vec;

use embassi_core::CostTable;

use super::twins::Twins;
use crate::model::Cell;
use crate::model::profits::link_profit;
use crate::model::skeleton::{Class, Skeleton};
use crate::tuning::size::TWIN_SETS;

/// The sets of two or more twins in one graph. Dummies are twins too.
#[derive(Clone, Debug)]
struct Sets {
    members: Vec<Vec<u16>>,
    of_vertex: Vec<Option<usize>>,
    /// By two sets: the link from a member of one to another member of the other.
    links: Vec<Option<Class>>,
}

impl Sets {
    /// `None` if there are too few sets for a trade, or too many.
    fn new(graph: &Skeleton, size: usize) -> Option<Self> {
        let mut twins = Twins::default();
        twins.load(graph);
        let mut members = vec![Vec::new(); graph.len() + 1];
        for vertex in 0..size {
            let set = if vertex < graph.len() {
                twins.leader(vertex)
            } else {
                graph.len()
            };
            members[set].push(vertex as u16);
        }
        members.retain(|set| set.len() > 1);
        if !(2..=TWIN_SETS).contains(&members.len()) {
            return None;
        }
        let mut of_vertex = vec![None; size];
        for (set, members) in members.iter().enumerate() {
            for &member in members {
                of_vertex[usize::from(member)] = Some(set);
            }
        }
        let mut links = vec![None; members.len() * members.len()];
        for (set, own) in members.iter().enumerate() {
            for &half in graph.halves(own[0].into()) {
                if let Some(other) = of_vertex[usize::from(half.neighbour)] {
                    links[set * members.len() + other] = Some(graph.half_class(half));
                }
            }
        }
        Some(Self {
            members,
            of_vertex,
            links,
        })
    }

    /// The links within and between two sets, each with its sign in a trade.
    fn signed_links(&self, [one, other]: [usize; 2]) -> impl Iterator<Item = (Class, i128)> {
        [
            (one, one, 1),
            (other, other, 1),
            (one, other, -1),
            (other, one, -1),
        ]
        .into_iter()
        .filter_map(|(from, to, sign)| Some((self.links[from * self.members.len() + to]?, sign)))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Blocks {
    rows: Sets,
    columns: Sets,
    used: Vec<[usize; 2]>,
}

impl Blocks {
    /// `None` if the pair has no four blocks.
    pub fn new([target, source]: [&Skeleton; 2], size: usize) -> Option<Self> {
        Some(Self {
            rows: Sets::new(target, size)?,
            columns: Sets::new(source, size)?,
            used: Vec::new(),
        })
    }

    fn of(&self, cell: Cell) -> Option<[usize; 2]> {
        Some([
            self.rows.of_vertex[usize::from(cell.row)]?,
            self.columns.of_vertex[usize::from(cell.column)]?,
        ])
    }

    /// The rows and columns of each block that would complete four with `cell` and the `fixed` ones.
    pub fn dominated(
        &mut self,
        costs: &CostTable,
        cell: Cell,
        fixed: impl Iterator<Item = Cell>,
    ) -> Vec<[&[u16]; 2]> {
        let mut dominated = Vec::new();
        let Some([row, column]) = self.of(cell) else {
            return dominated;
        };
        self.used.clear();
        for cell in fixed {
            match self.of(cell) {
                Some(block) if block == [row, column] => return dominated,
                Some(block) if !self.used.contains(&block) => self.used.push(block),
                _ => {}
            }
        }
        for &[near_row, near_column] in self
            .used
            .iter()
            .filter(|block| block[0] == row || block[1] == column)
        {
            for &[far_row, far_column] in &self.used {
                // The other set of rows and of columns, and the corner that is missing.
                let (others, missing) = if near_row != row {
                    if far_row != near_row || far_column == column {
                        continue;
                    }
                    ([near_row, far_column], [row, far_column])
                } else if far_row != row && far_column == column {
                    ([far_row, near_column], [far_row, near_column])
                } else if far_row != row && far_column == near_column {
                    ([far_row, near_column], [far_row, column])
                } else {
                    continue;
                };
                if self.is_convex(costs, [row, others[0]], [column, others[1]]) {
                    dominated.push([
                        &self.rows.members[missing[0]][..],
                        &self.columns.members[missing[1]],
                    ]);
                }
            }
        }
        dominated
    }

    fn is_convex(&self, costs: &CostTable, rows: [usize; 2], columns: [usize; 2]) -> bool {
        let terms = self.rows.signed_links(rows).flat_map(|(link, sign)| {
            let images = self.columns.signed_links(columns);
            images.map(move |(image, other)| {
                sign * other * i128::from(link_profit(costs, image, link))
            })
        });
        terms.sum::<i128>() >= 0
    }
}
