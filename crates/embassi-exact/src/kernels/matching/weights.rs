//! The weights alone.

use super::Match;
use crate::kernels::instructions::Kernel;
use crate::kernels::lanes::{Lanes, Precision};
use crate::kernels::maximum::Hard;

pub(crate) struct Weigh<'a, P> {
    pub matchings: Match<'a, P>,
    /// Whether the rows hold whole profits, which stand for equal halves.
    pub is_whole: bool,
}

impl<P: Precision> Kernel<P> for Weigh<'_, P> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<Packed = P>>(self, zero: V) {
        self.matchings
            .solve::<V, false>(zero, Hard, self.is_whole, &mut []);
    }
}
