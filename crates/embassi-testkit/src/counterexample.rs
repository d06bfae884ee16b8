//! What a failed check returns.

use std::fmt;

/// A broken law, and the smallest input found that breaks it.
///
/// `Debug` prints the same report as `Display`, so `unwrap` and `?` in a test are readable.
#[derive(Clone, PartialEq, Eq)]
pub struct Counterexample {
    violation: String,
    input: String,
}

impl Counterexample {
    pub(crate) fn new(violation: String, input: String) -> Self {
        Self { violation, input }
    }

    /// What went wrong.
    pub fn violation(&self) -> &str {
        &self.violation
    }

    /// The input, as text.
    pub fn input(&self) -> &str {
        &self.input
    }
}

impl fmt::Display for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}\n{}", self.violation, self.input)
    }
}

impl fmt::Debug for Counterexample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Counterexample {}
