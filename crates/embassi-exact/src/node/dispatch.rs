//! Picks the narrowest lanes that the costs allow and the widest instructions that the processor has.

use alloc::boxed::Box;

use embassi_core::{Pair, Scratch};
use fearless_simd::{Level, Simd};

use super::engine::Engine;
use super::lanes::{Lanes, Medium, Narrow, Wide};
use super::{Node, Source};

/// A [`Node`] that can be told its source.
pub(super) trait Reusable: Node {
    fn set_source(&mut self, source: &Source);
}

/// One engine for each lane width, made when first needed.
#[derive(Default)]
struct Engines {
    source: Source,
    engines: [Option<Box<dyn Reusable>>; 3],
    current: usize,
}

/// Lends `work` the root node of a pair.
#[inline]
pub(crate) fn with_root<R>(
    pair: &Pair<'_>,
    scratch: &mut Scratch,
    work: impl FnOnce(&mut dyn Node, &mut Scratch) -> R,
) -> R {
    scratch.with(|kept: &mut Engines, scratch| {
        let is_new = !kept.source.is_of(pair);
        if is_new {
            kept.source.load(pair);
            let heaviest = [i16::MAX.into(), i32::MAX.into()].map(super::lanes::heaviest);
            kept.current = heaviest
                .iter()
                .take_while(|&&heaviest| !kept.source.fits(heaviest))
                .count();
        }
        let engine = kept.engines[kept.current].get_or_insert_with(|| new_engine(kept.current));
        if is_new {
            engine.set_source(&kept.source);
        }
        engine.load(pair);
        work(engine.as_mut(), scratch)
    })
}

fn new_engine(width: usize) -> Box<dyn Reusable> {
    let level = Level::try_detect().unwrap_or(Level::baseline());
    #[cfg(target_arch = "x86_64")]
    if const { option_env!("ONLY_AVX512").is_some() } {
        return engine_for(level.as_avx512().unwrap(), width);
    }
    // Each instruction set is another copy of the engine to compile, so SSE4.2 gets none.
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    match (level.as_avx512(), level.as_avx2(), level.as_sse2()) {
        (Some(simd), ..) => engine_for(simd, width),
        (_, Some(simd), _) => engine_for(simd, width),
        (.., simd) => engine_for(simd.expect("the target has SSE2"), width),
    }
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    fearless_simd::dispatch!(level, simd => engine_for(simd, width))
}

fn engine_for<S: Simd>(simd: S, width: usize) -> Box<dyn Reusable> {
    match width {
        0 => Box::new(Engine::new(Narrow::zero(simd))),
        1 => Box::new(Engine::new(Medium::zero(simd))),
        _ if const { cfg!(tuning) } => unreachable!(),
        _ => Box::new(Engine::new(Wide::zero(simd))),
    }
}
