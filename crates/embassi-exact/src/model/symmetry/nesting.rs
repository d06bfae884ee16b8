//! Dominance by nested neighbourhoods.
//!
//! A vertex is *above* another of its class if it has all the other's links and more, and any real
//! vertex is above a dummy. A mapping *crosses* if it gives a lower column to a higher row, and a
//! higher column to a lower row. Exchanging those images loses no link, and raises the sum of the
//! cells' products of degrees, where a dummy has degree −1. So a best mapping with the greatest sum
//! never crosses. No symmetry or trade among twins that keeps a mapping best can change that sum.

use alloc::vec;
use alloc::vec::Vec;

use crate::model::Cell;
use crate::model::skeleton::{HalfEdge, Skeleton};
use crate::tuning::size::NESTED_VERTICES;

/// For each vertex of one graph, those above it and those below.
#[derive(Clone, Debug)]
struct Order {
    above: Vec<Vec<u16>>,
    below: Vec<Vec<u16>>,
}

impl Order {
    fn new(graph: &Skeleton, size: usize) -> Self {
        let (mut above, mut below) = (vec![Vec::new(); size], vec![Vec::new(); size]);
        let mut links = vec![None; size];
        for upper in 0..graph.len() {
            links.fill(None);
            for &half in graph.halves(upper) {
                links[usize::from(half.neighbour)] = Some(graph.half_class(half));
            }
            for lower in 0..size {
                // An exchange turns a link between the two around, so it must be alike from both ends.
                let is_shared = |&half: &HalfEdge| {
                    let end = usize::from(half.neighbour);
                    links[if end == upper { lower } else { end }] == Some(graph.half_class(half))
                };
                let is_nested = graph.class(lower) == graph.class(upper)
                    && graph.halves(lower).len() < graph.halves(upper).len()
                    && graph.halves(lower).iter().all(is_shared);
                if is_nested || lower >= graph.len() {
                    above[lower].push(upper as u16);
                    below[upper].push(lower as u16);
                }
            }
        }
        Self { above, below }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Nesting {
    rows: Order,
    columns: Order,
}

impl Nesting {
    /// `None` if the pair is too large.
    pub fn new([target, source]: [&Skeleton; 2], size: usize) -> Option<Self> {
        (size <= NESTED_VERTICES).then(|| Self {
            rows: Order::new(target, size),
            columns: Order::new(source, size),
        })
    }

    /// The rows and columns of the cells that would cross `cell`, on each side of it.
    pub fn crossing(&self, cell: Cell) -> [[&[u16]; 2]; 2] {
        let (row, column) = (usize::from(cell.row), usize::from(cell.column));
        [
            [&self.rows.below[row], &self.columns.above[column]],
            [&self.rows.above[row], &self.columns.below[column]],
        ]
    }

    /// The cells that every assignment crosses: too few other rows are left for the columns on one side.
    pub fn always_crossed(&self) -> impl Iterator<Item = Cell> {
        let size = self.rows.above.len();
        let cells = (0..size as u16)
            .flat_map(move |row| (0..size as u16).map(move |column| Cell { row, column }));
        cells.filter(move |&cell| {
            let sides = self.crossing(cell);
            sides
                .iter()
                .any(|[rows, columns]| rows.len() + columns.len() >= size)
        })
    }
}
