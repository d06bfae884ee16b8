//! Queries with options.

use alloc::vec::Vec;
use core::{fmt, iter};

use embassi_core::internal::Query;
use embassi_core::{CodedGraph, Costs, EditCosts, Error, GraphView, LabelType, Limits};

use super::Database;
use crate::sweep::{Need, Oversize, Scope, Sweep};
use crate::{Answer, GraphId, Hit, Outcome, threads};

/// How many graphs of a join are searched for at once, for each thread.
const JOINED_PER_THREAD: usize = 32;

/// A database with options for its queries. Make one with [`Database::search`].
///
/// A limit may stop a query, so each returns an [`Outcome`]. Their errors are those of
/// [`Database::range`].
///
/// ```
/// use embassi::{Database, Graph, Limits, Outcome};
///
/// let ring = |n| Graph::undirected_from(vec![(); n], (0..n).map(|i| (i, (i + 1) % n, ())));
/// let db = Database::new([ring(5)?, ring(6)?, ring(9)?])?;
///
/// let search = db.search().limits(Limits::none().with_steps(10_000));
/// match search.nearest(&ring(7)?, 1)? {
///     Outcome::Complete(hits) => assert_eq!(hits[0].distance, 4),
///     Outcome::Stopped(stopped) => println!("complete up to {:?}", stopped.complete_radius()),
/// }
/// # Ok::<(), embassi::Error>(())
/// ```
#[must_use]
pub struct Search<'a, V, E = (), C = Costs> {
    database: &'a Database<V, E, C>,
    limits: Limits,
    scope: Scope,
    oversize: Oversize,
}

impl<'a, V, E, C> Search<'a, V, E, C> {
    pub(super) fn new(database: &'a Database<V, E, C>) -> Self {
        Self {
            database,
            limits: Limits::none(),
            scope: Scope::default(),
            oversize: Oversize::Fails,
        }
    }

    /// Sets the limits and the observer of each query.
    ///
    /// A query that counts steps stays on one thread, so that it always stops at the same point.
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Lets a query go on past a pair that is too large for the verifier, which is otherwise an
    /// [`Error::TooLarge`].
    ///
    /// The pair gets bounds that take linear time. Unless those decide it, the query ends as
    /// [`Stopped`](crate::Stopped). After 256 such pairs it stops at once.
    pub fn bound_oversize(mut self) -> Self {
        self.oversize = Oversize::IsBounded;
        self
    }

    /// Leaves one graph out, as for leave-one-out classification. It replaces an earlier choice.
    pub fn skip(mut self, id: GraphId) -> Self {
        self.scope.skip = Some(id);
        self
    }

    /// Leaves out all graphs up to and including this one.
    pub fn after(mut self, id: GraphId) -> Self {
        self.scope.after = Some(id);
        self
    }
}

#[expect(clippy::missing_errors_doc, reason = "the type lists them once")]
#[expect(
    clippy::type_complexity,
    reason = "an alias would hide the result from the reader"
)]
impl<'a, V: LabelType, E: LabelType, C: EditCosts<V, E>> Search<'a, V, E, C> {
    /// Like [`Database::range`].
    pub fn range(
        &self,
        query: &impl GraphView<VertexLabel = V, EdgeLabel = E>,
        radius: C::Cost,
    ) -> Result<Outcome<Answer<Hit<C::Cost>>, C::Cost>, Error> {
        self.sweep(query, Need::Distance)?.range(radius)
    }

    /// Like [`Database::members`].
    pub fn members(
        &self,
        query: &impl GraphView<VertexLabel = V, EdgeLabel = E>,
        radius: C::Cost,
    ) -> Result<Outcome<Answer<GraphId>, C::Cost>, Error> {
        let outcome = self.sweep(query, Need::Membership(radius))?.range(radius)?;
        Ok(outcome.map(|Answer { items, stats }| {
            let mut items: Vec<_> = items.iter().map(|hit| hit.id).collect();
            items.sort_unstable();
            Answer { items, stats }
        }))
    }

    /// Like [`Database::nearest`].
    pub fn nearest(
        &self,
        query: &impl GraphView<VertexLabel = V, EdgeLabel = E>,
        k: usize,
    ) -> Result<Outcome<Answer<Hit<C::Cost>>, C::Cost>, Error> {
        self.sweep(query, Need::Distance)?.nearest(k, None)
    }

    /// The graphs of [`nearest`](Self::nearest) that are at most `radius` away. Nothing is spent on
    /// farther ones, so the k-th distance in one shard of a collection speeds up the others.
    pub fn nearest_within(
        &self,
        query: &impl GraphView<VertexLabel = V, EdgeLabel = E>,
        k: usize,
        radius: C::Cost,
    ) -> Result<Outcome<Answer<Hit<C::Cost>>, C::Cost>, Error> {
        self.sweep(query, Need::Distance)?.nearest(k, Some(radius))
    }

    /// The answer of [`nearest`](Self::nearest), by Seidl and Kriegel's optimal multi-step search.
    ///
    /// It takes one graph at a time by ascending lower bound, and computes the first `k` distances
    /// however large they are. It is here for comparison with the literature, and is usually slower.
    pub fn multi_step_nearest(
        &self,
        query: &impl GraphView<VertexLabel = V, EdgeLabel = E>,
        k: usize,
    ) -> Result<Outcome<Answer<Hit<C::Cost>>, C::Cost>, Error> {
        self.sweep(query, Need::Distance)?.multi_step_nearest(k)
    }

    /// Like [`Database::ranking`]. The limits cover the whole ranking, and start with this call.
    ///
    /// An error or a stop is the last item. A stop lists only graphs that have not been yielded.
    pub fn ranking<G: GraphView<VertexLabel = V, EdgeLabel = E>>(
        &self,
        query: &G,
    ) -> Result<
        impl Iterator<Item = Result<Outcome<Hit<C::Cost>, C::Cost>, Error>> + use<'a, V, E, C, G>,
        Error,
    > {
        let mut sweep = Some(self.sweep(query, Need::Distance)?);
        let mut ready = Vec::new().into_iter();
        Ok(iter::from_fn(move || {
            if ready.len() == 0 {
                let mut running = sweep.take()?;
                match running.next_ranks() {
                    Ok(Outcome::Complete(hits)) => {
                        (ready, sweep) = (hits.into_iter(), Some(running));
                    }
                    Ok(Outcome::Stopped(stopped)) => return Some(Ok(Outcome::Stopped(stopped))),
                    Err(error) => return Some(Err(error)),
                }
            }
            ready.next().map(|hit| Ok(Outcome::Complete(hit)))
        }))
    }

    /// Like [`Database::join`], but yields each source in turn with the outcome of its search for
    /// targets. The limits apply to each source afresh.
    pub fn join(
        &self,
        radius: C::Cost,
    ) -> Result<
        impl Iterator<Item = Result<(GraphId, Outcome<Answer<Hit<C::Cost>>, C::Cost>), Error>>
        + use<'a, V, E, C>,
        Error,
    >
    where
        Database<V, E, C>: Sync,
    {
        let database = self.database;
        // A bad radius is refused once, and not for every graph.
        self.compile_coded(CodedGraph::default())?
            .costs()
            .scale()
            .ticks_within(radius)?;
        let (search, symmetric) = (self.clone(), database.has_symmetric_costs());
        let (scope, parallel) = (self.scope, self.limits.start().is_parallel());
        let batch_len = if parallel {
            JOINED_PER_THREAD * threads::count()
        } else {
            1
        };
        let mut sources = database.ids().filter(move |&id| scope.contains(id));
        let batches = iter::from_fn(move || {
            let batch: Vec<_> = sources.by_ref().take(batch_len).collect();
            let row = |&source: &GraphId| Ok((source, search.join_one(source, symmetric, radius)?));
            (!batch.is_empty()).then(|| threads::map(&batch, row))
        });
        Ok(batches.flatten())
    }

    fn join_one(
        &self,
        source: GraphId,
        symmetric: bool,
        radius: C::Cost,
    ) -> Result<Outcome<Answer<Hit<C::Cost>>, C::Cost>, Error> {
        let budget = self.limits.start_query();
        let query = self.compile_coded(self.database.engine.graphs.graph(source)?)?;
        let after = if symmetric {
            Some(source)
        } else {
            self.scope.after
        };
        let scope = Scope {
            after,
            source: Some(source),
            ..self.scope
        };
        Sweep::new(
            &self.database.engine,
            query,
            Need::Distance,
            scope,
            self.oversize,
            budget,
        )?
        .range(radius)
    }

    fn compile_coded(&self, graph: CodedGraph) -> Result<Query, Error> {
        let Database {
            vocabulary,
            costs,
            engine,
            ..
        } = self.database;
        vocabulary.coded_query(graph, costs, engine.graphs.largest())
    }

    fn sweep(
        &self,
        query: &impl GraphView<VertexLabel = V, EdgeLabel = E>,
        need: Need<C::Cost>,
    ) -> Result<Sweep<'a, C::Cost>, Error> {
        let budget = self.limits.start_query();
        let (engine, query) = (&self.database.engine, self.database.compile(query)?);
        Sweep::new(engine, query, need, self.scope, self.oversize, budget)
    }
}

impl<V, E, C> Clone for Search<'_, V, E, C> {
    fn clone(&self) -> Self {
        Self {
            limits: self.limits.clone(),
            ..*self
        }
    }
}

impl<V, E, C> fmt::Debug for Search<'_, V, E, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search")
            .field("limits", &self.limits)
            .field("scope", &self.scope)
            .finish_non_exhaustive()
    }
}
