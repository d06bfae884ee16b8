//! Insertion and removal against a fresh build.

use std::collections::BTreeMap;

use embassi::{Database, GraphId};
use embassi_testkit::{Cases, SearchCase, TestGraph};

use crate::support::{TestDatabase, builders, molecules, rows};

type Model = BTreeMap<GraphId, (String, TestGraph)>;

fn check(db: &TestDatabase, model: &Model, query: &TestGraph) {
    assert!(db.ids().eq(model.keys().copied()));
    assert_eq!(db.len(), model.len());
    let fresh = Database::builder()
        .costs(db.costs())
        .build(model.values().map(|entry| &entry.1))
        .unwrap();
    assert_eq!(db.is_directed(), fresh.is_directed());
    for (ours, theirs) in db.ids().zip(fresh.ids()) {
        assert_eq!(
            (db.name(ours), db.graph(ours)),
            (Some(model[&ours].0.as_str()), fresh.graph(theirs))
        );
    }

    // Halfway between two distances, so that rounding cannot decide.
    let ids: Vec<_> = db.ids().collect();
    let all = rows(&fresh.range(query, f64::INFINITY).unwrap());
    let gaps = all.windows(2).filter(|two| two[1].1 - two[0].1 > 1e-6);
    for radius in gaps
        .map(|two| two[0].1.midpoint(two[1].1))
        .chain([f64::INFINITY])
    {
        let expected: BTreeMap<_, _> = all
            .iter()
            .filter(|row| row.1 <= radius)
            .map(|row| (ids[row.0], row.1))
            .collect();
        for found in [
            db.range(query, radius).unwrap(),
            db.nearest(query, expected.len()).unwrap(),
        ] {
            assert_eq!(found.len(), expected.len());
            assert!(
                found
                    .iter()
                    .all(|hit| db.costs().agree(hit.distance, expected[&hit.id]))
            );
        }
    }
}

#[test]
fn any_sequence_of_changes_answers_like_a_fresh_build() {
    let property = |case: &SearchCase| {
        let pool: Vec<_> = case.graphs.iter().chain([&case.query]).collect();
        for (seed, builder) in (0..).zip(builders()) {
            let mut rng = fastrand::Rng::with_seed(seed + 4 * pool.len() as u64);
            let first = pool[..rng.usize(..pool.len())].iter().enumerate();
            let mut model: Model = first
                .map(|(id, &graph)| (GraphId::new(id), (format!("g{id}"), graph.clone())))
                .collect();
            let mut db = builder
                .costs(case.costs.clone())
                .build_named(model.values().cloned())
                .unwrap();
            let mut given = model.len();
            for step in 1..=18 {
                if rng.bool() {
                    let (name, graph) = (format!("g{given}"), pool[rng.usize(..pool.len())]);
                    assert_eq!(db.insert_named(&name, graph).unwrap(), GraphId::new(given));
                    model.insert(GraphId::new(given), (name, graph.clone()));
                    given += 1;
                } else {
                    let id = GraphId::new(rng.usize(..=given));
                    assert_eq!(db.remove(id), model.remove(&id).is_some());
                    assert!(!db.contains(id) && db.graph(id).is_none() && db.name(id).is_none());
                }
                if step % 6 == 0 {
                    check(&db, &model, &case.query);
                    #[cfg(feature = "serde")]
                    {
                        let saved =
                            embassi::SavedIndex::from_bytes(&db.to_bytes_without_costs().unwrap())
                                .unwrap();
                        let builder = builders().into_iter().nth(rng.usize(..4)).unwrap();
                        let reopened = builder.costs(case.costs.clone()).load(saved).unwrap();
                        check(&reopened, &model, &case.query);
                        if rng.bool() {
                            db = reopened;
                        }
                    }
                }
            }
        }
    };
    Cases::new().with_count(40).check(property).unwrap();
}

#[test]
fn a_database_grown_from_nothing_filters_like_one_built_at_once() {
    let graphs = molecules(1, 3000, 5..=9);
    let built = Database::new(&graphs).unwrap();
    for builder in builders() {
        let mut grown = builder.build(&graphs[..0]).unwrap();
        for graph in &graphs {
            grown.insert(graph).unwrap();
        }
        assert_eq!(
            grown.range(&graphs[0], 3).unwrap(),
            built.range(&graphs[0], 3).unwrap()
        );
        for id in built.ids().skip(1) {
            assert!(grown.remove(id));
        }
        assert_eq!((grown.len(), grown.distinct_vectors()), (1, 1));
        assert_eq!(grown.next_id().index(), built.len());
        assert_eq!(rows(&grown.nearest(&graphs[0], 5).unwrap()), [(0, 0)]);
    }

    let mut grown = Database::new(&graphs[..0]).unwrap();
    for graph in &graphs {
        grown.insert(graph).unwrap();
    }
    let candidates = |db: &Database<_, _>| db.range(&graphs[0], 3).unwrap().stats().candidates();
    assert_eq!(candidates(&grown), candidates(&built));
}
