//! The exchange rate between the user's costs and ticks.

use num_integer::Integer;
use num_traits::float::FloatCore;

use super::Ticks;
use crate::{Cost, Error};

/// The most ticks on any edit path. Every whole number up to it is an `f64`.
const MOST_TICKS: u64 = 1 << 53;
/// Decimals of up to nine places, and then fractions such as thirds and sevenths.
const DENOMINATORS: [f64; 11] = [1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 9009e4];

/// How [`Ticks`] convert to and from the user's costs.
///
/// Where all costs are integers, short decimals or simple fractions, a tick is their greatest common divisor and the
/// scale is *exact*. Otherwise a tick is a power of two, about 2^-53 of the dearest possible edit
/// path, and costs are rounded down to it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    /// A tick costs `numerator / denominator`.
    numerator: u64,
    denominator: f64,
    exact: bool,
}

impl Scale {
    /// The scale for paths of up to `operations` of these costs, unless such a path could overflow.
    pub(crate) fn fit<C: Cost>(
        costs: &(impl Iterator<Item = f64> + Clone),
        operations: usize,
    ) -> Option<Self> {
        let dearest_path = costs.clone().fold(0.0, f64::max) * operations.max(1) as f64;
        if dearest_path > C::LARGEST {
            return None;
        }
        let fits = |denominator: &f64| dearest_path * denominator < MOST_TICKS as f64;
        for denominator in DENOMINATORS.into_iter().filter(fits) {
            if let Some(numerator) = common_divisor(costs.clone(), denominator) {
                return Some(Self {
                    numerator,
                    denominator,
                    exact: true,
                });
            }
        }
        if C::INTEGER {
            return None;
        }
        // The mantissa is below 2^53, so cancelling the exponent leaves the path below that too.
        let (_, exponent, _) = dearest_path.integer_decode();
        let denominator = FloatCore::powi(2.0, -i32::from(exponent));
        denominator.is_finite().then_some(Self {
            numerator: 1,
            denominator,
            exact: false,
        })
    }

    /// The ticks of one of the costs that the scale was fitted to.
    #[inline]
    pub(crate) fn ticks(&self, cost: f64) -> Ticks {
        let scaled = cost * self.denominator;
        Ticks::new(if self.exact {
            nearest(scaled) / self.numerator
        } else {
            scaled as u64
        })
    }

    /// Whether every cost is a whole number of ticks.
    pub fn is_exact(&self) -> bool {
        self.exact
    }

    /// The cost of that many ticks. On a scale that is not exact, it is a few last bits below the
    /// cost of any edit path that has them.
    #[inline]
    pub fn cost<C: Cost>(&self, ticks: Ticks) -> C {
        // A path of decimals is summed as decimals, which can come out below their floats' sum.
        let slack = if self.exact {
            0
        } else {
            (ticks.get() >> 50) + 1
        };
        C::from_f64(
            ticks.get().saturating_sub(slack) as f64 * self.numerator as f64 / self.denominator,
        )
    }

    /// The most ticks that an edit path within `radius` can have.
    ///
    /// On a scale that is not exact, a path of that many ticks may still lie just outside.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidRadius`] if the radius is negative or NaN.
    pub fn ticks_within<C: Cost>(&self, radius: C) -> Result<Ticks, Error> {
        if radius < C::default() || radius.to_f64().is_nan() {
            return Err(Error::InvalidRadius);
        }
        // Bisection on the very conversion that reports distances cannot disagree with it.
        let (mut within, mut beyond) = (0, MOST_TICKS + 1);
        while beyond - within > 1 {
            let middle = u64::midpoint(within, beyond);
            if self.cost::<C>(Ticks::new(middle)) <= radius {
                within = middle;
            } else {
                beyond = middle;
            }
        }
        Ok(Ticks::new(within))
    }
}

/// The shortest decimal that rounds to an `f32`, so that it is the same beside any other costs.
pub(crate) fn widen(value: f32) -> f64 {
    let (float, decimals) = (f64::from(value), &DENOMINATORS[..DENOMINATORS.len() - 1]);
    let mut candidates = decimals.iter().map(|denominator| {
        nearest((float * denominator).min(MOST_TICKS as f64)) as f64 / denominator
    });
    candidates
        .find(|&decimal| (decimal as f32).to_bits() == value.to_bits())
        .unwrap_or(float)
}

#[inline]
fn nearest(value: f64) -> u64 {
    let whole = value as u64;
    whole + u64::from(value - whole as f64 >= 0.5)
}

/// The greatest common divisor of the costs times `denominator`, if all of those are whole.
fn common_divisor(costs: impl Iterator<Item = f64>, denominator: f64) -> Option<u64> {
    let mut divisor = 0;
    for cost in costs {
        let whole = nearest(cost * denominator);
        if (whole as f64 / denominator).to_bits() != cost.to_bits() {
            return None;
        }
        if divisor != 1 {
            divisor = whole.gcd(&divisor);
        }
    }
    Some(divisor.max(1))
}
