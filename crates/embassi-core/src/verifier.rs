//! The trait of exact solvers, with their question and their answer.

use crate::{Budget, Error, Mapping, Pair, Scratch, Ticks};

/// An exact solver.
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
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Goal {
    threshold: Ticks,
    known_lower: Ticks,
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
            known_lower: Ticks::ZERO,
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
    pub const fn with_known_lower(self, known_lower: Ticks) -> Self {
        Self {
            known_lower,
            ..self
        }
    }

    /// The largest distance of interest.
    pub const fn threshold(&self) -> Ticks {
        self.threshold
    }

    /// The lower bound that was handed over, or zero.
    pub const fn known_lower(&self) -> Ticks {
        self.known_lower
    }

    /// Whether a path within the threshold must be proven optimal.
    pub const fn needs_optimum(&self) -> bool {
        self.needs_optimum
    }

    /// Whether a bracket answers the question.
    #[inline]
    pub fn is_settled_by(&self, bracket: &Bracket) -> bool {
        let enough =
            |upper| upper <= bracket.lower || !self.needs_optimum && upper <= self.threshold;
        bracket.lower > self.threshold || bracket.upper().is_some_and(enough)
    }
}

/// What is proven about a distance: a lower bound, and the best mapping found, if any.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bracket {
    lower: Ticks,
    best: Option<(Ticks, Mapping)>,
}

impl Bracket {
    /// A lower bound alone.
    #[inline]
    pub const fn new(lower: Ticks) -> Self {
        Self { lower, best: None }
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
    pub const fn lower(&self) -> Ticks {
        self.lower
    }

    /// The cost of the mapping.
    #[inline]
    pub fn upper(&self) -> Option<Ticks> {
        self.best.as_ref().map(|(cost, _)| *cost)
    }

    /// The best mapping found.
    #[inline]
    pub fn mapping(&self) -> Option<&Mapping> {
        self.best.as_ref().map(|(_, mapping)| mapping)
    }

    /// The distance, if the two bounds meet.
    #[inline]
    pub fn exact(&self) -> Option<Ticks> {
        self.upper().filter(|&upper| upper <= self.lower)
    }
}
