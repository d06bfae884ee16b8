//! The weights, and what each matching loses if forced to use each share.

use super::Match;
use crate::kernels::instructions::Kernel;
use crate::kernels::lanes::{Lanes, Precision};
use crate::kernels::maximum::Hard;

pub(crate) struct WeighWithLosses<'a, P> {
    pub matchings: Match<'a, P>,
    /// Laid out like the shares.
    pub losses: &'a mut [P],
}

impl<P: Precision> Kernel<P> for WeighWithLosses<'_, P> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<Packed = P>>(self, zero: V) {
        self.matchings
            .solve::<V, true>(zero, Hard, false, self.losses);
    }
}
