//! What the public types promise. Losing one of these fails to compile.

use std::fmt::Debug;
use std::hash::Hash;

use embassi_index::{
    BlockScan, CoverTree, LinearScan, Manhattan, Metric, Neighbor, PointId, Ranking, VpTree,
};

const fn shared<T: Clone + Debug + Send + Sync>() {}
const fn value<T: Copy + Debug + Eq + Hash + Send + Sync>() {}
const fn sent<T: Debug + Send>() {}

const fn for_any_metric<M: Metric + Clone>() {
    shared::<CoverTree<M>>();
    shared::<LinearScan<M>>();
    shared::<VpTree<M>>();
    sent::<Ranking<'_, M::Distance>>();
}

const _: () = {
    for_any_metric::<&Manhattan<2>>();
    shared::<BlockScan<2>>();
    value::<(Manhattan<2>, Neighbor<u32>, PointId)>();
};
