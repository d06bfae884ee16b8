//! Running a kernel with the widest instructions that the processor has.

use fearless_simd::{Level, Simd};

use super::lanes::{Lanes, Precision};

/// The arguments of a piece of vector code.
pub(crate) trait Kernel<P: Precision>: Sized {
    type Output;

    /// Must be `#[inline(always)]`, like all that it calls, or it loses its instruction set.
    fn run<V: Lanes<Packed = P>>(self, zero: V) -> Self::Output;

    /// rustc compiles a method with the module of its type. As a function of this module, all
    /// kernels would be one unit of code, for one core.
    #[inline(never)]
    fn enter(self, instructions: Instructions) -> Self::Output {
        instructions.dispatch(self)
    }
}

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Instructions(Level);

impl Default for Instructions {
    fn default() -> Self {
        Self(Level::try_detect().unwrap_or(Level::baseline()))
    }
}

impl Instructions {
    /// Every set that gets code of its own and can run here.
    #[cfg(test)]
    pub fn available() -> alloc::vec::Vec<Self> {
        let best = Self::default();
        #[cfg(target_arch = "x86_64")]
        let levels = [
            best.0.as_sse2().map(Simd::level),
            best.0.as_avx2().map(Simd::level),
            best.0.as_avx512().map(Simd::level),
        ];
        #[cfg(not(target_arch = "x86_64"))]
        let levels = [Some(best.0)];
        levels.into_iter().flatten().map(Self).collect()
    }

    #[inline]
    pub fn run<P: Precision, K: Kernel<P>>(self, kernel: K) -> K::Output {
        kernel.enter(self)
    }

    #[inline(always)]
    fn dispatch<P: Precision, K: Kernel<P>>(self, kernel: K) -> K::Output {
        // Each instruction set is another copy to compile. So SSE4.2 gets none, and neither does
        // one that could not be detected.
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        if cfg!(any(feature = "std", target_feature = "avx512f"))
            && let Some(simd) = self.0.as_avx512()
        {
            run_with(simd, kernel)
        } else if cfg!(any(feature = "std", target_feature = "avx2"))
            && let Some(simd) = self.0.as_avx2()
        {
            run_with(simd, kernel)
        } else {
            run_with(self.0.as_sse2().expect("the target has SSE2"), kernel)
        }
        #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
        fearless_simd::dispatch!(self.0, simd => run_with(simd, kernel))
    }

    /// The bytes in one of the processor's registers.
    pub fn register(self) -> usize {
        struct Register;

        impl<P: Precision> Kernel<P> for Register {
            type Output = usize;

            #[inline(always)]
            fn run<V: Lanes<Packed = P>>(self, _: V) -> usize {
                V::REGISTER
            }
        }

        self.run::<super::packed::Narrow, _>(Register)
    }
}

#[inline(always)]
fn run_with<S: Simd, P: Precision, K: Kernel<P>>(simd: S, kernel: K) -> K::Output {
    simd.vectorize(
        #[inline(always)]
        move || kernel.run(P::zero(simd)),
    )
}
