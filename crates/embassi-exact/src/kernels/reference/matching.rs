//! The local matchings, by trying every one.

use alloc::vec::Vec;

use super::fixture::{Fixture, weight};
use crate::kernels::stars::EXACT_DEGREE;
use crate::kernels::{
    Match, MatchMemory, Precision, Softness, Weigh, WeighSmoothly, WeighWithLosses, lane,
};

compare!(matchings_are_best_or_bounded, matchings);

/// The best matching of the table but `skipped`, without the places in `taken`.
fn best(table: &[Vec<i64>], skipped: Option<usize>, taken: u32) -> i64 {
    let Some((last, rest)) = table.split_last() else {
        return 0;
    };
    let places =
        (0..last.len()).filter(|place| taken >> place & 1 == 0 && skipped != Some(rest.len()));
    places
        .map(|place| last[place] + best(rest, skipped, taken | 1 << place))
        .fold(best(rest, skipped, taken), i64::max)
}

fn matchings<P: Precision>(case: &mut Fixture<P>) {
    let (halves, depth) = (2 * case.target.links.len(), case.source.halves(0).len());
    let shares = case.slot_rows(halves, (P::HEAVIEST - 1) / depth as i64);
    let starts: Vec<_> = (0..halves)
        .map(|half| (half * case.slots.width()) as u32)
        .collect();
    let (base, mut memory) = (case.cells(0), MatchMemory::default());
    let softness = Softness::new::<P>(case.value(0, P::HEAVIEST / 64));
    let [mut plain, mut whole, mut lossy, mut smooth] = [(); 4].map(|()| base.clone());
    let (mut losses, mut smooth_losses) = (shares.clone(), shares.clone());
    macro_rules! into {
        ($weights:ident) => {
            Match {
                stars: &case.stars,
                slots: &case.slots,
                shares: &shares,
                starts: &starts,
                base: &base,
                weights: &mut $weights,
                memory: &mut memory,
            }
        };
    }
    case.run(Weigh {
        matchings: into!(plain),
        is_whole: false,
    });
    case.run(Weigh {
        matchings: into!(whole),
        is_whole: true,
    });
    case.run(WeighWithLosses {
        matchings: into!(lossy),
        losses: &mut losses,
    });
    case.run(WeighSmoothly {
        matchings: into!(smooth),
        losses: &mut smooth_losses,
        softness,
    });

    let cells: Vec<_> = case.free_cells().collect();
    for &(row, column) in cells.iter().step_by(cells.len() / 60 + 1) {
        let links = case
            .target
            .halves(row)
            .iter()
            .filter(|half| case.row_is_free[usize::from(half.neighbour)]);
        let slots = |link: u32| {
            case.source
                .halves(column)
                .iter()
                .map(move |half| (link as usize, half.id as usize))
        };
        let slots: Vec<Vec<_>> = links
            .map(|link| {
                slots(link.id)
                    .map(|(link, half)| case.slot(link, half))
                    .collect()
            })
            .collect();
        let table: Vec<Vec<_>> = slots
            .iter()
            .map(|line| line.iter().map(|&slot| lane(&shares, slot)).collect())
            .collect();
        let (base, value) = (base.get(row, column), best(&table, None, 0));
        let is_exact = table.len().max(case.source.halves(column).len()) <= EXACT_DEGREE;
        let agrees = |found: i64, expected: i64| found == expected || !is_exact && found > expected;
        assert!(agrees(plain.get(row, column), weight::<P>(base, value)));
        assert!(agrees(lossy.get(row, column), weight::<P>(base, value)));
        assert!(agrees(whole.get(row, column), weight::<P>(base, value / 2)));
        if base == P::DEAD {
            continue;
        }
        // Each smooth maximum adds at most a quarter of its softness, and few are nested.
        let (blur, excess) = (2 << softness.power, smooth.get(row, column) - base - value);
        assert!(excess >= 0 && (!is_exact || excess <= blur));
        for (link, line) in slots.iter().enumerate() {
            for (place, &slot) in line.iter().enumerate() {
                let forced = table[link][place] + best(&table, Some(link), 1 << place);
                assert!(agrees(
                    lossy.get(row, column) - base - lane(&losses, slot),
                    forced
                ));
                assert!(
                    !is_exact || (lane(&smooth_losses, slot) - lane(&losses, slot)).abs() <= blur
                );
            }
        }
    }
}
