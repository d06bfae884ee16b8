//! What a query is given, and does not change.

use alloc::sync::Arc;

use embassi_core::Budget;
use embassi_core::internal::Query;

use super::candidate::{Need, Pipeline};
use crate::GraphId;
use crate::catalog::Catalog;
use crate::relaxation::Forest;
use crate::store::Store;

/// All of a database that knows no label type. Its parts are shared only while a query runs, with
/// the threads that work on it.
pub(crate) struct Engine {
    pub(crate) graphs: Arc<Store>,
    pub(crate) pipeline: Arc<Pipeline>,
    pub(crate) catalog: Catalog,
    pub(crate) forest: Option<Arc<Forest>>,
}

/// The graphs that a query may return.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Scope {
    pub(crate) after: Option<GraphId>,
    pub(crate) skip: Option<GraphId>,
    /// The stored graph that is itself the query of a join.
    pub(crate) source: Option<GraphId>,
}

impl Scope {
    #[inline]
    pub(crate) fn contains(self, id: GraphId) -> bool {
        Some(id) > self.after && Some(id) != self.skip && Some(id) != self.source
    }
}

/// What becomes of a candidate that the verifier refuses as too large.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Oversize {
    Fails,
    IsBounded,
}

/// What all levels of a query share.
pub(super) struct Context<C> {
    pub(super) graphs: Arc<Store>,
    pub(super) pipeline: Arc<Pipeline>,
    pub(super) query: Query,
    pub(super) need: Need<C>,
    pub(super) oversize: Oversize,
    pub(super) budget: Arc<Budget>,
}
