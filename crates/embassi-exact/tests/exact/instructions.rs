//! Narrower processors emulate the same vectors.

use embassi_core::{Goal, Limits, Scratch, Verifier};
use embassi_exact::{AStar, use_instructions};
use embassi_testkit::{Cases, PairCase};
use fearless_simd::{Level, Simd};

#[test]
fn every_instruction_set_finds_the_same_mapping() {
    let best = Level::new();
    let narrower = [
        best.as_sse2().map(Simd::level),
        best.as_avx2().map(Simd::level),
    ];
    for case in Cases::new()
        .with_max_vertices(12)
        .with_count(300)
        .generate::<PairCase>()
    {
        let solve = |level| {
            let mut scratch = Scratch::new();
            use_instructions(level, &mut scratch);
            // On one thread, since a race could find another mapping.
            let (problem, budget) = (case.problem(), Limits::none().with_parallel(false).start());
            AStar::default()
                .verify(&problem.pair(), Goal::distance(), &budget, &mut scratch)
                .unwrap()
        };
        let expected = solve(best);
        for level in narrower.into_iter().flatten() {
            assert_eq!(solve(level), expected, "{level:?}");
        }
    }
}
