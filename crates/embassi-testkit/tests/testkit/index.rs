use embassi_index::{
    LinearScan, Manhattan, Metric, MetricIndex, Neighbor, OrderedFloat, PointId, Ranking,
};
use embassi_testkit::{Cases, check_index, check_index_on, check_metric};

use crate::assert_caught;

#[derive(Clone)]
struct OnNumbers(fn(u32, u32) -> u32);

impl Metric for OnNumbers {
    type Point = u32;
    type Distance = u32;

    fn distance(&self, a: &u32, b: &u32) -> u32 {
        self.0(*a, *b)
    }
}

const NUMBERS: [u32; 7] = [0, 1, 2, 2, 5, 9, 40];

#[test]
fn true_metrics_pass_even_with_rounding() {
    struct Line;
    impl Metric for Line {
        type Point = f32;
        type Distance = OrderedFloat<f32>;

        fn distance(&self, a: &f32, b: &f32) -> Self::Distance {
            (a - b).abs().into()
        }
    }
    check_metric(&Line, &NUMBERS.map(|number| number as f32 * 0.1)).unwrap();
    check_metric(&OnNumbers(u32::abs_diff), &NUMBERS).unwrap();
}

#[test]
fn each_broken_axiom_is_caught() {
    for (metric, words) in [
        (OnNumbers(|a, b| a + b), "d(a, a) = 2, not zero\na = 1"),
        (
            OnNumbers(u32::saturating_sub),
            "d(a, b) = 0, but d(b, a) = 1\na = 0\nb = 1",
        ),
        (
            OnNumbers(|a, b| a.abs_diff(b).pow(2)),
            "d(a, c) = 4 exceeds d(a, b) + d(b, c) = 1 + 1\na = 0\nb = 1\nc = 2",
        ),
        (
            OnNumbers(|a, b| a.checked_sub(b).expect("a is the larger")),
            "panicked: a is the larger",
        ),
    ] {
        assert_caught(check_metric(&metric, &NUMBERS), &[words]);
    }
}

#[test]
fn a_batch_that_drops_its_tail_is_caught() {
    struct InFours;
    impl Metric for InFours {
        type Point = u32;
        type Distance = u32;

        fn distance(&self, a: &u32, b: &u32) -> u32 {
            a.abs_diff(*b)
        }
        fn distances(&self, query: &u32, points: &[u32], distances: &mut [u32]) {
            for at in 0..points.len() / 4 * 4 {
                distances[at] = self.distance(query, &points[at]);
            }
        }
    }
    assert_caught(check_metric(&InFours, &NUMBERS), &["position 4 of a batch"]);
}

#[derive(Clone, Copy, PartialEq)]
enum Fault {
    ExcludesTheRadius,
    DropsTies,
    ReusesIds,
    RemovesTwice,
    RanksById,
    Overwrites,
    KeepsOldPoints,
}

struct Faulty(Fault, LinearScan<Manhattan<64>>);

impl MetricIndex<Manhattan<64>> for Faulty {
    fn build(&mut self, metric: Manhattan<64>, points: Vec<[u8; 64]>) {
        if self.0 != Fault::KeepsOldPoints || self.1.nearest(&[0; 64], 1).is_empty() {
            self.1.build(metric, points);
        }
    }

    fn insert(&mut self, point: [u8; 64]) -> PointId {
        let (held, id) = (self.1.ranking(&point).count(), self.1.insert(point));
        if self.0 == Fault::ReusesIds {
            PointId::new(held)
        } else {
            id
        }
    }

    fn remove(&mut self, id: PointId) -> bool {
        self.1.remove(id) || self.0 == Fault::RemovesTwice
    }

    fn range_into(&self, query: &[u8; 64], radius: u32, found: &mut Vec<Neighbor<u32>>) {
        self.1.range_into(query, radius, found);
        match self.0 {
            Fault::ExcludesTheRadius => {
                found.retain(|neighbor| radius == 0 || neighbor.distance < radius);
            }
            Fault::Overwrites => *found = self.1.range(query, radius),
            _ => {}
        }
    }

    fn nearest(&self, query: &[u8; 64], k: usize) -> Vec<Neighbor<u32>> {
        let kept = if self.0 == Fault::DropsTies {
            k
        } else {
            usize::MAX
        };
        self.1.nearest(query, k).into_iter().take(kept).collect()
    }

    fn ranking<'a>(&'a self, query: &[u8; 64]) -> Ranking<'a, u32> {
        let mut all = self.1.range(query, u32::MAX);
        if self.0 == Fault::RanksById {
            all.sort_by_key(|neighbor| neighbor.id);
        }
        Ranking::new(all.into_iter())
    }
}

#[test]
fn a_right_index_passes() {
    check_index(LinearScan::default, &Cases::new().with_count(200)).unwrap();
    let metric = OnNumbers(u32::abs_diff);
    check_index_on(
        || LinearScan::new(metric.clone()),
        &metric,
        &NUMBERS,
        &[2, 7],
    )
    .unwrap();
}

#[test]
fn each_fault_of_an_index_is_caught_in_a_few_calls() {
    for (fault, words) in [
        (Fault::ExcludesTheRadius, "gave [], not [id 0 at"),
        (Fault::DropsTies, "nearest with k = 1"),
        (Fault::ReusesIds, "insert returned id 0, not 1"),
        (Fault::RemovesTwice, "remove(0) returned true"),
        (Fault::RanksById, "out of order"),
        (Fault::Overwrites, "instead of appending"),
        (Fault::KeepsOldPoints, "build []"),
    ] {
        let outcome = check_index(|| Faulty(fault, LinearScan::default()), &Cases::new());
        assert_caught(outcome.clone(), &[words]);
        let counterexample = outcome.unwrap_err();
        assert!(
            counterexample.input().lines().count() <= 6,
            "{counterexample}"
        );
    }
}
