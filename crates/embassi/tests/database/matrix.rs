//! Matrices against brute force, whole and in pieces.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};

use embassi::{Cells, Costs, Error, Filled, Graph, Limits, Matrix, Subgraph};
use embassi_testkit::{Cases, SearchCase, TestGraph, oracle};

use crate::support::{chain, molecules};

/// Cells that fail after so many writes.
struct Disk {
    rows: Vec<Vec<Option<f64>>>,
    writes_left: usize,
}

impl Disk {
    fn new(side: usize) -> Self {
        Self {
            rows: vec![vec![None; side]; side],
            writes_left: usize::MAX,
        }
    }

    fn values(&self) -> Vec<f64> {
        self.rows.concat().into_iter().flatten().collect()
    }
}

impl Cells for Disk {
    type Error = Box<dyn std::error::Error + Send + Sync>;

    fn read(
        &mut self,
        row: usize,
        column: usize,
        block: &mut [Option<f64>],
    ) -> Result<(), Self::Error> {
        block.copy_from_slice(&self.rows[row][column..][..block.len()]);
        Ok(())
    }

    fn write(
        &mut self,
        row: usize,
        column: usize,
        block: &[Option<f64>],
    ) -> Result<(), Self::Error> {
        self.writes_left = self.writes_left.checked_sub(1).ok_or("full")?;
        self.rows[row][column..][..block.len()].copy_from_slice(block);
        Ok(())
    }
}

fn filled<C>(matrix: &Matrix<'_, TestGraph, C>, cells: usize) -> (Vec<f64>, Filled)
where
    C: embassi::EditCosts<char, char> + Sync,
{
    let mut values = vec![-1.0; cells];
    let filled = matrix.fill(&mut values).unwrap();
    (values, filled)
}

#[test]
fn every_cell_equals_brute_force() {
    let property = |case: &SearchCase| {
        let (graphs, costs) = (&case.graphs[..], &case.costs);
        let queries = [case.query.clone(), case.query.clone()];
        for (rows, matrix) in [
            (graphs, Matrix::new(graphs, costs)),
            (&queries[..], Matrix::between(&queries, graphs, costs)),
        ] {
            let (all, ending) = filled(&matrix, rows.len() * graphs.len());
            assert!(ending.is_complete && ending.unproven == 0);
            for (cell, &value) in all.iter().enumerate() {
                let (source, target) = (&rows[cell / graphs.len()], &graphs[cell % graphs.len()]);
                assert!(costs.agree(value, oracle::distance(source, target, costs)));
            }
            let threshold = all
                .get(all.len() / 3)
                .map_or(1.0, |value| value * (1.0 + 1e-9));
            let (near, _) = filled(&matrix.threshold(threshold), all.len());
            for (near, value) in near.into_iter().zip(all) {
                assert!(if value <= threshold {
                    costs.agree(near, value)
                } else {
                    near.is_infinite()
                });
            }
        }
    };
    Cases::new().with_count(150).check(property).unwrap();
}

#[test]
fn copies_and_mirror_images_are_computed_once() {
    let graphs = ["CCO", "CCN", "OCC", "COC", "NCC"].map(chain);
    let heard = AtomicU64::new(0);
    let matrix = Matrix::new(&graphs, Costs::unit()).observer(|done, due| {
        assert_eq!(due, 6);
        heard.store(done, Relaxed);
    });
    assert_eq!(
        (filled(&matrix, 25).1.computed, heard.load(Relaxed)),
        (6, 6)
    );
    assert_eq!(filled(&Matrix::new(&graphs, Subgraph), 25).1.computed, 9);
}

#[test]
fn a_matrix_of_many_blocks_and_tiles_equals_the_ranges() {
    let graphs = molecules(3, 1100, 5..=9);
    let (values, _) = filled(
        &Matrix::new(&graphs, Costs::unit()).threshold(2),
        1100 * 1100,
    );
    let db = embassi::Database::new(&graphs).unwrap();
    for (graph, row) in graphs.iter().zip(values.chunks(1100)).step_by(13) {
        let mut expected = vec![f64::INFINITY; 1100];
        for hit in db.range(graph, 2).unwrap() {
            expected[hit.id.index()] = hit.distance.into();
        }
        assert_eq!(row, expected);
    }
}

#[test]
fn a_run_that_fails_at_any_write_goes_on_where_it_stopped() {
    let graphs = ["CCO", "CCN", "OCC", "CCCCO", "NCC"].map(chain);
    let matrix = Matrix::new(&graphs, Costs::unit()).limits(Limits::none().with_parallel(false));
    let (expected, whole) = filled(&matrix, 25);
    for writes in 0..13 {
        let mut disk = Disk::new(5);
        disk.writes_left = writes;
        assert_eq!(matrix.resume(&mut disk).unwrap_err().to_string(), "full");
        disk.writes_left = usize::MAX;
        let rest = matrix.resume(&mut disk).unwrap();
        assert_eq!(disk.values(), expected);
        assert_eq!(rest.computed < whole.computed, writes > 0);
    }
}

#[test]
fn a_cancelled_run_is_incomplete_and_marks_nothing_unproven() {
    let (graphs, flag) = (molecules(4, 30, 6..=9), Arc::new(AtomicBool::new(false)));
    let (expected, _) = filled(&Matrix::new(&graphs, Costs::unit()), 900);
    let matrix = Matrix::new(&graphs, Costs::unit())
        .limits(Limits::none().with_cancel_flag(Arc::clone(&flag)))
        .observer(|done, due| flag.store(done < due, Relaxed));
    let (mut disk, mut runs) = (Disk::new(30), 1);
    while !matrix.resume(&mut disk).unwrap().is_complete {
        flag.store(false, Relaxed);
        runs += 1;
    }
    assert!(runs > 1);
    assert_eq!(disk.values(), expected);
}

#[test]
fn only_unproven_cells_are_retried() {
    let graphs = molecules(5, 8, 10..=14);
    let matrix = || Matrix::new(&graphs, Costs::unit());
    let mut disk = Disk::new(8);
    let brief = matrix().limits(Limits::none().with_steps(3));
    let unproven = brief.resume(&mut disk).unwrap().unproven;
    assert!((1..64).contains(&unproven));
    assert_eq!(brief.resume(&mut disk).unwrap().computed, 0);
    for cell in disk.rows.iter_mut().flatten() {
        *cell = cell.filter(|value| !value.is_nan());
    }
    let retried = matrix().resume(&mut disk).unwrap();
    assert!(retried.computed <= unproven && retried.unproven == 0);
    assert_eq!(disk.values(), filled(&matrix(), 64).0);
}

#[test]
fn a_faulty_graph_is_named_by_its_position() {
    let arc = Graph::directed_from(['C', 'O'], [(0, 1, '-')]).unwrap();
    let graphs = [chain("CO"), chain("OC"), arc];
    let error = Matrix::new(&graphs, Costs::unit()).fill(&mut [0.0; 9]);
    assert!(matches!(error, Err(Error::InGraph { graph: 2, .. })));
}

#[test]
fn a_faulty_row_is_found_before_any_work() {
    let arc = Graph::directed_from(['C', 'O'], [(0, 1, '-')]).unwrap();
    let (rows, columns) = ([chain("CN"), arc], [chain("CO"), chain("CC")]);
    let matrix =
        Matrix::between(&rows, &columns, Costs::unit()).observer(|_, _| panic!("it began"));
    assert!(matches!(
        matrix.fill(&mut [0.0; 4]),
        Err(Error::InGraph { graph: 1, .. })
    ));
}
