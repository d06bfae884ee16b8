use embassi::{Costs, Error, FnCosts, Hierarchy, LabelCosts, Table, Uniform};

use super::problem;

const ONE: Uniform<f64> = Uniform::new(1.0, 1.0);

#[test]
fn a_table_falls_back_and_its_last_entry_wins() {
    let table = Table::new(Uniform::asymmetric(2, 3, 4))
        .with_pair('A', 'B', 9)
        .with_relabel('B', 'A', 1)
        .with_relabel('A', 'A', 5)
        .with_insert('A', 7);
    assert_eq!(
        [table.insert(&'A'), table.insert(&'B'), table.delete(&'A')],
        [7, 2, 3]
    );
    let relabelled = [
        ('A', 'B'),
        ('B', 'A'),
        ('A', 'A'),
        ('B', 'B'),
        ('A', 'Z'),
        ('Z', 'Z'),
    ]
    .map(|(from, to)| table.relabel(&from, &to));
    assert_eq!(relabelled, [9, 1, 5, 0, 4, 0]);
}

#[test]
fn a_hierarchy_charges_the_cheapest_common_group_in_any_order() {
    let hierarchy = Hierarchy::new(Uniform::new(5, 9))
        .with_group("AB".chars(), 1)
        .with_group("ABC".chars(), 3);
    assert_eq!(
        ['A', 'B', 'C', 'D'].map(|to| hierarchy.relabel(&'A', &to)),
        [0, 1, 3, 9]
    );
}

#[test]
fn an_invalid_cost_is_named() {
    for bad in [-1.0, f64::NAN, f64::INFINITY, f64::NEG_INFINITY] {
        let plain = || Table::new(ONE);
        for (vertex, edge, operation) in [
            (
                plain().with_delete('A', bad),
                plain(),
                "deleting vertex 'A'",
            ),
            (
                plain().with_insert('D', bad),
                plain(),
                "inserting vertex 'D'",
            ),
            (
                plain().with_relabel('B', 'C', bad),
                plain(),
                "relabelling vertex 'B' to 'C'",
            ),
            (plain(), plain().with_delete('-', bad), "deleting edge '-'"),
            (plain(), plain().with_insert('-', bad), "inserting edge '-'"),
            (
                plain(),
                plain().with_relabel('-', '-', bad),
                "relabelling edge '-' to '-'",
            ),
        ] {
            let error = problem("AB", "CD", &Costs::new(vertex, edge)).unwrap_err();
            assert!(matches!(error, Error::InvalidCost { .. }));
            assert!(
                error
                    .to_string()
                    .contains(&format!("{operation} is {bad:?}")),
                "{error}"
            );
        }
    }
}

#[test]
fn a_nan_in_a_hierarchy_is_not_hidden_by_another_group() {
    for [first, second] in [[f64::NAN, 1.0], [1.0, f64::NAN]] {
        let hierarchy = Hierarchy::new(ONE)
            .with_group("AB".chars(), first)
            .with_group("AB".chars(), second);
        assert!(matches!(
            problem("A", "B", &Costs::new(hierarchy, ONE)),
            Err(Error::InvalidCost { .. })
        ));
    }
}

#[test]
fn a_cost_that_could_overflow_is_named() {
    let errors = [
        problem(
            "AB",
            "CD",
            &Costs::new(Uniform::asymmetric(1, u32::MAX / 2, 1), Uniform::new(1, 1)),
        )
        .unwrap_err(),
        problem(
            "AB",
            "CD",
            &Costs::new(Uniform::asymmetric(1, i32::MAX, 1), Uniform::new(1, 1)),
        )
        .unwrap_err(),
        problem(
            "AB",
            "CD",
            &Costs::new(
                Uniform::asymmetric(1, (1_u64 << 53) + 1, 1),
                Uniform::new(1, 1),
            ),
        )
        .unwrap_err(),
        problem(
            "AB",
            "CD",
            &Costs::new(
                Uniform::asymmetric(1.0, f32::MAX, 1.0),
                Uniform::new(1.0, 1.0),
            ),
        )
        .unwrap_err(),
        problem(
            "AB",
            "CD",
            &Costs::new(Uniform::asymmetric(1.0, 1e300, 1.0), ONE),
        )
        .unwrap_err(),
    ];
    for error in errors {
        assert!(matches!(error, Error::CostOverflow { .. }));
        assert!(error.to_string().contains("deleting vertex 'A'"), "{error}");
    }
}

#[test]
fn only_operations_that_can_occur_are_priced() {
    let partial = FnCosts::new(
        |&label: &char| if label == 'B' { 1 } else { -1 },
        |&label| if label == 'A' { 1 } else { -1 },
        |&from, _| if from == 'A' { 1 } else { -1 },
    );
    let costs = Costs::new(partial, Uniform::new(1, 1));
    assert!(problem("A", "B", &costs).is_ok());
    assert!(problem("B", "A", &costs).is_err());
}
