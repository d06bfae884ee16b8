//! The trait of exact solvers, with their question and their answer.

use crate::{Budget, Error, Mapping, Pair, Scratch, Ticks};

/// An exact solver.
///
/// It calls [`Budget::step`] as it works, and returns what it has proven once that says to stop.
///
/// ```
/// use embassi_core::{Bracket, Budget, Error, Goal, Pair, Scratch, Verifier};
///
/// /// Refuses large graphs, and leaves the rest to another solver.
/// struct Small<V>(V);
///
/// impl<V: Verifier> Verifier for Small<V> {
///     fn verify(&self, pair: &Pair<'_>, goal: Goal, budget: &Budget, scratch: &mut Scratch) -> Result<Bracket, Error> {
///         Error::check_size("vertices", pair.target().vertex_count(), 50)?;
///         self.0.verify(pair, goal, budget, scratch)
///     }
/// }
/// ```
pub trait Verifier: Send + Sync {
    /// Narrows the distance until it [settles](Goal::is_settled_by) the goal or the budget runs out.
    ///
    /// # Errors
    ///
    /// [`Error::TooLarge`] if the pair is past the solver's limits.
    fn verify(
        &self,
        pair: &Pair<'_>,
        goal: Goal,
        budget: &Budget,
        scratch: &mut Scratch,
    ) -> Result<Bracket, Error>;
}

/// What a [`Verifier`] is asked to prove.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Goal {
    threshold: Ticks,
    lower_bound: Ticks,
    needs_optimum: bool,
}

impl Goal {
    /// The exact distance, however large.
    pub const fn distance() -> Self {
        Self::distance_within(Ticks::MAX)
    }

    /// The exact distance, or proof that it exceeds `threshold`.
    pub const fn distance_within(threshold: Ticks) -> Self {
        Self {
            threshold,
            lower_bound: Ticks::ZERO,
            needs_optimum: true,
        }
    }

    /// Any edit path within `threshold`, or proof that there is none.
    pub const fn any_path_within(threshold: Ticks) -> Self {
        Self {
            needs_optimum: false,
            ..Self::distance_within(threshold)
        }
    }

    /// Hands over a lower bound that is already proven.
    #[must_use]
    pub const fn with_lower_bound(self, lower_bound: Ticks) -> Self {
        Self {
            lower_bound,
            ..self
        }
    }

    /// The largest distance of interest.
    pub const fn threshold(&self) -> Ticks {
        self.threshold
    }

    /// The lower bound that was handed over, or zero.
    pub const fn lower_bound(&self) -> Ticks {
        self.lower_bound
    }

    /// Whether a path within the threshold must be proven optimal.
    pub const fn needs_optimum(&self) -> bool {
        self.needs_optimum
    }

    /// Whether a bracket answers the question.
    #[inline]
    pub fn is_settled_by(&self, bracket: &Bracket) -> bool {
        let enough =
            |upper| upper <= bracket.lower_bound || !self.needs_optimum && upper <= self.threshold;
        bracket.lower_bound > self.threshold || bracket.upper_bound().is_some_and(enough)
    }
}

/// What is proven about a distance: a lower bound, and the best mapping found, if any.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Bracket {
    lower_bound: Ticks,
    best: Option<(Ticks, Mapping)>,
}

impl Bracket {
    /// A lower bound alone.
    #[inline]
    pub const fn new(lower_bound: Ticks) -> Self {
        Self {
            lower_bound,
            best: None,
        }
    }

    /// Adds a mapping, and with it the upper bound that it costs.
    #[must_use]
    pub fn with_mapping(self, pair: &Pair<'_>, mapping: Mapping) -> Self {
        Self {
            best: Some((pair.cost(&mapping), mapping)),
            ..self
        }
    }

    /// The distance is at least this.
    #[inline]
    pub const fn lower_bound(&self) -> Ticks {
        self.lower_bound
    }

    /// The cost of the mapping.
    #[inline]
    pub fn upper_bound(&self) -> Option<Ticks> {
        self.best.as_ref().map(|(cost, _)| *cost)
    }

    /// The best mapping found.
    #[inline]
    pub fn mapping(&self) -> Option<&Mapping> {
        self.best.as_ref().map(|(_, mapping)| mapping)
    }

    /// Refuses a bracket that contradicts itself. Call it on what another's verifier returns.
    ///
    /// # Errors
    ///
    /// [`Error::CrossedBounds`] if the lower bound exceeds the cost of the mapping.
    #[inline]
    pub fn check(&self) -> Result<(), Error> {
        match self.upper_bound() {
            Some(upper) if upper < self.lower_bound => Err(Error::CrossedBounds),
            _ => Ok(()),
        }
    }

    /// The distance, if the two bounds meet.
    #[inline]
    pub fn exact(&self) -> Option<Ticks> {
        self.upper_bound()
            .filter(|&upper| upper == self.lower_bound)
    }
}
