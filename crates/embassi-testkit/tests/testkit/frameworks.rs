//! Each framework finds a false claim, "no graph has a self-loop", and shrinks it to one vertex.
#![cfg(any(feature = "arbitrary", feature = "proptest", feature = "quickcheck"))]

use embassi_testkit::PairCase;

fn has_no_loop(case: &PairCase) -> bool {
    case.source.edges().iter().all(|edge| edge.from != edge.to)
}

#[cfg(feature = "proptest")]
#[test]
fn proptest_shrinks() {
    use proptest::prelude::{any, prop_assert};
    use proptest::test_runner::{TestError, TestRunner};

    let outcome = TestRunner::deterministic().run(&any::<PairCase>(), |case| {
        prop_assert!(has_no_loop(&case));
        Ok(())
    });
    let Err(TestError::Fail(_, case)) = outcome else {
        panic!("no loop was found")
    };
    assert_eq!(
        case.source,
        embassi_core::Graph::undirected_from(['A'], [(0, 0, 'a')]).unwrap()
    );
    assert_eq!(
        (case.target.vertex_count(), case.costs),
        (0, embassi_testkit::TestCosts::unit())
    );
}

#[cfg(feature = "proptest")]
#[test]
fn proptest_goes_on_to_shrink_the_next_argument() {
    use proptest::prelude::{any, prop_assert};
    use proptest::test_runner::{TestError, TestRunner};

    let outcome = TestRunner::deterministic().run(&any::<(PairCase, u64)>(), |(case, _)| {
        prop_assert!(has_no_loop(&case));
        Ok(())
    });
    let Err(TestError::Fail(_, (case, number))) = outcome else {
        panic!("no loop was found")
    };
    assert_eq!((case.source.vertex_count(), number), (1, 0));
}

#[cfg(feature = "quickcheck")]
#[test]
fn quickcheck_shrinks() {
    let property: fn(PairCase) -> bool = |case| has_no_loop(&case);
    let failure = quickcheck::QuickCheck::new()
        .quicktest(property)
        .unwrap_err();
    let report = format!("{failure:?}");
    assert!(
        report.contains("vertices: ['A'], edges: [Edge { from: 0, to: 0, label: 'a' }]"),
        "{report}"
    );
    assert!(
        report.contains("vertices: [], edges: []") && report.contains("Unit costs"),
        "{report}"
    );
}

#[cfg(feature = "arbitrary")]
#[test]
fn any_bytes_are_a_valid_case_and_none_the_simplest() {
    use arbitrary::Unstructured;

    let case = |bytes: &[u8]| Unstructured::new(bytes).arbitrary::<PairCase>().unwrap();
    let simplest = case(&[]);
    assert_eq!(
        (
            simplest.source.vertex_count(),
            simplest.target.vertex_count()
        ),
        (0, 0)
    );
    assert_eq!(simplest.costs, embassi_testkit::TestCosts::unit());

    let mut random = fastrand::Rng::with_seed(1);
    let mut loops = 0;
    for length in 0..300 {
        let case = case(&(0..length).map(|_| random.u8(..)).collect::<Vec<_>>());
        assert!(case.problem().pair().admits(&case.best_mapping()));
        loops += usize::from(!has_no_loop(&case));
    }
    assert!(loops > 0);
}
