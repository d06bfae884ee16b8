//! One suite, run on each backend.

use embassi_index::{
    BlockScan, CoverTree, Distance, LinearScan, Manhattan, Metric, MetricIndex, NotNan,
    OrderedFloat, PointId, VpTree,
};
use embassi_testkit::{Cases, check_index, check_index_on, check_metric};
use fastrand::Rng;

/// A metric from a function.
#[derive(Clone)]
struct By<P, D>(fn(&P, &P) -> D);

impl<P: Clone + Send + Sync, D: Distance> Metric for By<P, D> {
    type Point = P;
    type Distance = D;

    fn distance(&self, a: &P, b: &P) -> D {
        self.0(a, b)
    }
}

fn draw<P>(count: usize, mut point: impl FnMut(&mut Rng) -> P) -> Vec<P> {
    let mut rng = Rng::with_seed(count as u64);
    (0..count).map(|_| point(&mut rng)).collect()
}

macro_rules! on_byte_vectors {
    ($new:expr) => {
        use super::*;

        fn check(weights: [u8; 3], points: &[[u8; 3]]) {
            check_index_on(
                $new,
                &Manhattan::new(weights),
                points,
                &[[0; 3], [7; 3], [200, 9, 31]],
            )
            .unwrap();
        }

        #[test]
        fn random_changes_and_queries() {
            check_index($new, &Cases::new().with_count(300)).unwrap();
        }

        #[test]
        fn no_point_and_one() {
            check([1; 3], &[]);
            check([1; 3], &[[7; 3]]);
        }

        #[test]
        fn a_hundred_thousand_equal_points() {
            let mut points = vec![[7; 3]; 100_000];
            points.extend([[8; 3], [7; 3], [0; 3]]);
            check([1; 3], &points);
        }

        #[test]
        fn a_sorted_grid_full_of_ties() {
            let grid: Vec<_> = (0..1 << 16)
                .map(|at: u32| [at >> 10, at >> 5 & 31, at & 31].map(|x| x as u8))
                .collect();
            check([1, 2, 1], &grid);
        }

        #[test]
        fn distances_beyond_sixteen_bits() {
            check([255; 3], &draw(3000, |rng| [0; 3].map(|_| rng.u8(..))));
        }

        #[test]
        fn ids_that_were_never_given_out() {
            let mut index = $new();
            index.build(Manhattan::new([1]), vec![[0]]);
            assert!(
                !index.remove(PointId::new(1)) && !index.remove(PointId::new(u32::MAX as usize))
            );
            assert_eq!(index.nearest(&[9], usize::MAX).len(), 1);
        }
    };
}

macro_rules! on_any_metric {
    ($backend:ident) => {
        fn check_under<P: Clone + Send + Sync + std::fmt::Debug, D: Distance>(
            distance: fn(&P, &P) -> D,
            points: &[P],
        ) {
            let metric = By(distance);
            check_metric(&metric, &points[..20]).unwrap();
            check_index_on(
                || $backend::new(By(distance)),
                &metric,
                &points[4..],
                &points[..8],
            )
            .unwrap();
        }

        /// On a line the triangle inequality is tight, so rounding alone can break it.
        #[test]
        fn floats_on_a_line() {
            let points = draw(2000, |rng| f32::from(rng.u16(..3000)) * 0.1);
            check_under(
                |a, b| OrderedFloat(((a - b) * 0.3_f32).hypot((a - b) * 0.7)),
                &points,
            );
        }

        #[test]
        fn floats_in_the_plane() {
            let points = draw(2000, |rng| [0; 2].map(|_| f64::from(rng.u8(..60)) / 7.0));
            check_under(
                |a, b| NotNan::new((a[0] - b[0]).hypot(a[1] - b[1])).unwrap(),
                &points,
            );
        }

        #[test]
        fn floats_at_every_scale() {
            let points: Vec<_> = (-1000..1000).map(|exponent| 2_f64.powi(exponent)).collect();
            check_under(|a, b| OrderedFloat((a - b).abs()), &points);
        }

        #[test]
        fn islands_that_are_infinitely_far_apart() {
            let points = draw(500, |rng| (rng.u8(..3), rng.f64()));
            check_under(
                |a, b| {
                    OrderedFloat(if a.0 == b.0 {
                        (a.1 - b.1).abs()
                    } else {
                        f64::INFINITY
                    })
                },
                &points,
            );
        }

        #[test]
        fn integers_up_to_their_maximum() {
            check_under(|a, b| a.abs_diff(*b), &draw(1000, |rng| rng.u8(..)));
            check_under(
                |a, b| a.abs_diff(*b),
                &draw(1000, |rng| {
                    [0, u64::MAX - 99][rng.usize(..2)] + rng.u64(..100)
                }),
            );
        }

        #[test]
        fn owned_points_that_are_all_equally_far_apart() {
            check_under(
                |a, b| u8::from(a != b),
                &draw(400, |rng| rng.u16(..300).to_string()),
            );
        }
    };
}

mod linear_scan {
    on_byte_vectors!(LinearScan::default);
    on_any_metric!(LinearScan);
}

mod vp_tree {
    on_byte_vectors!(VpTree::default);
    on_any_metric!(VpTree);
}

mod cover_tree {
    on_byte_vectors!(CoverTree::default);
    on_any_metric!(CoverTree);
}

mod block_scan {
    on_byte_vectors!(BlockScan::default);

    #[test]
    fn the_order_lists_every_point_once() {
        let points = draw(5000, |rng| [0; 5].map(|_| rng.u8(..4)));
        let mut order = BlockScan::order(&Manhattan::default(), &points);
        order.sort();
        assert!(order.into_iter().eq((0..points.len()).map(PointId::new)));
    }
}

mod block_scan_in_any_order {
    on_byte_vectors!(|| BlockScan::from_packed(Manhattan::default(), 0, []));
}

#[test]
fn a_boxed_backend_is_a_backend() {
    let boxed = || -> Box<dyn MetricIndex<Manhattan<64>>> { Box::new(VpTree::default()) };
    check_index(boxed, &Cases::new().with_count(20)).unwrap();
}

#[test]
fn packed_points_are_searched_and_changed_like_built_ones() {
    let mut rng = fastrand::Rng::with_seed(9);
    for count in [0, 1, 32, 33, 1100] {
        let points: Vec<_> = (0..count).map(|_| [(); 3].map(|()| rng.u8(..40))).collect();
        let packed = BlockScan::pack(&points);
        assert!(BlockScan::unpack(&packed).take(count).eq(points.clone()));
        let mut scan = BlockScan::from_packed(Manhattan::default(), count, packed);
        let mut plain = LinearScan::default();
        plain.build(Manhattan::<3>::default(), points);
        for _ in 0..40 {
            let point = [(); 3].map(|()| rng.u8(..50));
            assert_eq!(scan.range(&point, 12), plain.range(&point, 12));
            assert_eq!(scan.nearest(&point, 3), plain.nearest(&point, 3));
            assert_eq!(scan.insert(point), plain.insert(point));
        }
    }
}
