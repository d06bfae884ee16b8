use embassi::{Cost, Costs, Error, Scale, Table, Ticks, Uniform};
use embassi_testkit::{Cases, CostKind, PairCase};

use super::{mapping, problem};

/// The scale, and the cost of deleting A–B, where A, B and the edge have these costs.
fn deleting<C: Cost>(a: C, b: C, edge: C) -> (Scale, C) {
    let costs = Costs::new(
        Table::new(Uniform::new(a, a)).with_delete('B', b),
        Uniform::new(edge, edge),
    );
    let problem = problem("AB", "", &costs).unwrap();
    (
        *problem.pair().costs().scale(),
        problem.edit_path(&mapping(2, 0, &[])).unwrap().cost(),
    )
}

#[test]
fn decimals_add_exactly_in_both_float_types() {
    assert_eq!(deleting(0.1, 0.2, 0.0).1, 0.3);
    assert_eq!(deleting(0.1_f32, 0.6, 0.0).1, 0.7);
    assert_eq!(deleting(1e-9, 1000.0, 0.825).1, 1_000.825_000_001);
}

#[test]
fn a_tick_is_the_greatest_common_divisor() {
    assert_eq!(
        deleting(2.75, 5.5, 0.825).0.cost::<f64>(Ticks::new(1)),
        0.275
    );
    assert_eq!(
        deleting(600_u64, 900, 1500).0.cost::<u64>(Ticks::new(1)),
        300
    );
}

#[test]
fn free_and_extreme_costs_have_a_scale() {
    assert_eq!(deleting(0.0, -0.0, 0.0).1.to_string(), "0");
    assert_eq!(deleting(1_u64 << 50, 1, 1).1, (1 << 50) + 2);
    assert_eq!(deleting(1e-200, 1e-200, 2e-200).1, 4e-200);
    assert_eq!(deleting(1e200, 1e200, 2e200).1, 4e200);
}

#[test]
fn other_floats_are_summed_as_given() {
    let (scale, cost) = deleting(2_f64.sqrt(), 1.0 / 3.0, 0.0);
    assert!(!scale.is_exact());
    assert_eq!(cost, 2_f64.sqrt() + 1.0 / 3.0);
}

#[test]
fn a_radius_includes_its_boundary_and_nothing_past_it() {
    let (scale, _) = deleting(0.1, 0.2, 0.0);
    assert_eq!(scale.ticks_within(0.3), Ok(Ticks::new(3)));
    assert_eq!(scale.ticks_within(0.3_f64.next_down()), Ok(Ticks::new(2)));
    assert!(scale.ticks_within(f64::INFINITY).unwrap() >= Ticks::new(1 << 53));
    assert_eq!(scale.ticks_within(-0.1), Err(Error::InvalidRadius));
    assert_eq!(scale.ticks_within(f64::NAN), Err(Error::InvalidRadius));
}

#[test]
fn every_path_is_within_its_own_cost() {
    let property = |case: &PairCase| {
        let (problem, best) = (case.problem(), case.best_mapping());
        let (pair, cost) = (problem.pair(), problem.edit_path(&best).unwrap().cost());
        let within = pair.costs().scale().ticks_within(cost).unwrap();
        if case.costs.kind() == CostKind::Irrational {
            assert!(pair.cost(&best) <= within);
        } else {
            assert_eq!(pair.cost(&best), within);
        }
    };
    Cases::new().check(property).unwrap();
}
