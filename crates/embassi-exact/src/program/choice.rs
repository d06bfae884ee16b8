//! Branching on what the program leaves most in doubt.

use alloc::vec;

use super::Program;
use crate::model::Cell;
use crate::model::skeleton::Skeleton;
use crate::tuning::program::LEAST_DOUBT;

impl Program {
    /// Prefers a cell whose value is near a half, that lays many links, and whose neighbours are not
    /// leaves. Returns `None` if all values are nearly whole.
    pub fn choose(&self, [target, source]: [&Skeleton; 2]) -> Option<Cell> {
        let mut laid = vec![0.0; self.placements.len()];
        for way in &self.ways {
            for end in way.ends {
                laid[end as usize] += way.value;
            }
        }
        let branches = |graph: &Skeleton, vertex: u16| {
            let halves = graph.halves(vertex.into()).iter();
            halves
                .filter(|half| graph.halves(half.neighbour.into()).len() > 1)
                .count()
        };
        let mut best = (LEAST_DOUBT, None);
        for (own, laid) in self.placements.iter().zip(laid) {
            if !own.is_fixed && (0.0..1.0).contains(&own.value) {
                let reach = branches(target, own.cell.row).min(branches(source, own.cell.column));
                let merit = (1.0 - own.value) * (0.2 * own.value + laid * reach as f32);
                if merit > best.0 {
                    best = (merit, Some(own.cell));
                }
            }
        }
        best.1
    }
}
