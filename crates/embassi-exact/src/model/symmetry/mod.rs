//! Vertices that are interchangeable, so that only one of them need be tried.
//!
//! Every automorphism used is checked edge by edge. Missing one only costs time.

mod automorphism;
mod blocks;
mod colours;
mod dominance;
mod nesting;
mod twins;

use alloc::vec::Vec;

use crate::model::skeleton::Skeleton;
use crate::tuning::size::ORBIT_WORK;
use automorphism::Automorphism;
pub(crate) use colours::Colours;
pub(crate) use dominance::Dominance;
use twins::Twins;

/// The symmetries of one graph, worked out when an orbit is first asked for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Symmetry {
    is_loaded: bool,
    twins: Twins,
    /// The colours of the whole graph, and those once the fixed vertices are told apart.
    whole: Colours,
    anchored: Colours,
    automorphism: Automorphism,
    /// For each leader, whether its twins are in the orbit, once that is known.
    verdicts: Vec<Option<bool>>,
    orbit: Vec<u16>,
}

impl Symmetry {
    #[inline]
    pub fn clear(&mut self) {
        self.is_loaded = false;
    }

    /// Lists images of `vertex` under automorphisms that move only vertices that are `free`.
    pub fn orbit(&mut self, graph: &Skeleton, vertex: usize, free: &[bool]) -> &[u16] {
        let orbit = &mut self.orbit;
        orbit.clear();
        if vertex >= graph.len() {
            orbit.extend(
                (graph.len()..free.len())
                    .filter(|&dummy| free[dummy])
                    .map(|dummy| dummy as u16),
            );
            return orbit;
        }
        let pass = graph.len() + 2 * graph.links.len();
        let mut passes = ORBIT_WORK / pass;
        if !core::mem::replace(&mut self.is_loaded, true) {
            self.twins.load(graph);
            self.whole.start(graph);
            self.whole.refine(graph, &mut passes.clone(), |_| true);
        }
        let twins = &self.twins;
        let others = || (0..graph.len()).filter(|&other| free[other]);
        let has_rival = |colours: &Colours| {
            others().any(|other| {
                colours.are_equal(vertex, other) && twins.leader(vertex) != twins.leader(other)
            })
        };
        let mut colours = &self.whole;
        if has_rival(colours) && free.contains(&false) {
            self.anchored.single_out(colours, free);
            self.anchored.refine(graph, &mut passes, has_rival);
            colours = &self.anchored;
        }
        self.verdicts.clear();
        self.verdicts.resize(graph.len(), None);
        self.verdicts[twins.leader(vertex)] = Some(true);
        for other in others().filter(|&other| colours.are_equal(vertex, other)) {
            let is_image = self.verdicts[twins.leader(other)].get_or_insert_with(|| {
                passes = passes.saturating_sub(1);
                passes > 0
                    && self
                        .automorphism
                        .exists(graph, colours, free, vertex, other)
            });
            if *is_image {
                orbit.push(other as u16);
            }
        }
        orbit
    }
}

/// Scatters the bits of a number, so that sums of different sets rarely meet.
#[inline]
pub(crate) fn scatter(value: u64) -> u64 {
    let product = u128::from(value ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    (product >> 64) as u64 ^ product as u64
}
