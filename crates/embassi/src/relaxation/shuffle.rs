//! Permuting any number of bytes with the 16-byte shuffles that every processor has.

#![expect(
    clippy::inline_always,
    reason = "only inlined code gets the instructions of its caller"
)]

use alloc::vec::Vec;

use fearless_simd::prelude::*;
use fearless_simd::{u8x16, u8x32};

pub(super) const LANES: usize = 32;
pub(super) type Lanes = [u8; LANES];

const WINDOW: usize = 16;

/// What one window of the source gives to one vector of the result.
struct Part {
    window: usize,
    indices: Lanes,
    mask: Lanes,
}

/// The parts of each vector of the result. No vector has more than it has lanes.
pub(super) struct Shuffle(Vec<Vec<Part>>);

impl Shuffle {
    /// Byte i of the result is byte `sources[i]` of the source. Zeros fill the last vector.
    pub(super) fn new(sources: &[usize]) -> Self {
        let parts = |sources: &[usize]| {
            let mut parts: Vec<Part> = Vec::new();
            for (lane, source) in sources.iter().enumerate() {
                let window = source / WINDOW;
                let known = parts.iter().position(|part| part.window == window);
                let position = known.unwrap_or_else(|| {
                    let (indices, mask) = ([0; LANES], [0; LANES]);
                    parts.push(Part {
                        window,
                        indices,
                        mask,
                    });
                    parts.len() - 1
                });
                parts[position].indices[lane] = (source % WINDOW) as u8;
                parts[position].mask[lane] = u8::MAX;
            }
            parts
        };
        Self(sources.chunks(LANES).map(parts).collect())
    }

    /// One vector of the result.
    #[inline(always)]
    pub(super) fn vector<S: Simd>(&self, simd: S, position: usize, source: &[u8]) -> u8x32<S> {
        let windows = source.as_chunks::<WINDOW>().0;
        let mut result = u8x32::splat(simd, 0);
        for part in &self.0[position] {
            let window = u8x32::block_splat(u8x16::load_array_ref(simd, &windows[part.window]));
            let picked = window.swizzle_dyn_within_blocks(load(simd, &part.indices));
            result |= picked & load(simd, &part.mask);
        }
        result
    }
}

/// The first bytes of a slice.
#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, bytes: &[u8]) -> u8x32<S> {
    u8x32::from_slice(simd, &bytes[..LANES])
}
