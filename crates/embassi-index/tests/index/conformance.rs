use embassi_index::*;
fn go<const N: usize>(mut index: impl MetricIndex<Manhattan<N>>) {
    let mut rng = fastrand::Rng::with_seed(3);
    for (n, top) in [
        (0, 3),
        (1, 3),
        (40, 1),
        (1000, 255),
        (1024, 3),
        (1025, 9),
        (5000, 2),
        (3000, 0),
    ] {
        let metric = Manhattan::new(std::array::from_fn(|_| rng.u8(..=top.max(2))));
        let points: Vec<[u8; N]> = (0..n)
            .map(|_| std::array::from_fn(|_| rng.u8(..=top)))
            .collect();
        let mut scan = LinearScan::default();
        scan.build(metric, points.clone());
        index.build(metric, points);
        let mut ids = n;
        for round in 0..6 {
            for _ in 0..5 {
                let q = std::array::from_fn(|_| rng.u8(..=top));
                let k = rng.usize(1..20);
                let e = scan.nearest(&q, k);
                assert_eq!(index.nearest(&q, k), e);
                let r = e.last().map_or(0, |n| n.distance);
                assert_eq!(index.range(&q, r), e);
                let mut all: Vec<_> = index.ranking(&q).collect();
                assert!(all.is_sorted_by_key(|n| n.distance));
                all.sort();
                assert_eq!(all, scan.range(&q, u32::MAX));
            }
            if round % 2 == 0 {
                for _ in 0..1200 {
                    let p = std::array::from_fn(|_| rng.u8(..=top));
                    assert_eq!(scan.insert(p), index.insert(p));
                    ids += 1;
                }
            } else {
                for _ in 0..ids {
                    let id = PointId::new(rng.usize(..ids + 1));
                    assert_eq!(scan.remove(id), index.remove(id));
                }
            }
        }
    }
}
#[test]
fn all() {
    go::<3>(VpTree::default());
    go::<3>(CoverTree::default());
    go::<3>(BlockScan::default());
    go::<35>(VpTree::default());
    go::<35>(CoverTree::default());
    go::<35>(BlockScan::presorted());
}
