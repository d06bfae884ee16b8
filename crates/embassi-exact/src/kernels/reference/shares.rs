//! Writing, closing and moving shares.

use alloc::vec::Vec;

use embassi_core::Budget;

use super::fixture::Fixture;
use crate::kernels::lanes::Lanes;
use crate::kernels::mirror::{Method, Mirror};
use crate::kernels::slots::reciprocal;
use crate::kernels::{
    Ascend, CloseSlots, FollowGradient, Halve, Kernel, Precision, Shift, Split, lane,
};
use crate::tuning::effort::GRADIENT_RATE;
use crate::tuning::size::WIDEST_PERMUTATION;

compare!(halving_and_closing_equal_the_reference, halving_and_closing);
compare!(moves_equal_the_reference, moves);
compare!(permuting_whole_vectors_mirrors_on_any_processor, permuting);

/// One way to lay a link: its first end on a half-edge of the source.
struct Way {
    link: usize,
    rows: [usize; 2],
    columns: [usize; 2],
    /// The lanes of its profit, and of the shares of its two ends.
    profit: usize,
    shares: [usize; 2],
}

impl Way {
    fn all<P: Precision>(case: &Fixture<P>) -> impl Iterator<Item = Self> {
        let ways = (0..case.target.links.len())
            .flat_map(|link| (0..2 * case.source.links.len()).map(move |half| (link, half)));
        ways.step_by(7).map(|(link, half)| Self {
            link,
            rows: case.target.links[link].ends.map(usize::from),
            columns: [0, 1].map(|end| case.source.links[half / 2].ends[end ^ (half % 2)].into()),
            profit: case.slot(link, half),
            shares: [0, 1].map(|end| case.slot(2 * link + end, half ^ end)),
        })
    }

    fn is_free<P>(&self, case: &Fixture<P>) -> bool {
        case.target.links[self.link].is_free(&case.row_is_free)
    }

    fn read<P: Precision>(&self, split: &Split<P>) -> [i64; 3] {
        let [near, far] = self.shares.map(|share| lane(&split.shares, share));
        [lane(&split.profits, self.profit), near, far]
    }
}

fn halving_and_closing<P: Precision>(case: &mut Fixture<P>) {
    let (before, width) = (case.split(P::HEAVIEST), case.slots.width());
    let (mut halved, mut closed) = (before.clone(), before.clone());
    let starts: Vec<_> = (0..before.links.len())
        .map(|link| [0, 1].map(|end| ((2 * link + end) * width) as u32))
        .collect();
    case.run(Halve {
        profits: &before.shares,
        starts: &starts,
        width,
        split: &mut halved,
    });
    case.run(CloseSlots {
        slots: &case.slots,
        row_is_free: &case.row_is_free,
        free_columns: &case.free_columns,
        split: &mut closed,
        memory: &mut alloc::vec![P::ZERO; 2 * width],
    });
    for way in Way::all(case) {
        let old @ [_, near, far] = way.read(&before);
        assert_eq!(way.read(&halved), [near, near / 2, far / 2]);
        let is_closed = way.is_free(case)
            && way
                .columns
                .iter()
                .any(|&column| !case.column_is_free[column]);
        assert_eq!(way.read(&closed), if is_closed { [0; 3] } else { old });
    }
}

fn moves<P: Precision>(case: &mut Fixture<P>) {
    let (before, margin) = (case.split(P::HEAVIEST), case.value(0, P::MAX - 1));
    let (reduced_costs, losses) = (
        case.matrix(0, P::MAX),
        case.slot_rows(2 * before.links.len(), P::HEAVIEST),
    );
    let old_momenta = case.slot_rows(before.links.len(), P::MAX / 2);
    let (mut ascended, mut followed, mut momenta) =
        (before.clone(), before.clone(), old_momenta.clone());
    let (budget, mut memory) = (
        &Budget::unlimited(),
        alloc::vec![P::ZERO; 2 * case.slots.width()],
    );
    macro_rules! of {
        ($split:ident) => {
            Shift {
                slots: &case.slots,
                row_is_free: &case.row_is_free,
                degrees: &case.stars.degrees,
                reduced_costs: &reduced_costs,
                losses: &losses,
                split: &mut $split,
                budget,
                memory: &mut memory,
            }
        };
    }
    case.run(Ascend {
        shift: of!(ascended),
        margin,
    })
    .unwrap();
    case.run(FollowGradient {
        shift: of!(followed),
        momenta: &mut momenta,
    })
    .unwrap();
    for way in Way::all(case) {
        let old @ [profit, near, _] = way.read(&before);
        if !way.is_free(case) {
            assert_eq!([way.read(&ascended), way.read(&followed)], [old; 2]);
            continue;
        }
        let degrees = way.rows.map(|row| usize::from(case.stars.degrees[row]));
        let loss = |end: usize| {
            reduced_costs
                .get(way.rows[end], way.columns[end])
                .saturating_add(lane(&losses, way.shares[end]))
                .min(P::MAX)
        };
        let moved = |margin: i64, stride: i64| {
            let profit = if loss(0).max(loss(1)) > margin {
                0
            } else {
                profit
            };
            let share = (near + stride).clamp(0, profit);
            [profit, share, profit - share]
        };
        let room = |end: usize| {
            let degree = degrees[end].min(case.source.halves(way.columns[end]).len());
            (loss(end).min(P::MAX / 16) * reciprocal(degree)) >> 4
        };
        assert_eq!(way.read(&ascended), moved(margin, (room(0) - room(1)) >> 1));

        let (divisor, limit) = ((degrees[0] + degrees[1]).min(8), P::MAX / 32);
        let push = ((loss(0) - loss(1)).clamp(-limit, limit)
            * ((GRADIENT_RATE + divisor / 2) / divisor) as i64)
            >> 2;
        let kept = lane(&old_momenta, way.profit);
        let momentum = kept - (kept >> 2) - (kept >> 4) + push;
        assert_eq!(way.read(&followed), moved(P::MAX - 1, (momentum + 2) >> 2));
    }
}

/// The method of AVX-512, whose operations the other instruction sets emulate.
struct Permute<'a, P>(&'a Mirror<P>, &'a [P], &'a mut [P]);

impl<P: Precision> Kernel<P> for Permute<'_, P> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<Packed = P>>(self, zero: V) {
        self.0.reflect_vectors(zero, self.1, self.2);
    }
}

fn permuting<P: Precision>(case: &mut Fixture<P>) {
    let [from, mut to] = [(); 2].map(|()| case.slot_rows(1, P::MAX));
    if from.len() <= WIDEST_PERMUTATION {
        let mut mirror = Mirror::default();
        mirror.load(
            Method::Vectors,
            from.len(),
            case.slots.of_halves().as_chunks().0,
        );
        case.run(Permute(&mirror, &from, &mut to));
        for half in 0..2 * case.source.links.len() {
            assert_eq!(
                lane(&to, case.slot(0, half)),
                lane(&from, case.slot(0, half ^ 1))
            );
        }
    }
}
