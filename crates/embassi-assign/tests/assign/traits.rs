//! What the public types promise. Losing one of these fails to compile.

use std::fmt::Debug;
use std::hash::Hash;

use embassi_assign::{
    Assignment, Dendrogram, Error, Merge, NodeId, Outcome, SolveOptions, Solver, SparseVector,
    Tree, TreeAssignment, TreeEmbedder, UltrametricTree,
};

const fn shared<T: Clone + Debug + Send + Sync>() {}
const fn value<T: Clone + Debug + Eq + Hash + Send + Sync>() {}
const fn error<T: core::error::Error + Send + Sync + 'static>() {}

const _: () = {
    shared::<(Solver, SolveOptions<'_>, TreeEmbedder<u32>)>();
    value::<(Assignment<'_>, Outcome<'_>, Error)>();
    value::<(Tree<u32>, NodeId, SparseVector<u32>, TreeAssignment<u32>)>();
    value::<(Dendrogram<u32>, Merge<u32>, UltrametricTree<u32>)>();
    error::<Error>();
};
