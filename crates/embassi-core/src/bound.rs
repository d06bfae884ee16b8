//! The traits of lower and upper bounds.

use crate::{Mapping, Pair, Scratch, Ticks};

/// A value that never exceeds the edit distance, under any costs.
///
/// Pins only raise the distance, so a bound may ignore them.
///
/// ```
/// use embassi_core::{LowerBound, Pair, Scratch, Ticks};
///
/// /// The source's surplus vertices must be deleted.
/// struct Surplus;
///
/// impl LowerBound for Surplus {
///     fn lower_bound(&self, pair: &Pair<'_>, _: &mut Scratch) -> Ticks {
///         let surplus = pair.source().vertex_count().saturating_sub(pair.target().vertex_count());
///         pair.costs().vertex().cheapest_delete() * surplus
///     }
/// }
/// ```
pub trait LowerBound: Send + Sync {
    /// The bound.
    fn lower_bound(&self, pair: &Pair<'_>, scratch: &mut Scratch) -> Ticks;

    /// A bound that may stop improving once it exceeds `cutoff`. Filters call this one.
    fn lower_bound_with_cutoff(
        &self,
        pair: &Pair<'_>,
        cutoff: Ticks,
        scratch: &mut Scratch,
    ) -> Ticks {
        let _ = cutoff;
        self.lower_bound(pair, scratch)
    }
}

/// A heuristic for a cheap edit path. The bound is [`Pair::cost`] of its mapping, so it cannot be
/// too low.
///
/// ```
/// use embassi_core::{Mapping, Pair, Scratch, UpperBound};
///
/// /// Keeps the pins, deletes all else and inserts the target.
/// struct StartOver;
///
/// impl UpperBound for StartOver {
///     fn mapping(&self, pair: &Pair<'_>, _: &mut Scratch) -> Mapping {
///         pair.pinned_mapping()
///     }
/// }
/// ```
pub trait UpperBound: Send + Sync {
    /// A mapping that the pair [admits](Pair::admits).
    fn mapping(&self, pair: &Pair<'_>, scratch: &mut Scratch) -> Mapping;
}
