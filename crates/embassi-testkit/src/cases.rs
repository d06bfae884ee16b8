//! Which cases a check runs on, and the loop that runs and shrinks them.

use std::env;
use std::panic::{self, AssertUnwindSafe};

use crate::sample::{Dice, Shape};
use crate::{CostKind, Counterexample, Sample};

/// A reproducible series of random cases.
///
/// The default is 1,000 cases of up to 6 vertices a graph, mixing every [`CostKind`], both kinds
/// of direction, self-loops and pins. The environment variables `EMBASSI_CASES` and `EMBASSI_SEED`
/// override the count and the seed of every series, for a longer or different run of any test.
/// Another release may draw other cases from the same seed.
///
/// ```
/// use embassi_testkit::{Cases, CostKind, PairCase};
///
/// let cases = Cases::new().with_count(100).with_costs([CostKind::Unit]).without_pins();
/// cases.check(|case: &PairCase| {
///     let surplus = case.source.vertex_count().abs_diff(case.target.vertex_count());
///     assert!(case.distance() >= surplus as f64);
/// })?;
/// # Ok::<(), embassi_testkit::Counterexample>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cases {
    count: u64,
    seed: u64,
    pub(crate) shape: Shape,
}

impl Cases {
    /// The default series.
    pub fn new() -> Self {
        Self {
            count: 1000,
            seed: 0,
            shape: Shape::default(),
        }
    }

    /// Sets the number of cases.
    #[must_use]
    pub fn with_count(self, count: usize) -> Self {
        Self {
            count: count as u64,
            ..self
        }
    }

    /// Sets the seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Sets the most vertices in a graph. Each one more makes brute force about ten times slower.
    #[must_use]
    pub fn with_max_vertices(mut self, max_vertices: usize) -> Self {
        self.shape.max_vertices = max_vertices;
        self
    }

    /// Draws costs of these kinds only. Shrinking may still turn them into unit costs.
    ///
    /// # Panics
    ///
    /// If there is no kind.
    #[must_use]
    pub fn with_costs(mut self, kinds: impl IntoIterator<Item = CostKind>) -> Self {
        self.shape.costs = kinds.into_iter().collect();
        assert!(
            !self.shape.costs.is_empty(),
            "name at least one kind of costs"
        );
        self
    }

    /// Leaves out directed graphs.
    #[must_use]
    pub fn without_direction(mut self) -> Self {
        self.shape.direction = false;
        self
    }

    /// Leaves out self-loops.
    #[must_use]
    pub fn without_loops(mut self) -> Self {
        self.shape.loops = false;
        self
    }

    /// Pins no vertices.
    #[must_use]
    pub fn without_pins(mut self) -> Self {
        self.shape.pins = false;
        self
    }

    /// Gives all edges the same label.
    #[must_use]
    pub fn without_edge_labels(mut self) -> Self {
        self.shape.edge_labels = 1;
        self
    }

    /// The cases themselves.
    ///
    /// # Panics
    ///
    /// If `EMBASSI_CASES` or `EMBASSI_SEED` is set to something other than a whole number.
    pub fn generate<T: Sample>(&self) -> impl Iterator<Item = T> + use<T> {
        let shape = self.shape.clone();
        self.draw_each(move |dice| T::draw(dice, &shape))
    }

    pub(crate) fn draw_each<T, F: Fn(&mut Dice<'_>) -> T>(
        &self,
        draw: F,
    ) -> impl Iterator<Item = T> + use<T, F> {
        let mut random = fastrand::Rng::with_seed(setting("EMBASSI_SEED", self.seed));
        (0..setting("EMBASSI_CASES", self.count)).map(move |_| Dice::seeded(random.u64(..), &draw))
    }

    /// Runs a property of your own, which panics to fail, on every case.
    ///
    /// # Errors
    ///
    /// The first failure, shrunk.
    pub fn check<T: Sample>(&self, mut property: impl FnMut(&T)) -> Result<(), Counterexample> {
        self.check_law(|case| {
            property(case);
            Ok(())
        })
    }

    pub(crate) fn check_law<T: Sample>(
        &self,
        mut law: impl FnMut(&T) -> Result<(), String>,
    ) -> Result<(), Counterexample> {
        for (number, case) in (1..).zip(self.generate::<T>()) {
            if let Some((case, violation)) = smallest_failure(case, T::simpler, &mut law) {
                let seed = setting("EMBASSI_SEED", self.seed);
                let input = format!(
                    "{}\n(shrunk from case {number} of seed {seed})",
                    case.describe()
                );
                return Err(Counterexample::new(violation, input));
            }
        }
        Ok(())
    }
}

impl Default for Cases {
    fn default() -> Self {
        Self::new()
    }
}

fn setting(name: &str, otherwise: u64) -> u64 {
    env::var_os(name).map_or(otherwise, |text| {
        let number = text.to_str().and_then(|text| text.parse().ok());
        number.unwrap_or_else(|| panic!("{name} must be a whole number, not {}", text.display()))
    })
}

/// If `case` breaks the law, takes simpler cases for as long as one of them does too.
pub(crate) fn smallest_failure<T>(
    case: T,
    simpler: impl Fn(&T) -> Vec<T>,
    mut law: impl FnMut(&T) -> Result<(), String>,
) -> Option<(T, String)> {
    let mut fails = |case: T| violation(|| law(&case)).map(|violation| (case, violation));
    let mut failure = fails(case)?;
    while let Some(smaller) = simpler(&failure.0).into_iter().find_map(&mut fails) {
        failure = smaller;
    }
    Some(failure)
}

/// The error of a law, or the message of its panic.
pub(crate) fn violation(law: impl FnOnce() -> Result<(), String>) -> Option<String> {
    match panic::catch_unwind(AssertUnwindSafe(law)) {
        Ok(outcome) => outcome.err(),
        Err(payload) => {
            let text = payload.downcast_ref::<String>().map(String::as_str);
            let text = text.or_else(|| payload.downcast_ref::<&str>().copied());
            Some(format!("panicked: {}", text.unwrap_or("(no message)")))
        }
    }
}
