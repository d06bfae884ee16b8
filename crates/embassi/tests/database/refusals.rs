//! Bad input gets an error, and harms nothing.

use embassi::{AStar, Costs, Database, Error, FnCosts, Graph, GraphId, Uniform};

use crate::support::{chain, rows};

fn parallel_edges() -> Graph<char, char> {
    Graph::undirected_from(['X', 'Y'], [(0, 1, '-'), (1, 0, '=')]).unwrap()
}

fn arc() -> Graph<char, char> {
    Graph::directed_from(['C', 'Z'], [(0, 1, '-')]).unwrap()
}

#[test]
fn a_build_names_the_graph_that_it_refuses() {
    let error = Database::new([chain("CO"), chain("C"), parallel_edges()]).unwrap_err();
    assert!(
        matches!(error, Error::InGraph { graph: 2, cause, .. } if matches!(*cause, Error::ParallelEdges { .. }))
    );
    let error = Database::new([chain("CO"), arc()]).unwrap_err();
    assert!(
        matches!(error, Error::InGraph { graph: 1, cause, .. } if *cause == Error::MixedDirection)
    );
}

#[test]
fn a_refused_insertion_changes_nothing() {
    let insert = |&label: &char| if label == '!' { f64::NAN } else { 1.0 };
    let costs = Costs::new(
        FnCosts::new(insert, |_| 1.0, |a, b| f64::from(a != b)),
        Uniform::new(1.0, 1.0),
    );
    assert!(matches!(
        Database::builder()
            .costs(costs)
            .build([chain("C"), chain("!")]),
        Err(Error::InvalidCost { .. })
    ));

    let mut db = Database::builder()
        .costs(costs)
        .build([chain("CO")])
        .unwrap();
    assert!(matches!(
        db.insert(&chain("C!")),
        Err(Error::InvalidCost { .. })
    ));
    assert!(matches!(
        db.insert(&parallel_edges()),
        Err(Error::ParallelEdges { .. })
    ));
    assert_eq!(db.insert(&arc()), Err(Error::MixedDirection));
    assert_eq!(
        (db.vertex_labels(), db.edge_labels()),
        (&['C', 'O'][..], &['-'][..])
    );
    assert_eq!(db.insert(&chain("CN")), Ok(GraphId::new(1)));
    assert_eq!(
        rows(&db.nearest(&chain("CO"), 2).unwrap()),
        [(0, 0.0), (1, 1.0)]
    );
}

#[test]
fn an_insertion_that_would_fail_later_queries_is_refused() {
    let relabel = |&from: &char, &to: &char| match (from, to) {
        ('C', '!') => f64::INFINITY,
        _ => f64::from(from != to),
    };
    let costs = Costs::new(
        FnCosts::new(|_| 1.0, |_| 1.0, relabel),
        Uniform::new(1.0, 1.0),
    );
    let mut db = Database::builder()
        .costs(costs)
        .build([chain("CO")])
        .unwrap();
    assert!(matches!(
        db.insert(&chain("!")),
        Err(Error::InvalidCost { .. })
    ));
    assert_eq!(rows(&db.range(&chain("CO"), 0.0).unwrap()), [(0, 0.0)]);

    let dear = Uniform::new(u32::MAX / 100, 1);
    let mut db = Database::builder()
        .costs(Costs::new(dear, dear))
        .build([chain("CO")])
        .unwrap();
    assert!(matches!(
        db.insert(&chain(&"C".repeat(60))),
        Err(Error::CostOverflow { .. })
    ));
    assert_eq!(rows(&db.range(&chain("CO"), 0).unwrap()), [(0, 0)]);
}

#[test]
fn direction_is_checked_even_where_no_candidate_is_left_and_is_freed_by_removal() {
    let mut db = Database::new([chain("CCCCCC")]).unwrap();
    assert_eq!(db.range(&arc(), 0), Err(Error::MixedDirection));
    db.remove(GraphId::new(0));
    db.insert(&arc()).unwrap();
    assert_eq!(rows(&db.range(&arc(), 0).unwrap()), [(1, 0)]);
}

#[test]
fn a_bad_radius_is_refused() {
    let costs = Costs::new(Uniform::new(1.0, 1.0), Uniform::new(1.0, 1.0));
    let db = Database::builder()
        .costs(costs)
        .build([chain("CO")])
        .unwrap();
    for radius in [-1.0, f64::NAN] {
        assert_eq!(db.range(&chain("C"), radius), Err(Error::InvalidRadius));
        assert_eq!(db.members(&chain("C"), radius), Err(Error::InvalidRadius));
        assert_eq!(db.join(radius).err(), Some(Error::InvalidRadius));
    }
}

#[test]
fn a_candidate_that_is_too_large_is_named() {
    let large = chain(&"C".repeat(AStar::MAX_VERTICES + 1));
    let db = Database::new([&chain("CO"), &large, &large]).unwrap();
    let error = db.range(&large, 1).unwrap_err();
    assert!(
        matches!(error, Error::InGraph { graph: 1, cause, .. } if matches!(*cause, Error::TooLarge { .. }))
    );
}

#[test]
fn a_search_may_bound_the_pairs_that_are_too_large_and_go_on() {
    let large = |end: &str| chain(&("C".repeat(AStar::MAX_VERTICES) + end));
    let db = Database::new([chain("CO"), large("NOC"), large("ONC"), chain("CN")]).unwrap();
    let search = db.search().bound_oversize();

    let embassi::Outcome::Stopped(stopped) = search.nearest(&large("NOC"), 2).unwrap() else {
        panic!("no linear bound tells the two large graphs apart");
    };
    let rows = stopped
        .best()
        .iter()
        .map(|row| (row.id.index(), row.lower_bound, row.upper_bound));
    assert!(rows.eq([(1, 0, 0), (2, 0, 2)]), "{stopped:?}");
    assert_eq!((stopped.oversize(), stopped.complete_radius()), (1, None));

    let join = search.join(1).unwrap().map(Result::unwrap);
    let lengths = join.map(|(_, outcome)| outcome.complete().map(|hits| hits.len()));
    assert!(lengths.eq([Some(1), None, Some(0), Some(0)]));
    assert_eq!(
        search
            .nearest(&chain("CO"), 1)
            .unwrap()
            .complete()
            .unwrap()
            .len(),
        1
    );
}
