//! Picks the narrowest lanes that the costs allow and the widest instructions that the processor has.

use alloc::boxed::Box;

use embassi_core::{Pair, Scratch};
use fearless_simd::{Level, Simd};

use super::engine::Engine;
use super::lanes::{Lanes, Medium, Narrow, Wide, heaviest};
use super::{Node, Source};

/// A [`Node`] that can be told its source.
pub(super) trait Reusable: Node {
    /// Takes the source, and leaves its last one in its place.
    fn swap_source(&mut self, source: &mut Source);
}

#[derive(Clone, Copy, Default)]
enum LaneWidth {
    #[default]
    Narrow,
    Medium,
    Wide,
}

impl LaneWidth {
    fn of(source: &Source) -> Self {
        if source.fits(heaviest(i16::MAX.into())) {
            Self::Narrow
        } else if source.fits(heaviest(i32::MAX.into())) {
            Self::Medium
        } else {
            Self::Wide
        }
    }
}

/// One engine for each lane width, made when first needed.
#[derive(Default)]
struct Engines {
    /// The memory for the next source.
    spare: Source,
    by_width: [Option<Box<dyn Reusable>>; 3],
    current: LaneWidth,
    /// The serial of the current engine's source and costs.
    serial: Option<usize>,
    /// The instructions to use in place of the best.
    level: Option<Level>,
}

/// Lends `work` a node that knows the source of a pair, and has yet to load its target.
#[inline]
pub(crate) fn with_node<R>(
    pair: &Pair<'_>,
    scratch: &mut Scratch,
    work: impl FnOnce(&mut dyn Node, &mut Scratch) -> R,
) -> R {
    scratch.with(|kept: &mut Engines, scratch| {
        let is_new = kept.serial.replace(pair.costs().serial()) != Some(pair.costs().serial());
        if is_new {
            kept.spare.load(pair);
            kept.current = LaneWidth::of(&kept.spare);
        }
        let engine = kept.by_width[kept.current as usize]
            .get_or_insert_with(|| new_engine(kept.current, kept.level));
        if is_new {
            engine.swap_source(&mut kept.spare);
        }
        work(engine.as_mut(), scratch)
    })
}

/// Makes the solver use these instructions with this scratch memory, so that tests can compare them.
pub fn use_instructions(level: Level, scratch: &mut Scratch) {
    scratch.with(|kept: &mut Engines, _| {
        *kept = Engines {
            level: Some(level),
            ..Engines::default()
        }
    });
}

fn new_engine(width: LaneWidth, level: Option<Level>) -> Box<dyn Reusable> {
    let level = level
        .or_else(Level::try_detect)
        .unwrap_or(Level::baseline());
    // Each instruction set is another copy of the engine to compile. So SSE4.2 gets none, and
    // neither does one that could not be detected.
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    if cfg!(any(feature = "std", target_feature = "avx512f"))
        && let Some(simd) = level.as_avx512()
    {
        engine_for(simd, width)
    } else if cfg!(any(feature = "std", target_feature = "avx2"))
        && let Some(simd) = level.as_avx2()
    {
        engine_for(simd, width)
    } else {
        engine_for(level.as_sse2().expect("the target has SSE2"), width)
    }
    #[cfg(not(all(target_arch = "x86_64", target_feature = "sse2")))]
    fearless_simd::dispatch!(level, simd => engine_for(simd, width))
}

fn engine_for<S: Simd>(simd: S, width: LaneWidth) -> Box<dyn Reusable> {
    match width {
        LaneWidth::Narrow => Box::new(Engine::new(Narrow::zero(simd))),
        LaneWidth::Medium => Box::new(Engine::new(Medium::zero(simd))),
        LaneWidth::Wide => Box::new(Engine::new(Wide::zero(simd))),
    }
}
