use embassi::{Costs, Error, VertexId};

use super::{mapping, problem};

const IDS: [VertexId; 3] = [VertexId::new(0), VertexId::new(1), VertexId::new(2)];

#[test]
fn a_path_must_hold_the_pins() {
    let mut problem = problem("AB", "AB", &Costs::unit()).unwrap();
    problem.pin(IDS[0], IDS[1]).unwrap();
    assert_eq!(problem.pair().pinned_mapping(), mapping(2, 2, &[(0, 1)]));
    assert_eq!(
        problem
            .edit_path(&mapping(2, 2, &[(0, 1), (1, 0)]))
            .unwrap()
            .cost(),
        2
    );
    assert_eq!(
        problem.edit_path(&mapping(2, 2, &[(0, 0), (1, 1)])),
        Err(Error::InvalidMapping)
    );
}

#[test]
fn a_bad_pin_is_refused_and_changes_nothing() {
    let mut problem = problem("AB", "AB", &Costs::unit()).unwrap();
    problem.pin(IDS[0], IDS[1]).unwrap();
    problem.pin(IDS[0], IDS[1]).unwrap();
    for (source, target, message) in [
        (0, 0, "vertex 0 is pinned to two vertices"),
        (1, 1, "vertex 1 is pinned to two vertices"),
        (2, 0, "the graph has no vertex 2"),
        (1, 2, "the graph has no vertex 2"),
    ] {
        assert_eq!(
            problem
                .pin(IDS[source], IDS[target])
                .unwrap_err()
                .to_string(),
            message
        );
    }
    assert_eq!(problem.pair().pins().len(), 1);
}
