//! The trees must prune, whatever order their points come in. Effort is counted in distances.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use embassi_index::{CoverTree, Metric, MetricIndex, VpTree};

const POINTS: u32 = 50_000;

#[derive(Clone, Copy)]
struct Counted<'a>(&'a AtomicU32);

impl Metric for Counted<'_> {
    type Point = u32;
    type Distance = u32;

    fn distance(&self, a: &u32, b: &u32) -> u32 {
        self.0.fetch_add(1, Relaxed);
        a.abs_diff(*b)
    }
}

fn assert_prunes<'a>(mut index: impl MetricIndex<Counted<'a>>, distances: &'a AtomicU32) {
    let assert_cheap_queries = |index: &dyn MetricIndex<Counted<'a>>| {
        for query in (10..POINTS).step_by(4999) {
            distances.store(0, Relaxed);
            assert_eq!(index.range(&query, 3).len(), 7);
            assert_eq!(index.nearest(&query, 4).len(), 5);
            assert_eq!(index.ranking(&query).nth(9).unwrap().distance, 5);
            assert!(
                distances.load(Relaxed) < 1000,
                "{} distances",
                distances.load(Relaxed)
            );
        }
    };
    for point in 0..POINTS {
        index.insert(point);
    }
    assert!(
        distances.load(Relaxed) < 500 * POINTS,
        "{} distances",
        distances.load(Relaxed)
    );
    assert_cheap_queries(&index);

    distances.store(0, Relaxed);
    index.build(Counted(distances), (0..POINTS).collect());
    assert!(
        distances.load(Relaxed) < 100 * POINTS,
        "{} distances",
        distances.load(Relaxed)
    );
    assert_cheap_queries(&index);
}

#[test]
fn the_vp_tree_prunes() {
    let distances = AtomicU32::new(0);
    assert_prunes(VpTree::new(Counted(&distances)), &distances);
}

#[test]
fn the_cover_tree_prunes() {
    let distances = AtomicU32::new(0);
    assert_prunes(CoverTree::new(Counted(&distances)), &distances);
}
