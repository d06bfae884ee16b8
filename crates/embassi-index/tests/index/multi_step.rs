use embassi_index::{Neighbor, PointId, multi_step_nearest};

#[test]
fn measures_exactly_the_points_that_no_method_could_skip() {
    let mut rng = fastrand::Rng::with_seed(3);
    for _ in 0..2000 {
        let exact: Vec<_> = (0..rng.usize(..30))
            .map(|i| Neighbor::new(PointId::new(i), rng.u32(..12)))
            .collect();
        let mut bounds: Vec<_> = exact
            .iter()
            .map(|n| Neighbor::new(n.id, rng.u32(..=n.distance)))
            .collect();
        bounds.sort();
        let (k, gives_up) = (rng.usize(1..35), rng.bool());

        let mut expected = exact.clone();
        expected.sort();
        let kth = expected.get(k - 1).map_or(u32::MAX, |n| n.distance);
        expected.retain(|n| n.distance <= kth);

        let mut measured = 0;
        let found = multi_step_nearest(bounds.iter().copied(), k, |candidate, cutoff| {
            measured += 1;
            Some(exact[candidate.id.index()].distance)
                .filter(|&d| !gives_up || cutoff.is_none_or(|cutoff| d <= cutoff))
        });
        assert_eq!(found, expected);
        assert_eq!(
            measured,
            bounds.iter().filter(|n| n.distance <= kth).count()
        );
    }
}

#[test]
fn measures_nothing_for_no_neighbours() {
    let ranking = [Neighbor::new(PointId::new(0), 0_u8)];
    assert_eq!(
        multi_step_nearest(ranking, 0, |_, _| panic!("measured")),
        []
    );
}
