//! Random arguments for kernels.

use alloc::vec::Vec;
use core::cmp::Reverse;

use embassi_core::{Costs, Graph, Problem};
use fastrand::Rng;
use proptest::test_runner::{Config, RngSeed, TestRunner};

use crate::kernels::{Instructions, Kernel, Matrix, Precision, Slots, Split, Stars, set_lane};
use crate::model::skeleton::Skeleton;

#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    size: usize,
    most_degree: usize,
    seed: u64,
    instructions: Instructions,
}

pub(super) fn for_each_case(check: impl Fn(Shape)) {
    let config = Config {
        cases: 24,
        rng_seed: RngSeed::Fixed(0),
        failure_persistence: None,
        ..Config::default()
    };
    let shapes = (2..110_usize, 1..8_usize, 0..u64::MAX);
    let outcome = TestRunner::new(config).run(&shapes, |(size, most_degree, seed)| {
        for instructions in Instructions::available() {
            check(Shape {
                size,
                most_degree,
                seed,
                instructions,
            });
        }
        Ok(())
    });
    outcome.unwrap();
}

/// Two graphs, some of whose rows and columns are fixed.
pub(super) struct Fixture<P> {
    pub rng: Rng,
    pub size: usize,
    pub source: Skeleton,
    pub target: Skeleton,
    pub slots: Slots<P>,
    pub stars: Stars,
    pub row_is_free: Vec<bool>,
    pub column_is_free: Vec<bool>,
    pub free_columns: Vec<P>,
    instructions: Instructions,
}

/// A graph with a link, whose degrees fall.
fn graph(rng: &mut Rng, size: usize, most_degree: usize) -> Skeleton {
    let (mut degrees, mut edges) = (alloc::vec![0; size], Vec::new());
    for draw in 0..=rng.usize(..=size * most_degree) {
        let (from, to) = if draw == 0 {
            (0, 1)
        } else {
            (rng.usize(..size), rng.usize(..size))
        };
        if from < to
            && degrees[from].max(degrees[to]) < most_degree
            && !edges.contains(&(from, to, ()))
        {
            edges.push((from, to, ()));
            (degrees[from], degrees[to]) = (degrees[from] + 1, degrees[to] + 1);
        }
    }
    let graph = Graph::undirected_from(alloc::vec![(); size], edges).unwrap();
    let mut skeleton = Skeleton::default();
    skeleton.load(
        Problem::new(&graph, &graph, &Costs::unit())
            .unwrap()
            .pair()
            .source(),
    );
    let mut order: Vec<_> = (0..size).collect();
    order.sort_by_key(|&vertex| Reverse(degrees[vertex]));
    let number = |vertex| order.iter().position(|&other| other == vertex).unwrap() as u16;
    skeleton.renumber(&(0..size).map(number).collect::<Vec<_>>());
    skeleton
}

impl<P: Precision> Fixture<P> {
    pub fn new(
        Shape {
            size,
            most_degree,
            seed,
            instructions,
        }: Shape,
    ) -> Self {
        let mut rng = Rng::with_seed(seed);
        let [source, target] =
            [rng.usize(2..=size), size].map(|size| graph(&mut rng, size, most_degree));
        let fixed = rng.usize(..size) * usize::from(rng.bool());
        let [row_is_free, column_is_free] = [(); 2].map(|()| {
            let mut is_free: Vec<_> = (0..size).map(|vertex| vertex >= fixed).collect();
            rng.shuffle(&mut is_free);
            is_free
        });
        let (mut slots, mut stars) = (Slots::default(), Stars::default());
        slots.load(&source, instructions.register());
        stars.load(&target, &row_is_free, true);
        let free_columns = pack(column_is_free.iter().map(|&is_free| -i64::from(is_free)));
        Self {
            rng,
            size,
            source,
            target,
            slots,
            stars,
            row_is_free,
            column_is_free,
            free_columns,
            instructions,
        }
    }

    pub fn run<K: Kernel<P>>(&self, kernel: K) -> K::Output {
        self.instructions.run(kernel)
    }

    /// Half of these are at or next to an end of the range.
    pub fn value(&mut self, least: i64, most: i64) -> i64 {
        match self.rng.u8(..4) {
            0 => most.min(least + self.rng.i64(0..=1)),
            1 => least.max(most - self.rng.i64(0..=1)),
            _ => self.rng.i64(least..=most),
        }
    }

    /// A value for each column.
    pub fn row(&mut self, least: i64, most: i64) -> Vec<P> {
        pack((0..self.size).map(|_| self.value(least, most)))
    }

    pub fn matrix(&mut self, least: i64, most: i64) -> Matrix<P> {
        let mut matrix = Matrix::default();
        matrix.reshape(self.size, self.free_columns.len());
        for row in 0..self.size {
            matrix.row_mut(row).copy_from_slice(&self.row(least, most));
        }
        matrix
    }

    /// Weights or bases up to `most`, which are dead outside the free columns.
    pub fn cells(&mut self, most: i64) -> Matrix<P> {
        let mut matrix = self.matrix(P::DEAD, most);
        for row in 0..self.size {
            for column in 0..self.free_columns.len() * P::LEN {
                if self.column_is_free.get(column) != Some(&true) {
                    matrix.set(row, column, P::DEAD);
                }
            }
        }
        matrix
    }

    /// So many rows of slots, with zero in the empty ones.
    pub fn slot_rows(&mut self, rows: usize, most: i64) -> Vec<P> {
        let mut vectors = alloc::vec![P::ZERO; rows * self.slots.width()];
        for row in 0..rows {
            for half in 0..2 * self.source.links.len() {
                set_lane(&mut vectors, self.slot(row, half), self.value(0, most));
            }
        }
        vectors
    }

    /// The lane of a half-edge of the source in one of several rows of slots.
    pub fn slot(&self, row: usize, half: usize) -> usize {
        row * self.slots.width() * P::LEN + self.slots.of_halves()[half] as usize
    }

    /// Every link of the target, with arbitrary profits and shares.
    pub fn split(&mut self, most: i64) -> Split<P> {
        let links = self.target.links.clone();
        Split {
            profits: self.slot_rows(links.len(), most),
            shares: self.slot_rows(2 * links.len(), most),
            links,
        }
    }

    /// Every free row with every column.
    pub fn free_cells(&self) -> impl Iterator<Item = (usize, usize)> {
        self.stars
            .free_rows()
            .flat_map(|row| (0..self.size).map(move |column| (row, column)))
    }
}

pub(super) fn pack<P: Precision>(values: impl ExactSizeIterator<Item = i64>) -> Vec<P> {
    let mut vectors = alloc::vec![P::ZERO; values.len().div_ceil(P::LEN)];
    for (index, value) in values.enumerate() {
        set_lane(&mut vectors, index, value);
    }
    vectors
}

/// The weight of a cell whose links earn at most `links`.
pub(super) fn weight<P: Precision>(base: i64, links: i64) -> i64 {
    if base > P::DEAD {
        base + links
    } else {
        P::DEAD
    }
}
