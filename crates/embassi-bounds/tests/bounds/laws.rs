use embassi_bounds::{
    Beam, Branch, BranchTree, Clb, EdgeLabels, LabelledDegrees, LinD, Llb, LocalSearch, Slf, Star,
};
use embassi_core::{LowerBound, Scratch, UpperBound};
use embassi_testkit::{Cases, CostKind, PairCase, check_lower_bound, check_upper_bound};

use crate::TREE_BOUNDS;

#[test]
fn lower_bounds_never_exceed_the_distance() {
    for bound in TREE_BOUNDS {
        check_lower_bound(bound, &Cases::new()).unwrap();
    }
    for bound in [&Slf as &dyn LowerBound, &Star, &Branch] {
        check_lower_bound(bound, &Cases::new()).unwrap();
    }
}

#[test]
fn upper_bounds_give_edit_paths_that_hold_the_pins() {
    let bounds: [&dyn UpperBound; 9] = [
        &Branch,
        &Star,
        &LinD::default(),
        &LinD::new(0),
        &LinD::new(usize::MAX),
        &Beam::new(0),
        &Beam::default(),
        &LocalSearch::default(),
        &LocalSearch::new(Star),
    ];
    for bound in bounds {
        check_upper_bound(bound, &Cases::new()).unwrap();
    }
}

fn check_ascending(chain: &[&dyn LowerBound], cases: &Cases) {
    let mut scratch = Scratch::new();
    let ascends = |case: &PairCase| {
        let problem = case.problem();
        let bounds: Vec<_> = chain
            .iter()
            .map(|bound| bound.lower_bound(&problem.pair(), &mut scratch))
            .collect();
        assert!(bounds.is_sorted(), "{bounds:?}");
    };
    cases.check(ascends).unwrap();
}

#[test]
fn slf_is_below_clb_at_unit_costs() {
    check_ascending(
        &[&Slf, &Clb],
        &Cases::new()
            .with_costs([CostKind::Unit])
            .with_max_vertices(10),
    );
}

#[test]
fn each_refinement_is_at_least_as_tight() {
    // Branch may drop the last bits of costs that are not decimals.
    let exact = CostKind::ALL
        .iter()
        .copied()
        .filter(|&kind| kind != CostKind::Irrational);
    let cases = Cases::new().with_costs(exact).with_max_vertices(10);
    check_ascending(&[&Llb, &Clb, &Branch], &cases);
    check_ascending(&[&Llb, &EdgeLabels, &LabelledDegrees, &Branch], &cases);
    check_ascending(&[&Llb, &BranchTree, &Branch], &cases);
}
