use embassi_bounds::{BranchTree, Clb, Embedding, LabelledDegrees};
use embassi_core::{Costs, Graph};
use embassi_testkit::{Cases, SearchCase, oracle};

use crate::{Store, TREE_BOUNDS};

#[test]
fn a_restored_embedder_is_the_same() {
    let is_same = |case: &SearchCase| {
        for embedding in TREE_BOUNDS {
            let (early, late) = case.graphs.split_at(case.graphs.len() / 2);
            let mut store = Store::new(early);
            let fitted = store.fit(embedding, &case.costs);
            let restored = embedding.restore(&fitted.save().unwrap()).unwrap();
            store.add(late);
            let query = store.query(&case.query, &case.costs);
            assert_eq!(store.vectors(&*restored), store.vectors(&*fitted));
            assert_eq!(
                store.bounds(&*restored, &query),
                store.bounds(&*fitted, &query)
            );
            assert_eq!(restored.save(), fitted.save());
        }
    };
    Cases::new().with_count(200).check(is_same).unwrap();
}

fn molecules() -> [Graph<char, u8>; 3] {
    [
        Graph::undirected_from("CCO".chars(), [(0, 1, 1), (1, 2, 2)]),
        Graph::undirected_from("CNCC".chars(), [(0, 1, 1), (1, 2, 1), (2, 0, 2), (2, 3, 1)]),
        Graph::undirected_from("SCO".chars(), [(0, 1, 3), (1, 2, 2), (0, 0, 1)]),
    ]
    .map(Result::unwrap)
}

#[test]
fn damaged_bytes_are_refused_or_still_give_a_bound() {
    let (graphs, costs) = (molecules(), Costs::unit());
    let store = Store::new(&graphs[1..]);
    let query = store.query(&graphs[0], &costs);
    let distances =
        [1, 2].map(|graph| u64::from(oracle::distance(&graphs[0], &graphs[graph], &costs)));
    for embedding in [&LabelledDegrees as &dyn Embedding, &BranchTree] {
        let saved = store.fit(embedding, &costs).save().unwrap();
        assert!(Clb.restore(&saved).is_none());
        assert!(embedding.restore(&[&saved[..], &[0]].concat()).is_none());
        for position in 0..saved.len() {
            assert!(embedding.restore(&saved[..position]).is_none());
            for flip in [1, 2, 0x20, 0xff] {
                let mut damaged = saved.clone();
                damaged[position] ^= flip;
                if let Some(embedder) = embedding.restore(&damaged) {
                    let bounds = store.bounds(&*embedder, &query);
                    assert!(
                        bounds
                            .iter()
                            .zip(distances)
                            .all(|(bound, distance)| bound.get() <= distance)
                    );
                }
            }
        }
    }
}

/// Saved indexes hold vectors. If this fails, the version in the saved state must change too.
#[test]
fn vectors_do_not_change_between_releases() {
    let graphs = molecules();
    let fingerprints = TREE_BOUNDS.map(|embedding| {
        let mut store = Store::new(&graphs[..2]);
        let embedder = store.fit(embedding, &Costs::unit());
        store.add(&graphs[2..]);
        let bytes = [embedder.save().unwrap(), store.vectors(&*embedder).concat()].concat();
        bytes.iter().fold(0_u32, |hash, &byte| {
            hash.wrapping_mul(31).wrapping_add(byte.into())
        })
    });
    assert_eq!(
        fingerprints,
        [
            348_098_647,
            1_373_895_001,
            4_163_375_382,
            1_889_215_448,
            3_639_847_018,
            1_081_837_840
        ]
    );
}
