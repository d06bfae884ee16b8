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
        let engine =
            kept.by_width[kept.current as usize].get_or_insert_with(|| new_engine(kept.current));
        if is_new {
            engine.swap_source(&mut kept.spare);
        }
        work(engine.as_mut(), scratch)
    })
}

fn new_engine(width: LaneWidth) -> Box<dyn Reusable> {
    let level = Level::try_detect().unwrap_or(Level::baseline());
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

fn engine_for<S: Simd>(simd: S, width: LaneWidth) -> Box<dyn Reusable> {
    match width {
        LaneWidth::Narrow => Box::new(Engine::new(Narrow::zero(simd))),
        LaneWidth::Medium => Box::new(Engine::new(Medium::zero(simd))),
        LaneWidth::Wide => Box::new(Engine::new(Wide::zero(simd))),
    }
}

#[cfg(all(test, feature = "std", target_arch = "x86_64"))]
mod tests {
    use embassi_core::{Budget, Goal};
    use embassi_testkit::{Cases, PairCase};

    use super::*;
    use crate::search::{Search, Stack};

    #[test]
    fn every_instruction_set_finds_the_same_mapping() {
        let (level, budget) = (Level::new(), Budget::unlimited());
        for case in Cases::new()
            .with_max_vertices(12)
            .with_count(300)
            .generate::<PairCase>()
        {
            let (problem, mut source) = (case.problem(), Source::default());
            source.load(&problem.pair());
            let solve = |mut engine: Box<dyn Reusable>| {
                engine.swap_source(&mut source.clone());
                Search::new(problem.pair(), Goal::distance(), &budget, engine.as_mut())
                    .run(&mut Stack::default(), 0)
            };
            let width = LaneWidth::of(&source);
            let best = solve(new_engine(width));
            assert_eq!(solve(engine_for(level.as_sse2().unwrap(), width)), best);
            if let Some(simd) = level.as_avx2() {
                assert_eq!(solve(engine_for(simd, width)), best);
            }
        }
    }
}
