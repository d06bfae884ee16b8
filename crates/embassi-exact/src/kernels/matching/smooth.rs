//! The weights and the losses under a smooth maximum.

use super::Match;
use crate::kernels::instructions::Kernel;
use crate::kernels::lanes::{Lanes, Precision};
use crate::kernels::maximum::{Soft, Softness};

pub(crate) struct WeighSmoothly<'a, P> {
    pub matchings: Match<'a, P>,
    pub losses: &'a mut [P],
    pub softness: Softness,
}

impl<P: Precision> Kernel<P> for WeighSmoothly<'_, P> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<Packed = P>>(self, zero: V) {
        self.matchings
            .solve::<V, true>(zero, Soft::new(zero, self.softness), false, self.losses);
    }
}
