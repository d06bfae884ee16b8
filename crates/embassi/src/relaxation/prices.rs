//! What it costs to use each vertex of the query.

use alloc::vec::Vec;

use super::model::Model;
use super::shuffle::LANES;
use super::units::Units;

/// A multiplier for each lane. None is negative, and those in chunks fit a byte.
#[derive(Clone)]
pub(super) struct Prices {
    by_lane: Vec<Units>,
    bytes: Vec<u8>,
    surplus: Units,
}

impl Prices {
    /// The nearest valid prices to those wanted.
    pub(super) fn new(model: &Model, wanted: impl Iterator<Item = Units>) -> Self {
        let in_chunks = model.layout.chunks.len() * LANES;
        let valid = |(lane, price): (usize, Units)| {
            let darts = model.layout.vertices[lane].darts.len() as Units;
            let most = Units::from(model.vertex.most) + darts * Units::from(model.link.most);
            price.clamp(0, most)
        };
        let prices: Vec<_> = wanted.enumerate().map(valid).collect();
        Self {
            bytes: prices[..in_chunks]
                .iter()
                .map(|&price| price as u8)
                .collect(),
            surplus: model.deletions.iter().sum::<Units>() - prices.iter().sum::<Units>(),
            by_lane: prices,
        }
    }

    /// Each vertex costs what deleting it would, so that using it twice is like inserting it.
    pub(super) fn plain(model: &Model) -> Self {
        Self::new(model, model.deletions.iter().copied())
    }

    #[inline]
    pub(super) fn of(&self, lane: usize) -> Units {
        self.by_lane[lane]
    }

    pub(super) fn all(&self) -> &[Units] {
        &self.by_lane
    }

    /// Those of the chunks.
    #[inline]
    pub(super) fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The cost of deleting the query, less all prices. Every bound starts from it.
    #[inline]
    pub(super) fn surplus(&self) -> Units {
        self.surplus
    }
}
