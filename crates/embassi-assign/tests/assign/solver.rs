use embassi_assign::{Assignment, Error, Outcome, SolveOptions, Solver};
use fastrand::Rng;

use crate::reference_optimum;

struct Case {
    rows: usize,
    columns: usize,
    entries: Vec<i64>,
}

impl Case {
    /// Ties, negative costs, and costs at the limit of either lane width.
    fn random(rng: &mut Rng) -> Self {
        let rows = rng.usize(0..20);
        let columns = if rng.bool() { rows } else { rng.usize(0..20) };
        let widest = Solver::max_cost(rows.max(columns));
        let most = rng
            .choice([1, 5, 1000, widest >> 32, (widest >> 32) + 1, widest])
            .unwrap();
        let (least, extreme) = (if rng.bool() { 0 } else { -most }, rng.bool());
        let entry = |_| match rng.u8(..3) {
            0 if extreme => least,
            1 if extreme => most,
            _ => rng.i64(least..=most),
        };
        let entries = (0..rows * columns).map(entry).collect();
        Self {
            rows,
            columns,
            entries,
        }
    }

    fn cost(&self, row: usize, column: usize) -> i64 {
        let inside = row < self.rows && column < self.columns;
        if inside {
            self.entries[row * self.columns + column]
        } else {
            0
        }
    }

    fn optimum(&self) -> i64 {
        reference_optimum(self.rows.max(self.columns), |r, c| self.cost(r, c))
    }

    fn solve<'a>(&self, solver: &'a mut Solver, options: SolveOptions<'_>) -> Outcome<'a> {
        solver
            .solve_with(self.rows, self.columns, |r, c| self.cost(r, c), options)
            .unwrap()
    }

    fn check(&self, found: Assignment<'_>) {
        assert_eq!(found.cost(), self.optimum());
        assert_eq!(
            found.pairs().map(|(r, c)| self.cost(r, c)).sum::<i64>(),
            found.cost()
        );
        let used: std::collections::BTreeSet<_> = found.pairs().map(|pair| pair.1).collect();
        assert_eq!(used.len(), self.rows.min(self.columns));

        let (u, v) = (found.row_duals(), found.column_duals());
        assert_eq!(u.iter().chain(v).sum::<i64>(), found.cost());
        for (row, dual) in u.iter().enumerate() {
            assert!((0..self.columns).all(|column| dual + v[column] <= self.cost(row, column)));
        }
        assert!(self.rows <= self.columns || u.iter().all(|&dual| dual <= 0));
        assert!(self.columns <= self.rows || v.iter().all(|&dual| dual <= 0));
    }
}

#[test]
fn optima_agree_with_pathfinding_and_duals_prove_them() {
    let (mut rng, mut solver) = (Rng::with_seed(5), Solver::new());
    for _ in 0..5000 {
        let case = Case::random(&mut rng);
        case.check(
            solver
                .solve(case.rows, case.columns, |r, c| case.cost(r, c))
                .unwrap(),
        );
    }
}

#[test]
fn any_warm_start_gives_the_optimum() {
    let (mut rng, mut solver) = (Rng::with_seed(6), Solver::new());
    let mut duals = Vec::new();
    for _ in 0..5000 {
        let case = Case::random(&mut rng);
        if rng.bool() {
            duals = (0..rng.usize(..25))
                .map(|_| rng.i64(..) >> rng.u32(..64))
                .collect();
        }
        let options = SolveOptions::default().with_warm_start(&duals);
        let Outcome::Optimal(found) = case.solve(&mut solver, options) else {
            panic!("stopped without a cutoff");
        };
        case.check(found);
        duals = found.column_duals().to_vec();
    }
}

#[test]
fn optimal_duals_leave_nothing_to_prove() {
    let (mut rng, mut solver) = (Rng::with_seed(7), Solver::new());
    for _ in 0..500 {
        let case = Case::random(&mut rng);
        let cold = solver
            .solve(case.rows, case.columns, |r, c| case.cost(r, c))
            .unwrap();
        let duals = cold.column_duals().to_vec();
        let at_once = SolveOptions::default()
            .with_warm_start(&duals)
            .with_interrupt(&|| true);
        assert_eq!(
            case.solve(&mut solver, at_once).lower_bound(),
            case.optimum()
        );
    }
}

#[test]
fn a_cutoff_stops_exactly_the_dearer_matrices() {
    let (mut rng, mut solver) = (Rng::with_seed(8), Solver::new());
    let mut early = 0;
    for _ in 0..3000 {
        let case = Case::random(&mut rng);
        let optimum = case.optimum();
        let cutoff = optimum + rng.i64(-4..3);
        match case.solve(&mut solver, SolveOptions::default().with_cutoff(cutoff)) {
            Outcome::Optimal(found) => assert!(found.cost() == optimum && optimum <= cutoff),
            stopped => {
                let lower_bound = stopped.lower_bound();
                assert!(cutoff < lower_bound && lower_bound <= optimum);
                early += usize::from(lower_bound < optimum);
            }
        }
    }
    assert!(early > 0);
}

#[test]
fn oversized_input_is_refused() {
    let mut solver = Solver::new();
    for cost in [Solver::max_cost(3) + 1, i64::MIN] {
        assert_eq!(
            solver.solve(3, 3, |_, _| cost).unwrap_err(),
            Error::CostOverflow
        );
    }
    assert_eq!(
        solver.solve(1, usize::MAX / 2, |_, _| 0).unwrap_err(),
        Error::TooLarge
    );
}
