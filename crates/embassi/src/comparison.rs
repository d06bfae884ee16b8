//! The distance between two graphs.

use alloc::sync::Arc;
use core::fmt::{self, Debug};

use embassi_core::{
    Bracket, Budget, Cost, EditCosts, EditPath, Error, Goal, GraphView, Limits, Problem, Ticks,
    Verifier, VertexId,
};
use embassi_exact::{AStar, Optima};

use crate::guess::{Guesser, in_order};
use crate::optimal_paths::{OptimalPaths, Rest};
use crate::scratch::with_scratch;

/// The exact edit distance from `source` to `target`.
///
/// The problem is NP-hard, and this call has no limit. [`Comparison`] takes one.
///
/// ```
/// use embassi::{Costs, Graph};
///
/// let water = Graph::undirected_from(["H", "O", "H"], [(0, 1, ()), (1, 2, ())])?;
/// let hydroxyl = Graph::undirected_from(["O", "H"], [(0, 1, ())])?;
/// assert_eq!(embassi::distance(&water, &hydroxyl, &Costs::unit())?, 2);
/// # Ok::<(), embassi::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`Comparison::new`] and [`Comparison::run`].
pub fn distance<G, H, C>(source: &G, target: &H, costs: &C) -> Result<C::Cost, Error>
where
    G: GraphView,
    H: GraphView<VertexLabel = G::VertexLabel, EdgeLabel = G::EdgeLabel>,
    C: EditCosts<G::VertexLabel, G::EdgeLabel>,
{
    edit_path(source, target, costs).map(|path| path.cost())
}

/// A cheapest edit path from `source` to `target`, in their own vertex ids.
///
/// ```
/// use embassi::{Costs, Graph, Operation};
///
/// let water = Graph::undirected_from(["H", "O", "H"], [(0, 1, ()), (1, 2, ())])?;
/// let sulfane = Graph::undirected_from(["S", "H", "H"], [(0, 1, ()), (0, 2, ())])?;
/// let path = embassi::edit_path(&water, &sulfane, &Costs::unit())?;
/// assert!(matches!(path.edits(), [edit] if matches!(edit.operation, Operation::RelabelVertex { .. })));
/// # Ok::<(), embassi::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`Comparison::new`] and [`Comparison::run`].
#[expect(
    clippy::missing_panics_doc,
    reason = "the default verifier settles every goal"
)]
#[expect(
    clippy::type_complexity,
    reason = "an alias would hide the result from the reader"
)]
pub fn edit_path<G, H, C>(
    source: &G,
    target: &H,
    costs: &C,
) -> Result<EditPath<C::Cost, G::VertexId, H::VertexId>, Error>
where
    G: GraphView,
    H: GraphView<VertexLabel = G::VertexLabel, EdgeLabel = G::EdgeLabel>,
    C: EditCosts<G::VertexLabel, G::EdgeLabel>,
{
    Ok(Comparison::new(source, target, costs)?
        .run()?
        .exact()
        .expect(crate::UNSETTLED))
}

/// The distance between two graphs, with pinned vertices, a threshold, limits or another verifier.
///
/// `C` is the number type of the costs, and `A` and `B` are the vertex ids of the two graphs.
///
/// ```
/// use embassi::{Comparison, Costs, Graph, Limits, Verdict, VertexId};
///
/// let bond = Graph::undirected_from(["C", "O"], [(0, 1, ())])?;
/// let verdict = Comparison::new(&bond, &bond, &Costs::unit())?
///     .pin(VertexId::new(0), VertexId::new(1))?
///     .threshold(5)
///     .limits(Limits::none().with_steps(1000))
///     .run()?;
/// match verdict {
///     Verdict::Exact(path) => assert_eq!(path.cost(), 2),
///     Verdict::Beyond { lower_bound, .. } => println!("at least {lower_bound}"),
///     Verdict::Stopped { lower_bound, best, .. } => println!("{lower_bound} to {}", best.cost()),
/// }
/// # Ok::<(), embassi::Error>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct Comparison<C, A = VertexId, B = A> {
    problem: Problem<C, A, B>,
    threshold: Option<C>,
    limits: Limits,
    verifier: Arc<dyn Verifier>,
}

impl<C: Cost, A: Copy + Eq + Debug, B: Copy + Eq + Debug> Comparison<C, A, B> {
    /// Prepares to edit `source` into `target`.
    ///
    /// # Errors
    ///
    /// A graph has a repeated vertex id, an edge to an unknown vertex or parallel edges; only one
    /// is directed; or a cost is negative, NaN, infinite or could overflow.
    pub fn new<G, H>(
        source: &G,
        target: &H,
        costs: &impl EditCosts<G::VertexLabel, G::EdgeLabel, Cost = C>,
    ) -> Result<Self, Error>
    where
        G: GraphView<VertexId = A>,
        H: GraphView<VertexId = B, VertexLabel = G::VertexLabel, EdgeLabel = G::EdgeLabel>,
    {
        Ok(Self {
            problem: Problem::new(source, target, costs)?,
            threshold: None,
            limits: Limits::none(),
            verifier: Arc::new(AStar::default()),
        })
    }

    /// Requires that `source` be mapped to `target`.
    ///
    /// # Errors
    ///
    /// A vertex is unknown, or already pinned to another.
    pub fn pin(mut self, source: A, target: B) -> Result<Self, Error> {
        self.problem.pin(source, target)?;
        Ok(self)
    }

    /// Asks for the distance only if it is at most `threshold`. Refuting that is often far quicker.
    pub fn threshold(mut self, threshold: C) -> Self {
        self.threshold = Some(threshold);
        self
    }

    /// Sets the limits and the observer. They start afresh with each [`run`](Self::run).
    pub fn limits(mut self, limits: Limits) -> Self {
        self.limits = limits;
        self
    }

    /// Sets the verifier. The default is [`AStar`].
    pub fn verifier(mut self, verifier: impl Verifier + 'static) -> Self {
        self.verifier = Arc::new(verifier);
        self
    }

    /// Searches until the question is settled or a limit is reached.
    ///
    /// # Errors
    ///
    /// The threshold is negative or NaN, the graphs are too large for the verifier, or the
    /// verifier contradicts itself.
    pub fn run(&self) -> Result<Verdict<C, A, B>, Error> {
        let goal = self.goal()?;
        self.verdict(goal, &self.verify(goal, &self.start())?)
    }

    /// Every cheapest edit path that keeps the pins, each as a [`Verdict::Exact`].
    ///
    /// This call does what [`run`](Self::run) does, and its verdict is the first item. The other
    /// paths are found as they are asked for, by the default verifier's search on one thread. There
    /// is one for each mapping of the vertices, so symmetric graphs have very many.
    ///
    /// The limits start now, and cover the whole listing. If one is reached, the last item is a
    /// [`Verdict::Stopped`]. A listing that ends without one is complete.
    ///
    /// ```
    /// use embassi::{Comparison, Costs, Graph, Verdict};
    ///
    /// let water = Graph::undirected_from(["H", "O", "H"], [(0, 1, ()), (1, 2, ())])?;
    /// let hydroxyl = Graph::undirected_from(["O", "H"], [(0, 1, ())])?;
    /// let paths = Comparison::new(&water, &hydroxyl, &Costs::unit())?.optimal_paths()?;
    /// // Either hydrogen can go.
    /// let costs: Vec<_> = paths.map_while(Verdict::exact).map(|path| path.cost()).collect();
    /// assert_eq!(costs, [2, 2]);
    /// # Ok::<(), embassi::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`run`](Self::run).
    pub fn optimal_paths(&self) -> Result<OptimalPaths<C, A, B>, Error> {
        let (goal, budget) = (self.goal()?, self.start());
        let bracket = self.verify(goal, &budget)?;
        let first = self.verdict(goal, &bracket)?;
        let rest = match (&first, bracket.mapping()) {
            (Verdict::Exact(best), Some(optimum)) => Some(Rest {
                optima: Optima::besides(&self.problem.pair(), optimum.clone())?,
                problem: self.problem.clone(),
                budget,
                best: best.clone(),
            }),
            _ => None,
        };
        Ok(OptimalPaths::new(first, rest))
    }

    fn start(&self) -> Budget {
        let pair = self.problem.pair();
        let edges = pair.source().edge_count() + pair.target().edge_count();
        self.limits.start().with_time_to_finish(edges)
    }

    fn goal(&self) -> Result<Goal, Error> {
        let scale = self.problem.pair().costs().scale();
        let within = self.threshold.map(|most| scale.ticks_within(most));
        Ok(Goal::distance_within(
            within.transpose()?.unwrap_or(Ticks::MAX),
        ))
    }

    fn verify(&self, goal: Goal, budget: &Budget) -> Result<Bracket, Error> {
        let pair = self.problem.pair();
        let bracket = with_scratch(|scratch| self.verifier.verify(&pair, goal, budget, scratch))?;
        bracket.check()?;
        Ok(bracket)
    }

    fn verdict(&self, goal: Goal, bracket: &Bracket) -> Result<Verdict<C, A, B>, Error> {
        let lower_bound = self.problem.cost(bracket.lower_bound());
        if bracket.lower_bound() > goal.threshold() {
            return Ok(Verdict::Beyond { lower_bound });
        }
        let pair = self.problem.pair();
        let mut found = bracket.mapping().cloned();
        if bracket.exact().is_none() {
            let both = found.into_iter().chain(Guesser::new().guess(&pair));
            found = both.min_by_key(|mapping| pair.cost(mapping));
        }
        let best = self
            .problem
            .edit_path(&found.unwrap_or_else(|| in_order(&pair)))?;
        Ok(if bracket.exact().is_none() {
            Verdict::Stopped { lower_bound, best }
        } else if self
            .threshold
            .is_some_and(|threshold| best.cost() > threshold)
        {
            // Rounding the costs to ticks hid the excess.
            Verdict::Beyond {
                lower_bound: best.cost(),
            }
        } else {
            Verdict::Exact(best)
        })
    }
}

impl<C: Debug, A, B> Debug for Comparison<C, A, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Comparison")
            .field("threshold", &self.threshold)
            .field("limits", &self.limits)
            .finish_non_exhaustive()
    }
}

/// How a [`Comparison`] ended. There is no fourth way, so a `match` needs no wildcard.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(rename_all = "snake_case")
)]
#[must_use]
pub enum Verdict<C, A = VertexId, B = A> {
    /// A cheapest edit path. It is within the threshold.
    Exact(EditPath<C, A, B>),
    /// The distance exceeds the threshold.
    #[non_exhaustive]
    Beyond {
        /// No edit path costs less. It exceeds the threshold too.
        lower_bound: C,
    },
    /// A limit came first.
    #[non_exhaustive]
    Stopped {
        /// No edit path costs less.
        lower_bound: C,
        /// The cheapest edit path that was found.
        best: EditPath<C, A, B>,
    },
}

impl<C, A, B> Verdict<C, A, B> {
    /// The edit path, if it is proven cheapest.
    pub fn exact(self) -> Option<EditPath<C, A, B>> {
        match self {
            Self::Exact(path) => Some(path),
            Self::Beyond { .. } | Self::Stopped { .. } => None,
        }
    }
}
