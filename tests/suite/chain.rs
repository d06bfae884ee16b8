//! The order of the bounds in the paper's setting: vertex labels only, and unit costs.

use embassi::{
    Beam, Branch, Clb, Lagrangian, LinD, LocalSearch, LowerBound, Scratch, Slf, Star, UpperBound,
};
use embassi_testkit::{Cases, CostKind, PairCase};

#[test]
fn slf_clb_branch_lagrangian_distance_and_upper_bounds_ascend() {
    let lower: [&dyn LowerBound; 4] = [&Slf, &Clb, &Branch, &Lagrangian];
    let upper: [&dyn UpperBound; 5] = [
        &Branch,
        &Star,
        &LocalSearch::new(Star),
        &LinD::default(),
        &Beam::new(3),
    ];
    let (mut scratch, mut strict) = (Scratch::new(), [false; 3]);
    let property = |case: &PairCase| {
        let problem = case.problem();
        let (pair, distance) = (problem.pair(), case.distance());
        let chain = lower.map(|bound| problem.cost(bound.lower_bound(&pair, &mut scratch)));
        assert!(
            chain.is_sorted() && chain[3] <= distance,
            "SLF, CLB, Branch and Lagrangian are {chain:?}; the distance is {distance}"
        );
        let above = upper.map(|bound| problem.cost(pair.cost(&bound.mapping(&pair, &mut scratch))));
        assert!(
            above.iter().all(|&cost| cost >= distance),
            "{above:?} are not all above {distance}"
        );
        for (strict, link) in strict.iter_mut().zip(chain.windows(2)) {
            *strict |= link[0] < link[1];
        }
    };
    let setting = Cases::new()
        .with_costs([CostKind::Unit])
        .without_edge_labels()
        .without_direction()
        .without_loops()
        .without_pins();
    setting
        .with_count(3000)
        .with_max_vertices(7)
        .check(property)
        .unwrap();
    assert_eq!(
        strict, [true; 3],
        "each bound should sometimes beat the one before"
    );
}
