//! Costs under which relabelling a vertex never pays, or only just does.

use embassi_bounds::{Branch, BranchTree, Embedding, LabelledDegrees};
use embassi_core::{Costs, Graph, LowerBound, Problem, Scratch, Table, Ticks, Uniform};
use embassi_testkit::{Cases, SearchCase, oracle};

use crate::{Store, path};

#[test]
fn bounds_hold_on_both_sides_of_the_least_rigid_cost() {
    let (mut rng, mut scratch) = (fastrand::Rng::with_seed(1), Scratch::new());
    let property = |case: &SearchCase| {
        let (indel, edges) = (rng.u32(..3), Uniform::new(rng.u32(1..3), rng.u32(..4)));
        let costs = |relabel| Costs::new(Uniform::new(indel, relabel), edges);
        let store = Store::new(&case.graphs);
        let embedders = [&LabelledDegrees as &dyn Embedding, &BranchTree].map(|embedding| {
            let saved = store.fit(embedding, &costs(1000)).save().unwrap();
            embedding.restore(&saved).unwrap()
        });
        for costs in [rng.u32(..20), 1000].map(costs) {
            let query = store.query(&case.query, &costs);
            let embedded = embedders
                .each_ref()
                .map(|embedder| store.bounds(&**embedder, &query));
            for (position, graph) in store.graphs.iter().enumerate() {
                let pair = query.pair(graph).unwrap();
                let pairwise = [&Branch as &dyn LowerBound, &LabelledDegrees, &BranchTree]
                    .map(|bound| bound.lower_bound(&pair, &mut scratch));
                let best = embedded
                    .iter()
                    .map(|bounds| bounds[position])
                    .chain(pairwise)
                    .max();
                let best: u32 = pair.costs().scale().cost(best.unwrap());
                assert!(best <= oracle::distance(&case.query, &case.graphs[position], &costs));
            }
        }
    };
    Cases::new().with_count(200).check(property).unwrap();
}

#[test]
fn edges_are_told_apart_by_the_labels_at_their_ends() {
    let graphs: [Graph<_, _>; 2] = [path(["C", "C", "O", "O"]), path(["C", "O", "C", "O"])];
    for (relabel, expected) in [(1000, 4), (1, 0)] {
        let costs = Costs::new(Table::new(Uniform::new(0, relabel)), Uniform::new(1, 1));
        let problem = Problem::new(&graphs[0], &graphs[1], &costs).unwrap();
        let store = Store::new(&graphs[1..]);
        let embedded = store.bounds(
            &*store.fit(&LabelledDegrees, &costs),
            &store.query(&graphs[0], &costs),
        );
        let branch = Branch.lower_bound(&problem.pair(), &mut Scratch::new());
        assert_eq!([branch, embedded[0]], [Ticks::new(expected); 2]);
    }
}
