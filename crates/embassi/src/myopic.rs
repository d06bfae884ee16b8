//! The myopic MCES distance of Kretschmer et al.

use embassi_bounds::internal::BranchCensus;
use embassi_core::{Error, GraphView, Mces, Problem, Scale, Ticks};

use crate::scratch::with_scratch;
use crate::{Comparison, Verdict};

/// The [`Mces`] distance where that is at most `threshold`, and otherwise the larger of the
/// threshold and [`myopic_bound`]. It is the value that the package myopic-mces gives.
///
/// The call has no limit. [`Matrix::myopic`](crate::Matrix::myopic) takes one, and many pairs.
///
/// ```
/// use embassi::Graph;
///
/// let ring = |n| Graph::undirected_from(vec!["C"; n], (0..n).map(|i| (i, (i + 1) % n, "1")));
/// assert_eq!(embassi::myopic_mces(&ring(5)?, &ring(6)?, 10.0)?, 3.0);
/// assert_eq!(embassi::myopic_mces(&ring(5)?, &ring(6)?, 2.0)?, 2.0);
/// # Ok::<(), embassi::Error>(())
/// ```
///
/// # Errors
///
/// Those of [`Comparison::new`] and [`Comparison::run`].
pub fn myopic_mces<G, H>(source: &G, target: &H, threshold: f64) -> Result<f64, Error>
where
    G: GraphView<EdgeLabel: AsRef<str>>,
    H: GraphView<VertexLabel = G::VertexLabel, EdgeLabel = G::EdgeLabel>,
{
    let bound = myopic_bound(source, target)?;
    if bound >= threshold && threshold >= 0.0 {
        return Ok(bound);
    }
    let comparison = Comparison::new(source, target, &Mces)?.threshold(radius(threshold));
    Ok(match comparison.run()? {
        Verdict::Exact(path) => path.cost(),
        Verdict::Beyond { .. } => threshold,
        Verdict::Stopped { .. } => unreachable!("{}", crate::UNSETTLED),
    })
}

/// The lower bound on the [`Mces`] distance that [`myopic_mces`] falls back on.
///
/// It is [`Branch`](crate::Branch), in which bonds match only if they lead to the same element,
/// and which is not rounded up to a distance that could occur.
///
/// # Errors
///
/// Those of [`Comparison::new`].
pub fn myopic_bound<G, H>(source: &G, target: &H) -> Result<f64, Error>
where
    G: GraphView<EdgeLabel: AsRef<str>>,
    H: GraphView<VertexLabel = G::VertexLabel, EdgeLabel = G::EdgeLabel>,
{
    let problem = Problem::new(source, target, &Mces)?;
    let (pair, mut census) = (problem.pair(), BranchCensus::default());
    census.push(pair.target());
    let bounds = census.bounds(pair.source(), pair.costs());
    let doubled = with_scratch(|scratch| bounds.doubled(0, scratch));
    Ok(halve(doubled, pair.costs().scale()))
}

/// How far distances must be computed. One at the threshold has the same value as one beyond it.
pub(crate) fn radius(threshold: f64) -> f64 {
    if threshold > 0.0 {
        threshold.next_down()
    } else {
        threshold
    }
}

pub(crate) fn halve(doubled: Ticks, scale: &Scale) -> f64 {
    scale.cost::<f64>(doubled) / 2.0
}
