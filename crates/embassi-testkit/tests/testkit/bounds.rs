use embassi_core::{LowerBound, Mapping, Pair, Scratch, Ticks, UpperBound, VertexId};
use embassi_testkit::{Cases, CostKind, check_lower_bound, check_upper_bound};

use crate::assert_caught;

struct Lower(fn(&Pair<'_>) -> Ticks);

impl LowerBound for Lower {
    fn lower_bound(&self, pair: &Pair<'_>, _: &mut Scratch) -> Ticks {
        self.0(pair)
    }
}

struct Upper(fn(&Pair<'_>) -> Mapping);

impl UpperBound for Upper {
    fn mapping(&self, pair: &Pair<'_>, _: &mut Scratch) -> Mapping {
        self.0(pair)
    }
}

fn surplus(pair: &Pair<'_>) -> usize {
    pair.source()
        .vertex_count()
        .saturating_sub(pair.target().vertex_count())
}

#[test]
fn a_true_lower_bound_passes() {
    let bound = Lower(|pair| pair.costs().vertex().cheapest_delete() * surplus(pair));
    check_lower_bound(&bound, &Cases::new()).unwrap();
}

#[test]
fn a_bound_that_assumes_unit_costs_passes_only_under_them() {
    let bound = Lower(|pair| Ticks::new(1) * surplus(pair));
    check_lower_bound(&bound, &Cases::new().with_costs([CostKind::Unit])).unwrap();
    let minimal = [
        "the lower bound is 1, but the mapping {} costs 0",
        "target: Graph::undirected_from([], [])",
        "= 0, otherwise unit",
    ];
    assert_caught(check_lower_bound(&bound, &Cases::new()), &minimal);
}

#[test]
fn a_bound_that_counts_a_loop_twice_shrinks_to_one_loop() {
    let bound = Lower(|pair| {
        let loops = pair
            .source()
            .edges()
            .iter()
            .filter(|edge| edge.from == edge.to)
            .count();
        let edges =
            (pair.source().edge_count() + loops).saturating_sub(2 * pair.target().edge_count());
        pair.costs().edge().cheapest_delete() * edges
    });
    let cases = Cases::new().with_costs([CostKind::Unit]);
    check_lower_bound(&bound, &cases.clone().without_loops()).unwrap();
    assert_caught(
        check_lower_bound(&bound, &cases),
        &["source: Graph::undirected_from(['A'], [(0, 0, 'a')])"],
    );
}

#[test]
fn a_fault_behind_the_cutoff_is_caught() {
    struct Hasty;
    impl LowerBound for Hasty {
        fn lower_bound(&self, _: &Pair<'_>, _: &mut Scratch) -> Ticks {
            Ticks::ZERO
        }
        fn lower_bound_with_cutoff(&self, _: &Pair<'_>, cutoff: Ticks, _: &mut Scratch) -> Ticks {
            cutoff + Ticks::new(1)
        }
    }
    assert_caught(check_lower_bound(&Hasty, &Cases::new()), &["with cutoff 0"]);
}

#[test]
fn a_panic_is_a_counterexample() {
    let bound = Lower(|pair| {
        pair.costs()
            .vertex()
            .delete(pair.source().vertex_labels()[0])
            .min(Ticks::ZERO)
    });
    assert_caught(
        check_lower_bound(&bound, &Cases::new()),
        &["panicked: index out of bounds", "costs:  unit"],
    );
}

#[test]
fn a_true_upper_bound_passes() {
    let in_order = Upper(|pair| {
        let mut mapping = pair.pinned_mapping();
        let common = pair
            .source()
            .vertex_count()
            .min(pair.target().vertex_count());
        for vertex in (0..common).map(VertexId::new) {
            if mapping.image(vertex).or(mapping.preimage(vertex)).is_none() {
                mapping.map(vertex, vertex);
            }
        }
        mapping
    });
    check_upper_bound(&in_order, &Cases::new()).unwrap();
}

#[test]
fn an_upper_bound_that_ignores_pins_is_caught() {
    let bound =
        Upper(|pair| Mapping::new(pair.source().vertex_count(), pair.target().vertex_count()));
    assert_caught(
        check_upper_bound(&bound, &Cases::new()),
        &["breaks a pin", "pin:    0 to 0"],
    );
}
