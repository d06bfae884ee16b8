//! Pairs whose distance is known to be small, at any size.

use super::family::Family;
use super::graph::Draft;
use super::{Dice, Draw, Shape, TestGraph};

/// A graph, and a shuffled copy of it after up to four edits.
///
/// It bounds the distance without brute force, so it suits graphs of any size.
#[derive(Clone, Debug)]
pub struct NearPair {
    source: TestGraph,
    target: TestGraph,
    family: Family,
    /// The seed of each edit. Shrinking replays them, so the pair stays near.
    edits: Vec<u64>,
    shuffle: Option<u64>,
}

impl NearPair {
    fn new(source: TestGraph, family: Family, edits: Vec<u64>, shuffle: Option<u64>) -> Self {
        let mut target = Draft::of(&source);
        for &seed in &edits {
            Dice::seeded(seed, |dice| family.edit(dice, &mut target));
        }
        if let Some(seed) = shuffle {
            target = Dice::seeded(seed, |dice| target.shuffled(dice));
        }
        Self {
            source,
            target: target.build(),
            family,
            edits,
            shuffle,
        }
    }

    /// The graph.
    pub fn source(&self) -> &TestGraph {
        &self.source
    }

    /// The edited copy.
    pub fn target(&self) -> &TestGraph {
        &self.target
    }

    /// The number of edits. The distance at unit costs is at most this.
    pub fn edits(&self) -> u32 {
        self.edits.len() as u32
    }
}

impl Draw for NearPair {
    fn draw(dice: &mut Dice<'_>, shape: &Shape) -> Self {
        let family = Family::draw(dice, shape);
        let source = family.graph(dice).build();
        let edits = (0..dice.below(5))
            .map(|_| dice.between(0, 0xffff))
            .collect();
        Self::new(source, family, edits, Some(dice.between(0, 0xffff)))
    }

    fn simpler(&self) -> Vec<Self> {
        let pair = |source, edits, shuffle| Self::new(source, self.family.clone(), edits, shuffle);
        let mut simpler = Vec::new();
        simpler.extend(
            self.shuffle
                .map(|_| pair(self.source.clone(), self.edits.clone(), None)),
        );
        simpler.extend(
            super::without_each(&self.edits)
                .map(|edits| pair(self.source.clone(), edits, self.shuffle)),
        );
        simpler.extend(
            self.source
                .simpler()
                .into_iter()
                .map(|source| pair(source, self.edits.clone(), self.shuffle)),
        );
        simpler
    }

    fn describe(&self) -> String {
        format!(
            "source: {}\ntarget: {}\nedits:  {}",
            self.source.describe(),
            self.target.describe(),
            self.edits()
        )
    }
}
