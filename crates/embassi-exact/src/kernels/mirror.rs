//! Moves each value of a row of slots to the slot at the other end of its link.

use alloc::vec::Vec;

use super::lanes::Lanes;
use super::packed::{Packed, lane, set_lane};
use crate::tuning::size::WIDEST_PERMUTATION;

/// The 16-byte blocks in a vector.
const BLOCKS: usize = 4;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Method {
    /// One lane at a time.
    #[default]
    Lanes,
    /// From each 16-byte block that has something to give, as AVX2 can.
    Blocks,
    /// From two whole vectors at a time, as AVX-512 can.
    Vectors,
}

impl Method {
    pub fn fastest(register: usize, width: usize) -> Self {
        match register {
            ..32 => Self::Lanes,
            _ if width > WIDEST_PERMUTATION => Self::Lanes,
            32 => Self::Blocks,
            _ => Self::Vectors,
        }
    }
}

#[derive(Clone, Default)]
pub(super) struct Mirror<P> {
    method: Method,
    /// The two slots of each link.
    links: Vec<[u32; 2]>,
    /// The bytes to take in each pick, and where the picks of each output vector end.
    indices: Vec<P>,
    ends: Vec<u32>,
    /// The block that a pick reads, or the lanes that it fills from its two vectors.
    origins: Vec<u32>,
}

impl<P: Packed> Mirror<P> {
    /// Prepares for rows of `width` vectors.
    pub fn load(&mut self, method: Method, width: usize, links: &[[u32; 2]]) {
        self.method = method;
        self.links.clear();
        self.indices.clear();
        self.ends.clear();
        self.origins.clear();
        if method == Method::Lanes {
            return self.links.extend_from_slice(links);
        }
        let mut opposite = alloc::vec![None; width * P::LEN];
        for &[one, other] in links {
            (opposite[one as usize], opposite[other as usize]) = (Some(other), Some(one));
        }
        for sources in opposite.chunks(P::LEN) {
            let sources = sources
                .iter()
                .enumerate()
                .filter_map(|(lane, source)| Some((lane, (*source)? as usize)));
            if method == Method::Blocks {
                self.plan_blocks(sources);
            } else {
                self.plan_vectors(sources, width);
            }
            self.ends.push(self.origins.len() as u32);
        }
    }

    fn plan_blocks(&mut self, sources: impl Iterator<Item = (usize, usize)>) {
        let (lanes, mut picks) = (P::LEN / BLOCKS, [None; BLOCKS * WIDEST_PERMUTATION]);
        for (lane, source) in sources {
            let pick = *picks[source / lanes].get_or_insert_with(|| {
                self.origins.push((source / lanes) as u32);
                self.indices.push(P::filled(P::LEN, -1));
                self.origins.len() as u16 - 1
            });
            self.indices[usize::from(pick)].set(lane, Self::bytes_of(source % lanes));
        }
    }

    fn plan_vectors(&mut self, sources: impl Iterator<Item = (usize, usize)>, width: usize) {
        let (first, mut indices) = (self.origins.len(), P::ZERO);
        self.origins.resize(first + width.div_ceil(2), 0);
        for (lane, source) in sources {
            indices.set(lane, Self::bytes_of(source % (2 * P::LEN)));
            self.origins[first + source / (2 * P::LEN)] |= 1 << lane;
        }
        self.indices.push(indices);
    }

    /// The positions of a lane's bytes, as a lane.
    fn bytes_of(lane: usize) -> i64 {
        let bytes = 64 / P::LEN;
        (0..bytes).fold(0, |all, byte| {
            all | ((lane * bytes + byte) as i64) << (8 * byte)
        })
    }

    /// An empty slot of `to` becomes zero, or is left alone.
    #[inline(always)]
    pub fn reflect<V: Lanes<Packed = P>>(&self, zero: V, from: &[P], to: &mut [P]) {
        match self.method {
            Method::Blocks if V::REGISTER == 32 => self.reflect_blocks(zero, from, to),
            Method::Vectors if V::REGISTER > 32 => self.reflect_vectors(zero, from, to),
            _ => self.reflect_lanes(from, to),
        }
    }

    #[inline(never)]
    fn reflect_lanes(&self, from: &[P], to: &mut [P]) {
        debug_assert_eq!(
            self.method,
            Method::Lanes,
            "it was loaded for another processor"
        );
        for &[one, other] in &self.links {
            set_lane(to, one as usize, lane(from, other as usize));
            set_lane(to, other as usize, lane(from, one as usize));
        }
    }

    #[inline(always)]
    fn reflect_blocks<V: Lanes<Packed = P>>(&self, zero: V, from: &[P], to: &mut [P]) {
        let mut start = 0;
        for (to, &end) in to.iter_mut().zip(&self.ends) {
            let (picks, mut picked) = (start..end as usize, zero);
            for (indices, &block) in self.indices[picks.clone()].iter().zip(&self.origins[picks]) {
                let block = block as usize;
                picked = picked
                    | zero
                        .load(indices)
                        .pick_in_block(&from[block / BLOCKS], block);
            }
            (*to, start) = (picked.store(), end as usize);
        }
    }

    #[inline(always)]
    pub fn reflect_vectors<V: Lanes<Packed = P>>(&self, zero: V, from: &[P], to: &mut [P]) {
        let (width, groups) = (from.len(), from.len().div_ceil(2));
        let (indices, lanes) = (&self.indices[..width], &self.origins[..width * groups]);
        for (vector, to) in to[..width].iter_mut().enumerate() {
            let (indices, mut picked) = (zero.load(&indices[vector]), zero);
            for group in 0..groups {
                let second = zero.load(&from[(2 * group + 1).min(width - 1)]);
                let next = zero.load(&from[2 * group]).pick(second, indices);
                picked = V::select(
                    zero.mask(lanes[vector * groups + group].into()),
                    next,
                    picked,
                );
            }
            *to = picked.store();
        }
    }
}
