//! A tree bound fitted to a database.
//!
//! Fitting fixes only a geometry: two label trees with small whole lengths, and a coordinate for each
//! feature. Each query then measures how that geometry relates to its own costs. So the bound holds
//! whatever labels and costs come later, and fitting can only make it tight or loose.

mod calibration;
mod codec;
mod layout;
mod model;

use alloc::vec::Vec;

use embassi_core::{CodedGraph, CostTable, Scratch, Ticks};

use super::Recipe;
use super::features::{Extractor, Forest, branch_weight};
use crate::{Corpus, DIMENSIONS, EmbeddedQuery, Embedder, Vector, rigid};
use calibration::Calibration;
use layout::Layout;
use model::LabelModel;

#[derive(Debug)]
pub(super) struct Fitted {
    recipe: Recipe,
    /// Such vectors prove nothing for a query whose costs are not rigid too.
    is_rigid: bool,
    vertex: LabelModel,
    edge: LabelModel,
    branch_weight: u64,
    layout: Layout,
}

impl Fitted {
    pub fn new(recipe: Recipe, corpus: &Corpus<'_>) -> Self {
        let [vertex, edge] = model::fit(recipe, corpus);
        let is_rigid = recipe.can_be_rigid() && rigid::is_likely(corpus);
        let mut fitted = Self::from_parts(recipe, is_rigid, vertex, edge, Layout::default());
        fitted.layout = Layout::fit(&fitted.forest(), corpus.sample());
        fitted
    }

    fn from_parts(
        recipe: Recipe,
        is_rigid: bool,
        vertex: LabelModel,
        edge: LabelModel,
        layout: Layout,
    ) -> Self {
        let branch_weight = branch_weight(recipe, &edge.tree, edge.leaves.iter().copied());
        Self {
            recipe,
            is_rigid,
            vertex,
            edge,
            branch_weight,
            layout,
        }
    }

    fn forest(&self) -> Forest<'_> {
        Forest {
            recipe: self.recipe,
            is_rigid: self.is_rigid,
            vertex: self.vertex.places(),
            edge: self.edge.places(),
            branch_weight: self.branch_weight,
        }
    }

    fn vector(&self, forest: &Forest<'_>, graph: &CodedGraph, scratch: &mut Scratch) -> Vector {
        let mut counts = [0_u64; DIMENSIONS];
        scratch.with(|extractor: &mut Extractor, _| {
            extractor.extract(forest, graph, |feature| {
                if let Some(coordinate) = self.layout.coordinate(feature.key, feature.weight) {
                    counts[coordinate] += u64::from(feature.count);
                }
            });
        });
        if counts.iter().any(|&count| count > 255) {
            counts = counts.map(reflect);
        }
        counts.map(|count| count as u8)
    }
}

/// Runs up to 255, back down to 0, and so on. Like saturation it never widens a difference, but it
/// still tells large graphs apart.
fn reflect(count: u64) -> u64 {
    255 - (count % 510).abs_diff(255)
}

impl Embedder for Fitted {
    fn embed(&self, graph: &CodedGraph, scratch: &mut Scratch) -> Vector {
        self.vector(&self.forest(), graph, scratch)
    }

    fn embed_query(
        &self,
        query: &CodedGraph,
        costs: &CostTable,
        scratch: &mut Scratch,
    ) -> EmbeddedQuery {
        if self.is_rigid && !rigid::holds_for_query(query, costs) {
            return EmbeddedQuery::new([0; DIMENSIONS], Ticks::ZERO, 1);
        }
        scratch.with(|calibration: &mut Calibration, scratch| {
            calibration.measure(&self.vertex, &self.edge, query, costs);
            let mut forest = self.forest();
            [forest.vertex.listed, forest.edge.listed] = calibration.placed();
            calibration.query(self.vector(&forest, query, scratch))
        })
    }

    fn weights(&self) -> [u8; DIMENSIONS] {
        self.layout.weights
    }

    fn save(&self) -> Option<Vec<u8>> {
        Some(self.to_bytes())
    }
}
