//! Calls into every `no_std` crate. A crate that is not called here is not proven.
#![no_std]

extern crate alloc;

#[cfg(not(any(feature = "hosted", test)))]
mod runtime;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::error::Error;

use embassi::{Database, Outcome};
use embassi_assign::{NodeId, Tree};
use embassi_bounds::Branch;
use embassi_core::{
    Budget, Costs, Goal, Graph, Limits, LowerBound, Problem, Scratch, Ticks, Uniform, Verifier,
};
use embassi_exact::AStar;
use embassi_index::{CoverTree, Manhattan, MetricIndex};

fn ring(size: usize) -> Result<Graph<u8>, embassi::Error> {
    Graph::undirected_from(
        (0..size).map(|_| 6),
        (0..size).map(|vertex| (vertex, (vertex + 1) % size, ())),
    )
}

/// Runs a search, and each crate below it by itself.
///
/// # Errors
///
/// Any error of the library.
///
/// # Panics
///
/// If an answer is wrong.
pub fn search() -> Result<(), Box<dyn Error>> {
    let mut tree = Tree::new();
    let (near, far) = (
        tree.add_child(NodeId::ROOT, 1)?,
        tree.add_child(NodeId::ROOT, 4)?,
    );
    assert_eq!(tree.assign(&[near, near], &[near, far]).cost(), 5);

    let mut index = CoverTree::new(Manhattan::default());
    let ids = [[0, 0], [5, 5], [9, 1]].map(|point| index.insert(point));
    assert_eq!(index.nearest(&[8, 2], 1)[0].id, ids[2]);

    // One vertex and two edges go, and one edge closes the ring.
    let problem = Problem::new(&ring(6)?, &ring(5)?, &Costs::unit())?;
    let mut scratch = Scratch::new();
    assert_eq!(
        Branch.lower_bound(&problem.pair(), &mut scratch),
        Ticks::new(2)
    );
    let bracket = AStar::default().verify(
        &problem.pair(),
        Goal::distance(),
        &Budget::unlimited(),
        &mut scratch,
    )?;
    assert_eq!(bracket.exact(), Some(Ticks::new(4)));

    let rings = (3..10).map(ring).collect::<Result<Vec<_>, _>>()?;
    let built = Database::builder()
        .costs(Costs::new(Uniform::new(1_u32, 1), Uniform::new(2, 2)))
        .build(rings)?;
    let reopened: Database<u8, (), Costs> = Database::from_bytes(&built.to_bytes()?)?;
    let mut triangle = petgraph::graph::UnGraph::<u8, ()>::from_edges([(0, 1), (1, 2), (2, 0)]);
    triangle.node_weights_mut().for_each(|label| *label = 6);
    for database in [built, reopened] {
        let hits = database.nearest(&ring(6)?, 2)?;
        assert!(
            hits.iter()
                .map(|hit| (hit.id.index(), hit.distance))
                .eq([(3, 0), (2, 7), (4, 7)])
        );
        assert_eq!(database.range(&triangle, 7)?.len(), 2);
        let stopped = database
            .search()
            .limits(Limits::none().with_steps(1))
            .nearest(&ring(12)?, 7)?;
        assert!(matches!(stopped, Outcome::Stopped(_)));
    }
    Ok(())
}

#[test]
fn the_same_search_passes_with_std() {
    search().unwrap();
}
