//! Every cheapest edit path between two graphs.

use core::fmt::{self, Debug};
use core::iter::FusedIterator;

use embassi_core::{Budget, Cost, EditPath, Problem, VertexId};
use embassi_exact::Optima;

use crate::Verdict;

/// The iterator of [`Comparison::optimal_paths`](crate::Comparison::optimal_paths).
///
/// It borrows nothing, and its memory does not grow with the number of paths.
#[must_use = "paths are found only as they are asked for"]
pub struct OptimalPaths<C, A = VertexId, B = A> {
    first: Option<Verdict<C, A, B>>,
    rest: Option<Rest<C, A, B>>,
}

/// The search for the paths after the first.
pub(crate) struct Rest<C, A, B> {
    pub problem: Problem<C, A, B>,
    pub budget: Budget,
    pub optima: Optima,
    /// What a stop reports.
    pub best: EditPath<C, A, B>,
}

impl<C, A, B> OptimalPaths<C, A, B> {
    pub(crate) fn new(first: Verdict<C, A, B>, rest: Option<Rest<C, A, B>>) -> Self {
        Self {
            first: Some(first),
            rest,
        }
    }
}

impl<C: Cost, A: Copy + Eq + Debug, B: Copy + Eq + Debug> Iterator for OptimalPaths<C, A, B> {
    type Item = Verdict<C, A, B>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.first.is_some() {
            return self.first.take();
        }
        let rest = self.rest.as_mut()?;
        match rest.optima.next(&rest.problem.pair(), &rest.budget) {
            Ok(Some(mapping)) => {
                let path = rest.problem.edit_path(&mapping);
                Some(Verdict::Exact(path.expect("the search keeps the pins")))
            }
            Ok(None) => {
                self.rest = None;
                None
            }
            Err(_) => self.rest.take().map(|Rest { best, .. }| Verdict::Stopped {
                lower_bound: best.cost(),
                best,
            }),
        }
    }
}

impl<C: Cost, A: Copy + Eq + Debug, B: Copy + Eq + Debug> FusedIterator for OptimalPaths<C, A, B> {}

impl<C, A, B> Debug for OptimalPaths<C, A, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OptimalPaths").finish_non_exhaustive()
    }
}
