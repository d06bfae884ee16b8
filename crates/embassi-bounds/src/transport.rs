//! The assignment problem where many rows and many columns are alike: a transportation problem.

use alloc::vec::Vec;

/// Successive shortest paths, each of which moves as many items as it can.
#[derive(Debug, Default)]
pub(crate) struct Transport {
    /// The last stands for staying unassigned, and never fills.
    columns: Vec<Column>,
    /// By row and then column, as are the flows.
    profits: Vec<i64>,
    flows: Vec<u32>,
    /// For each row on the current tree of paths, the column whose items it would give up.
    reached_by: Vec<Option<usize>>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Column {
    room: u32,
    /// The dual, which is zero while there is room.
    price: i64,
    distance: i64,
    /// The row before it on its shortest path.
    parent: usize,
    is_scanned: bool,
}

impl Transport {
    /// The most that an assignment earns, given how many items each row and each column stands for.
    pub fn best(
        &mut self,
        rows: impl ExactSizeIterator<Item = u32>,
        columns: impl Iterator<Item = u32>,
        profit: impl Fn(usize, usize) -> i64,
    ) -> i64 {
        self.columns.clear();
        self.columns
            .extend(columns.chain([u32::MAX]).map(|room| Column {
                room,
                ..Column::default()
            }));
        let width = self.columns.len();
        self.profits.clear();
        self.flows.clear();
        self.flows.resize(rows.len() * width, 0);
        self.reached_by.clear();
        let mut total = 0;
        for (row, mut left) in rows.enumerate() {
            self.profits
                .extend((0..width - 1).map(|column| profit(row, column)));
            self.profits.push(0);
            self.reached_by.push(None);
            while left > 0 {
                let end = self.shortest_path(row);
                let moved = self.augment(row, end, left);
                total -= self.columns[end].distance * i64::from(moved);
                left -= moved;
            }
        }
        total
    }

    /// Finds the cheapest way from `start` to a column with room, and raises the prices it passed.
    fn shortest_path(&mut self, start: usize) -> usize {
        let width = self.columns.len();
        for (column, profit) in self.columns.iter_mut().zip(&self.profits[start * width..]) {
            (column.distance, column.parent) = (column.price - profit, start);
            column.is_scanned = false;
        }
        let mut nearest = self.nearest();
        if self.columns[nearest].room > 0 {
            return nearest;
        }
        self.reached_by.fill(None);
        while self.columns[nearest].room == 0 {
            self.columns[nearest].is_scanned = true;
            for row in 0..start {
                if self.flows[row * width + nearest] > 0 && self.reached_by[row].is_none() {
                    self.reach(row, nearest);
                }
            }
            nearest = self.nearest();
        }
        let length = self.columns[nearest].distance;
        for column in self.columns.iter_mut().filter(|column| column.is_scanned) {
            column.price += length - column.distance;
        }
        nearest
    }

    /// Among equals, one with room ends the search.
    #[inline]
    fn nearest(&self) -> usize {
        let key = |column: &Column| {
            if column.is_scanned {
                i64::MAX
            } else {
                2 * column.distance + i64::from(column.room == 0)
            }
        };
        let keys = self.columns.iter().map(key).enumerate();
        keys.min_by_key(|&(_, key)| key).map_or(0, |(at, _)| at)
    }

    fn reach(&mut self, row: usize, by: usize) {
        self.reached_by[row] = Some(by);
        let profits = &self.profits[row * self.columns.len()..];
        let base = self.columns[by].distance - self.columns[by].price + profits[by];
        for (column, profit) in self.columns.iter_mut().zip(profits) {
            let distance = base + column.price - profit;
            if distance < column.distance {
                debug_assert!(!column.is_scanned, "a reduced cost is negative");
                (column.distance, column.parent) = (distance, row);
            }
        }
    }

    /// Moves up to `most` items along the path, and tells how many.
    fn augment(&mut self, start: usize, end: usize, most: u32) -> u32 {
        let (columns, width) = (&self.columns, self.columns.len());
        // Each row on the path, with the column that it gains and the one that it gives up.
        let step = |gained: usize| {
            let row = columns[gained].parent;
            (row, gained, self.reached_by[row].filter(|_| row != start))
        };
        let path = || core::iter::successors(Some(step(end)), |&(_, _, lost)| lost.map(step));
        let held = path().filter_map(|(row, _, lost)| Some(self.flows[row * width + lost?]));
        let moved = held.fold(most.min(columns[end].room), u32::min);
        for (row, gained, lost) in path() {
            self.flows[row * width + gained] += moved;
            if let Some(lost) = lost {
                self.flows[row * width + lost] -= moved;
            }
        }
        self.columns[end].room -= moved;
        moved
    }
}
