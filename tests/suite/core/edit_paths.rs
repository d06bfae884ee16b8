use embassi::{Costs, Error, Mapping, Operation, Uniform, VertexId};
use embassi_testkit::{Cases, PairCase, check_edit_path};

use super::{mapping, problem};

#[test]
fn any_mapping_induces_a_path_that_yields_the_target_at_its_cost() {
    let property = |case: &PairCase| {
        let (problem, best) = (case.problem(), case.best_mapping());
        let (sources, targets) = (case.source.vertex_count(), case.target.vertex_count());
        let rotations = (0..=targets).map(|shift| {
            let pairs = (0..sources).map(|source| (source, (source + shift) % (targets + 1)));
            mapping(
                sources,
                targets,
                &pairs.filter(|pair| pair.1 < targets).collect::<Vec<_>>(),
            )
        });
        for mapping in rotations.chain([best, Mapping::new(sources, targets)]) {
            let path = problem.edit_path(&mapping).unwrap();
            check_edit_path(&case.source, &case.target, &case.costs, &path).unwrap();
            assert!(case.costs.agree(path.cost(), case.cost(&mapping)));
            assert!(
                case.costs
                    .agree(problem.cost(problem.pair().cost(&mapping)), path.cost())
            );
        }
    };
    Cases::new()
        .with_count(500)
        .without_pins()
        .check(property)
        .unwrap();
}

#[test]
fn a_label_kept_for_free_is_no_edit() {
    let path = problem("AB", "AC", &Costs::unit())
        .unwrap()
        .edit_path(&mapping(2, 2, &[(0, 0), (1, 1)]))
        .unwrap();
    let operations: Vec<_> = path.edits().iter().map(|edit| edit.operation).collect();
    let second = VertexId::new(1);
    assert_eq!(
        operations,
        [Operation::RelabelVertex {
            source: second,
            target: second
        }]
    );
}

#[test]
fn a_mapped_vertex_pays_its_relabelling_however_dear() {
    let problem = problem(
        "A",
        "B",
        &Costs::new(Uniform::new(1, 7), Uniform::new(1, 1)),
    )
    .unwrap();
    assert_eq!(
        problem.edit_path(&mapping(1, 1, &[(0, 0)])).unwrap().cost(),
        7
    );
    assert_eq!(problem.edit_path(&mapping(1, 1, &[])).unwrap().cost(), 2);
}

#[test]
fn a_mapping_for_other_graphs_is_refused() {
    let problem = problem("AB", "AB", &Costs::unit()).unwrap();
    for wrong in [Mapping::new(1, 2), Mapping::new(2, 3)] {
        assert_eq!(problem.edit_path(&wrong), Err(Error::InvalidMapping));
    }
}

#[test]
fn a_mapping_stays_one_to_one() {
    assert_eq!(
        mapping(2, 2, &[(0, 0), (1, 1), (0, 1)]),
        mapping(2, 2, &[(0, 1)])
    );
}
