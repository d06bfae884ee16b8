//! The vector code: one subtree's message from its children's, and the join of two halves.
//!
//! Every sum fits a byte, by the choice of units, and differences saturate at zero.

#![expect(
    clippy::inline_always,
    reason = "only inlined code gets the instructions of its caller"
)]

use core::array;

use fearless_simd::prelude::*;
use fearless_simd::u8x32;
use smallvec::SmallVec;

use super::layout::{Chunk, Hub, PLANES};
use super::model::Model;
use super::prices::Prices;
use super::shuffle::{LANES, load};
use super::subtrees::{Root, SubtreeId};
use super::units::Units;

/// The gains of the subtrees that come before the one at hand, followed by at least a vector.
#[derive(Clone, Copy)]
pub(super) struct Gains<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) stride: usize,
}

impl<'a> Gains<'a> {
    /// A subtree's gains by dart, and whatever follows them.
    #[inline(always)]
    pub(super) fn of(self, id: SubtreeId) -> &'a [u8] {
        &self.bytes[id.index() * self.stride..]
    }
}

/// What a subtree earns beyond its children if its own link is not laid, and where its root then is.
#[derive(Clone, Copy, Default)]
pub(super) struct Best {
    /// 0 if the root does best unmapped.
    pub(super) profit: Units,
    pub(super) lane: u32,
}

/// Finds a subtree's [`Best`]. If it `SENDS`, it also stages for each dart how much more it earns
/// with its root at the dart's tail and that dart kept for its own link, as if that link earned the
/// most that any can.
#[inline(always)]
pub(super) fn stage<S: Simd, const SENDS: bool>(
    simd: S,
    model: &Model,
    prices: &Prices,
    (root, children): (Root, &[SubtreeId]),
    gains: Gains<'_>,
    stage: &mut [u8],
) -> Best {
    let shortfalls = model.vertex.shortfalls(root.vertex);
    let (planes, hubs) = stage.split_at_mut(model.layout.chunks.len() * PLANES * LANES);
    let mut best = Best::default();
    let chunks = model
        .layout
        .chunks
        .iter()
        .zip(planes.as_chunks_mut::<{ PLANES * LANES }>().0);
    for (first, (chunk, planes)) in (0..).step_by(LANES).zip(chunks) {
        let (all, all_but) = if chunk.degree < PLANES {
            matchings::<S, { PLANES - 1 }>(simd, chunk, children, gains)
        } else {
            matchings::<S, PLANES>(simd, chunk, children, gains)
        };
        let charges =
            load(simd, &shortfalls[first..]).saturating_add(load(simd, &prices.bytes()[first..]));
        if SENDS {
            for (plane, matched) in planes.as_chunks_mut().0.iter_mut().zip(all_but) {
                let earned = matched + (model.vertex.most + model.link.most);
                earned.saturating_sub(charges).store_array(plane);
            }
        }
        let profits = (all + model.vertex.most).saturating_sub(charges);
        let most = profits.reduce_max();
        let here = Best {
            profit: most.into(),
            lane: first as u32 + profits.simd_eq(most).to_bitmask().trailing_zeros(),
        };
        best = core::hint::select_unpredictable(here.profit > best.profit, here, best);
    }
    if !model.layout.hubs.is_empty() {
        stage_hubs(model, prices, (root, children), gains, hubs, &mut best);
    }
    if SENDS {
        let paid = u8x32::splat(simd, best.profit.min(u8::MAX.into()) as u8);
        for plane in planes.as_chunks_mut::<LANES>().0 {
            load(simd, plane).saturating_sub(paid).store_array(plane);
        }
    }
    best
}

/// The same for the hubs, whose profits need not fit a byte. `best` is that of the chunks.
#[inline(never)]
fn stage_hubs(
    model: &Model,
    prices: &Prices,
    (root, children): (Root, &[SubtreeId]),
    gains: Gains<'_>,
    stage: &mut [u8],
    best: &mut Best,
) {
    let shortfalls = model.vertex.shortfalls(root.vertex);
    let own = |hub: &Hub| {
        Units::from(model.vertex.most) - Units::from(shortfalls[hub.lane]) - prices.of(hub.lane)
    };
    // Each child takes its best dart, or each dart its best child. Both bound the matching.
    let at_dart = |dart: usize| {
        let offers = children.iter().map(|&child| gains.of(child)[dart]);
        Units::from(offers.max().unwrap_or(0))
    };
    let matchings = model.layout.hubs.iter().map(|hub| {
        let wishes = children.iter().map(|&child| {
            let offers = gains.of(child)[hub.darts.clone()].iter().copied();
            Units::from(offers.max().unwrap_or(0))
        });
        let by_children = wishes.fold(0, Units::saturating_add);
        (hub, by_children, hub.darts.clone().map(at_dart).sum())
    });
    let matchings: SmallVec<[(_, Units, Units); 4]> = matchings.collect();
    for &(hub, by_children, by_darts) in &matchings {
        let (profit, lane) = (own(hub) + by_children.min(by_darts), hub.lane as u32);
        if profit > best.profit {
            *best = Best { profit, lane };
        }
    }
    let mut stage = stage.iter_mut();
    for (hub, by_children, by_darts) in matchings {
        for (dart, staged) in hub.darts.clone().zip(&mut stage) {
            let profit = own(hub) + by_children.min(by_darts - at_dart(dart));
            *staged = (profit + Units::from(model.link.most) - best.profit).max(0) as u8;
        }
    }
}

/// Turns the stage into a subtree's gains.
#[inline(always)]
pub(super) fn send<S: Simd>(simd: S, model: &Model, root: Root, stage: &[u8], gains: &mut [u8]) {
    let shortfalls = model.link.shortfalls(root.link).as_chunks::<LANES>().0;
    let vectors = gains.as_chunks_mut().0.iter_mut().zip(shortfalls);
    for (position, (gains, shortfalls)) in vectors.enumerate() {
        let staged = model.layout.unstage.vector(simd, position, stage);
        staged
            .saturating_sub(load(simd, shortfalls))
            .store_array(gains);
    }
}

/// A stub gains half of its link's profit on any dart.
#[inline(always)]
pub(super) fn send_stub(model: &Model, root: Root, gains: &mut [u8]) {
    for (gain, shortfall) in gains.iter_mut().zip(model.link.shortfalls(root.link)) {
        *gain = (model.link.most - shortfall) / 2;
    }
}

/// The most that two halves gain by laying the link between them, which is that of `first`, and the
/// dart that leads to the root of `first` then.
#[inline(always)]
pub(super) fn join<S: Simd>(
    simd: S,
    model: &Model,
    first: Root,
    gains: [&[u8]; 2],
) -> (Units, usize) {
    let mut best = (0, 0);
    let shortfalls = model.link.shortfalls(first.link).as_chunks::<LANES>().0;
    for (position, shortfalls) in shortfalls.iter().enumerate() {
        // Each half's gain includes the link's profit.
        let both = load(simd, &gains[0][position * LANES..])
            + model.layout.reverse.vector(simd, position, gains[1]);
        let net = (both + load(simd, shortfalls)).saturating_sub(model.link.most);
        let most = net.reduce_max();
        let lane = net.simd_eq(most).to_bitmask().trailing_zeros() as usize;
        best = best.max((most.into(), position * LANES + lane));
    }
    best
}

/// The best matching of the children to the darts of each lane: to all, and to all but each one.
#[inline(always)]
fn matchings<S: Simd, const DEGREE: usize>(
    simd: S,
    chunk: &Chunk,
    children: &[SubtreeId],
    gains: Gains<'_>,
) -> (u8x32<S>, [u8x32<S>; PLANES]) {
    let empty = Matchings::<S, DEGREE>([u8x32::splat(simd, 0); 1 << PLANES]);
    // Spelled out for few children, the compiler drops the subsets that are never read.
    match *children {
        [] => empty.results(),
        [only] => empty
            .with_first(offers(simd, chunk, gains.of(only)))
            .results(),
        [one, other] => empty
            .with_first(offers(simd, chunk, gains.of(one)))
            .with(offers(simd, chunk, gains.of(other)))
            .results(),
        _ => {
            let mut matchings = empty;
            for &child in children {
                matchings = matchings.with(offers(simd, chunk, gains.of(child)));
            }
            matchings.results()
        }
    }
}

/// A child's gains by plane.
#[inline(always)]
fn offers<S: Simd, const DEGREE: usize>(
    simd: S,
    chunk: &Chunk,
    gains: &[u8],
) -> [u8x32<S>; DEGREE] {
    let mut offers = [u8x32::splat(simd, 0); DEGREE];
    for (offer, plane) in offers.iter_mut().zip(&chunk.planes) {
        *offer = load(simd, &gains[plane.start..]) & load(simd, &plane.mask);
    }
    offers
}

/// For each subset of the planes, the best matching of some children into it.
#[derive(Clone, Copy)]
struct Matchings<S: Simd, const DEGREE: usize>([u8x32<S>; 1 << PLANES]);

impl<S: Simd, const DEGREE: usize> Matchings<S, DEGREE> {
    const ALL: usize = (1 << DEGREE) - 1;

    #[inline(always)]
    fn with_first(mut self, offers: [u8x32<S>; DEGREE]) -> Self {
        for subset in 1_usize..1 << DEGREE {
            let lowest = subset.trailing_zeros() as usize;
            self.0[subset] = self.0[subset ^ 1 << lowest].max(offers[lowest]);
        }
        self
    }

    #[inline(always)]
    fn with(self, offers: [u8x32<S>; DEGREE]) -> Self {
        let mut next = self;
        for (plane, offer) in offers.into_iter().enumerate() {
            for subset in 0..1 << DEGREE {
                if subset & 1 << plane != 0 {
                    next.0[subset] = next.0[subset].max(self.0[subset ^ 1 << plane] + offer);
                }
            }
        }
        next
    }

    #[inline(always)]
    fn results(self) -> (u8x32<S>, [u8x32<S>; PLANES]) {
        let all_but = array::from_fn(|plane| self.0[Self::ALL & !(1 << plane)]);
        (self.0[Self::ALL], all_but)
    }
}
