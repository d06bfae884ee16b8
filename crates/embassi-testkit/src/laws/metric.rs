//! The laws of metrics.

use std::fmt::Debug;

use embassi_index::{Distance, Metric};

use crate::Counterexample;
use crate::cases::violation;

/// Checks a metric on all pairs and triples of `points`, in time cubic in their number.
///
/// It must be zero from a point to itself, not negative, symmetric, and obey the triangle
/// inequality, within the rounding that [`Distance::excess_over`] allows a float.
/// [`Metric::distances`] must agree with [`Metric::distance`].
///
/// # Errors
///
/// The one, two or three points that break a law. It prefers those early in the list.
pub fn check_metric<M: Metric<Point: Debug>>(
    metric: &M,
    points: &[M::Point],
) -> Result<(), Counterexample> {
    let fail = |violation: String, chosen: &[usize]| {
        let lines: Vec<_> = ('a'..)
            .zip(chosen)
            .map(|(name, &at)| format!("{name} = {:?}", points[at]))
            .collect();
        Err(Counterexample::new(violation, lines.join("\n")))
    };
    let zero = M::Distance::zero();
    let mut table = vec![vec![zero; points.len()]; points.len()];
    for (a, row) in table.iter_mut().enumerate() {
        for (b, distance) in row.iter_mut().enumerate() {
            let measure = || {
                *distance = metric.distance(&points[a], &points[b]);
                require!(
                    distance.to_f64() >= 0.0,
                    "d(a, b) = {distance:?}, which is negative or NaN"
                );
                Ok(())
            };
            if let Some(violation) = violation(measure) {
                return fail(violation, &[a, b]);
            }
        }
        if row[a] != zero {
            return fail(format!("d(a, a) = {:?}, not zero", row[a]), &[a]);
        }
        let mut batch = vec![M::Distance::unbounded(); points.len()];
        metric.distances(&points[a], points, &mut batch);
        if let Some(b) = (0..points.len()).find(|&b| batch[b] != row[b]) {
            return fail(
                format!(
                    "d(a, b) = {:?}, but {:?} at position {b} of a batch",
                    row[b], batch[b]
                ),
                &[a, b],
            );
        }
    }
    for c in 0..points.len() {
        for b in 0..c {
            if table[b][c] != table[c][b] {
                return fail(
                    format!(
                        "d(a, b) = {:?}, but d(b, a) = {:?}",
                        table[b][c], table[c][b]
                    ),
                    &[b, c],
                );
            }
            for [from, via, to] in (0..b).flat_map(|a| [[a, b, c], [b, a, c], [a, c, b]]) {
                let (direct, first, second) = (table[from][to], table[from][via], table[via][to]);
                if direct.excess_over(first) > second {
                    return fail(
                        format!(
                            "d(a, c) = {direct:?} exceeds d(a, b) + d(b, c) = {first:?} + {second:?}"
                        ),
                        &[from, via, to],
                    );
                }
            }
        }
    }
    Ok(())
}
