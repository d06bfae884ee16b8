//! A second vector for each graph, at half a byte for each coordinate.

use core::array;

use embassi_bounds::{DIMENSIONS, EmbeddedQuery, Vector};
use embassi_core::Ticks;
use embassi_index::Metric;

use super::VectorMetric;

pub(super) const SKETCH_BYTES: usize = DIMENSIONS / 2;

/// Byte `i` holds coordinate `i` in its low half and coordinate `i + 32` in its high half.
pub(super) type Sketch = [u8; SKETCH_BYTES];

pub(super) fn pack(vector: &Vector) -> Sketch {
    array::from_fn(|i| reflect(vector[i]) | reflect(vector[i + SKETCH_BYTES]) << 4)
}

#[inline]
fn unpack(sketch: &Sketch) -> Vector {
    let mut vector = [0; DIMENSIONS];
    let (low, high) = vector.split_at_mut(SKETCH_BYTES);
    for ((low, high), byte) in low.iter_mut().zip(high).zip(sketch) {
        (*low, *high) = (byte & 0xf, byte >> 4);
    }
    vector
}

/// Runs up to 15, back down to 0, and so on. That never widens a difference, so a bound stays one.
fn reflect(count: u8) -> u8 {
    15 - (count % 30).abs_diff(15)
}

/// A query, prepared for meeting sketches.
pub(super) struct SketchQuery {
    metric: VectorMetric,
    query: EmbeddedQuery,
    vector: Vector,
}

impl SketchQuery {
    pub(super) fn new(metric: VectorMetric, query: EmbeddedQuery) -> Self {
        Self {
            metric,
            query,
            vector: query.vector().map(reflect),
        }
    }

    #[inline]
    pub(super) fn lower_bound(&self, sketch: &Sketch) -> Ticks {
        self.query
            .lower_bound(self.metric.distance(&self.vector, &unpack(sketch)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn packing_keeps_small_counts_and_never_widens_a_difference() {
        let small = array::from_fn(|i| (i * 7 % 16) as u8 ^ u8::from(i >= 32));
        assert_eq!(unpack(&pack(&small)), small);
        for (a, b) in (0..=255).flat_map(|a| (0..=255).map(move |b| (a, b))) {
            assert!(reflect(a) < 16 && reflect(a).abs_diff(reflect(b)) <= a.abs_diff(b));
        }
    }
}
