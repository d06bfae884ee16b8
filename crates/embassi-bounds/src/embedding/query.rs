//! A query's vector, and the exchange rate between ℓ1 distances and ticks.

use embassi_core::Ticks;

use super::Vector;

/// A query as an index sees it, with the conversion between distances from it and costs.
///
/// ```
/// use embassi_bounds::{DIMENSIONS, EmbeddedQuery};
/// use embassi_core::Ticks;
///
/// // A distance of 4 proves one tick, and an edit path costs a whole number of them.
/// let query = EmbeddedQuery::new([0; DIMENSIONS], Ticks::new(1), 4);
/// assert_eq!(query.lower_bound(9), Ticks::new(3));
/// assert_eq!(query.radius(Ticks::new(3)), 12);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct EmbeddedQuery {
    vector: Vector,
    cost: Ticks,
    distance: u32,
    slack: Ticks,
}

impl EmbeddedQuery {
    /// Every `distance` of weighted ℓ1 distance from `vector` proves `cost`, and parts of it their
    /// share.
    ///
    /// # Panics
    ///
    /// If `distance` is zero.
    pub const fn new(vector: Vector, cost: Ticks, distance: u32) -> Self {
        assert!(distance > 0, "a distance of zero cannot prove a cost");
        Self {
            vector,
            cost,
            distance,
            slack: Ticks::ZERO,
        }
    }

    /// Takes `slack` off every bound. It pays for labels that the vectors hold further apart than
    /// their costs allow.
    #[must_use]
    pub const fn with_slack(self, slack: Ticks) -> Self {
        Self { slack, ..self }
    }

    /// The vector to search for.
    pub const fn vector(&self) -> &Vector {
        &self.vector
    }

    /// The least that an edit path to a graph at this distance can cost. It grows with the distance.
    #[inline]
    pub fn lower_bound(&self, distance: u32) -> Ticks {
        let (cost, per) = (self.cost.get(), u64::from(self.distance));
        // The wide division is slow, and only costs that are not decimals need it.
        let ticks = cost.checked_mul(distance.into()).map_or_else(
            || (u128::from(cost) * u128::from(distance)).div_ceil(per.into()),
            |product| product.div_ceil(per).into(),
        );
        Ticks::new(ticks.try_into().unwrap_or(u64::MAX)).saturating_sub(self.slack)
    }

    /// The greatest distance whose [`lower_bound`](Self::lower_bound) is at most `ticks`.
    pub fn radius(&self, ticks: Ticks) -> u32 {
        let allowed = u128::from(ticks.get()) + u128::from(self.slack.get());
        (allowed * u128::from(self.distance))
            .checked_div(self.cost.get().into())
            .and_then(|radius| radius.try_into().ok())
            .unwrap_or(u32::MAX)
    }
}
