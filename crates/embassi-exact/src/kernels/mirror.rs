//! Moves each value of a row of slots to the slot at the other end of its link.

use alloc::vec::Vec;

use fearless_simd::Simd;

use super::lanes::{Lanes, lane, set_lane};

/// Past this many vectors in a row, moving single lanes is faster than combining whole vectors.
const WIDEST_SHUFFLE: usize = 32;

#[derive(Clone)]
pub(super) struct Mirror<V: Lanes> {
    opposite: Vec<u32>,
    /// For each output vector and each two input vectors: the bytes to pick, and the lanes to keep.
    shuffles: Vec<(V, V::Mask)>,
}

impl<V: Lanes> Mirror<V> {
    pub fn new() -> Self {
        Self {
            opposite: Vec::new(),
            shuffles: Vec::new(),
        }
    }

    /// Prepares for rows of `width` vectors. Slots that are in no pair stay where they are.
    pub fn load(&mut self, zero: V, width: usize, pairs: impl Iterator<Item = [u32; 2]>) {
        self.opposite.clear();
        self.opposite.extend(0..(width * V::LEN) as u32);
        for [one, other] in pairs {
            self.opposite.swap(one as usize, other as usize);
        }
        self.shuffles.clear();
        if !Self::shuffles(zero, width) {
            return;
        }
        let bytes = 64 / V::LEN;
        let ramp = (0..bytes).fold(0, |ramp, byte| ramp | (byte as i64) << (8 * byte));
        let ones = (0..bytes).fold(0, |ones, byte| ones | 1 << (8 * byte));
        for sources in self.opposite.chunks(V::LEN) {
            let (mut indices, mut masks) = (zero, [0; WIDEST_SHUFFLE / 2]);
            for (lane, &source) in sources.iter().enumerate() {
                let (group, offset) = (
                    source as usize / (2 * V::LEN),
                    source as usize % (2 * V::LEN),
                );
                indices.set(lane, (offset * bytes) as i64 * ones + ramp);
                masks[group] |= 1 << lane;
            }
            self.shuffles.extend(
                masks[..width.div_ceil(2)]
                    .iter()
                    .map(|&bits| (indices, zero.mask(bits))),
            );
        }
    }

    /// Only AVX-512 shuffles across whole vectors in one instruction.
    #[inline(always)]
    fn shuffles(zero: V, width: usize) -> bool {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        let has_shuffle = zero.simd().level().as_avx512().is_some();
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
        let has_shuffle = {
            let _ = zero.simd().level();
            false
        };
        has_shuffle && width <= WIDEST_SHUFFLE
    }

    #[inline(always)]
    pub fn reflect(&self, from: &[V], to: &mut [V]) {
        let width = from.len();
        if !Self::shuffles(from[0], width) {
            for (slot, &source) in self.opposite[..width * V::LEN].iter().enumerate() {
                set_lane(to, slot, lane(from, source as usize));
            }
            return;
        }
        let groups = width.div_ceil(2);
        let shuffles = &self.shuffles[..width * groups];
        for (vector, out) in to[..width].iter_mut().enumerate() {
            let shuffles = &shuffles[vector * groups..][..groups];
            let indices = shuffles[0].0;
            let mut picked = from[0].pick(from[1.min(width - 1)], indices);
            for group in 1..groups {
                let next = from[2 * group].pick(from[(2 * group + 1).min(width - 1)], indices);
                picked = V::select(shuffles[group].1, next, picked);
            }
            *out = picked;
        }
    }
}
