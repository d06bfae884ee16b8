//! What the public types promise. Losing one of these fails to compile.

use std::fmt::Debug;
use std::hash::Hash;
use std::sync::Arc;

use embassi_bounds::{
    Beam, Branch, BranchTree, Clb, Dlb, EdgeLabels, EmbeddedQuery, Embedding, LabelledDegrees,
    LinD, Llb, LocalSearch, Slf, Star,
};

const fn value<T: Copy + Debug + Eq + Hash + Send + Sync>() {}
const fn embedding<T: Embedding>() {}

const _: () = {
    value::<(Llb, Dlb, Clb, EdgeLabels, LabelledDegrees, BranchTree)>();
    value::<(Slf, Branch, Star, LinD, Beam, LocalSearch, EmbeddedQuery)>();
    embedding::<&Clb>();
    embedding::<Box<dyn Embedding>>();
    embedding::<Arc<dyn Embedding>>();
};
