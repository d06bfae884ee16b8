//! The solver against brute force, on graphs of up to six vertices.

use embassi_exact::{AStar, Lagrangian};
use embassi_testkit::{Cases, check_lower_bound, check_verifier};

#[test]
fn best_first_obeys_the_verifier_laws() {
    check_verifier(&AStar::default(), &Cases::new()).unwrap();
}

#[test]
fn depth_first_obeys_the_verifier_laws() {
    check_verifier(
        &AStar::default().with_memory_cap(0),
        &Cases::new().with_seed(1),
    )
    .unwrap();
}

#[test]
fn the_root_bound_is_a_lower_bound() {
    check_lower_bound(&Lagrangian, &Cases::new()).unwrap();
}
