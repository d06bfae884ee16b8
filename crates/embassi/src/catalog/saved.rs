//! A catalog as sections of a saved index.

use alloc::vec;
use alloc::vec::Vec;

use embassi_bounds::{DIMENSIONS, Embedder};
use embassi_core::Error;
use embassi_index::BlockScan;

use super::sketch::SKETCH_BYTES;
use super::{Catalog, Embedders, Embeddings, Groups, Index};
use crate::store::Store;
use crate::{GraphId, threads};

#[derive(Clone, Default)]
pub(crate) struct SavedCatalog {
    /// What the embedders saved. Each is empty if there is none, or it saves nothing.
    pub(crate) indexed: Vec<u8>,
    pub(crate) sketched: Vec<u8>,
    pub(crate) fitted_to: usize,
    pub(crate) vectors: Vec<u8>,
    pub(crate) sizes: Vec<u8>,
    pub(crate) members: Vec<u8>,
    pub(crate) sketches: Vec<u8>,
}

impl Catalog {
    pub(crate) fn to_saved(&self, graphs: &Store) -> Result<SavedCatalog, Error> {
        let Self {
            embedders, groups, ..
        } = self;
        // Only the index holds the vectors, and it does not give them back.
        let points: Vec<_> = groups.occupied_points().collect();
        let firsts: Vec<_> = points
            .iter()
            .map(|&point| groups.members(point)[0])
            .collect();
        let mut vectors = Vec::with_capacity(points.len());
        threads::for_each_graph(
            graphs,
            &firsts,
            |graph, scratch| embedders.indexed.embed(graph, scratch),
            |vector| vectors.push(vector),
        )?;

        let mut saved = SavedCatalog {
            indexed: embedders.indexed.save().unwrap_or_default(),
            sketched: embedders
                .sketched
                .as_deref()
                .and_then(Embedder::save)
                .unwrap_or_default(),
            fitted_to: embedders.fitted_to,
            vectors: Vec::with_capacity(points.len() * DIMENSIONS),
            sketches: Vec::with_capacity(graphs.len() * SKETCH_BYTES),
            ..SavedCatalog::default()
        };
        for position in BlockScan::order(&embedders.metric(), &vectors) {
            let point = points[position.index()];
            let members = groups.members(point);
            saved.vectors.extend_from_slice(&vectors[position.index()]);
            saved.sizes.extend((members.len() as u32).to_le_bytes());
            saved.members.extend(
                members
                    .iter()
                    .flat_map(|id| (id.index() as u32).to_le_bytes()),
            );
            saved
                .sketches
                .extend_from_slice(groups.sketches(point).as_flattened());
        }
        Ok(saved)
    }

    /// Takes up a catalog that [lists](SavedCatalog::lists) the graphs. Gives the parts back if the
    /// saved vectors were made by other embeddings.
    pub(crate) fn from_saved(
        embeddings: Embeddings,
        mut index: Index,
        saved: SavedCatalog,
    ) -> Result<Self, (Embeddings, Index)> {
        let Some(embedders) = saved.embedders(&embeddings) else {
            return Err((embeddings, index));
        };
        let SavedCatalog {
            vectors,
            sizes,
            members,
            sketches,
            ..
        } = saved;
        let points = vectors.as_chunks().0.to_vec();
        drop(vectors);
        index.build(embedders.metric(), points);
        let members = numbers(&members)
            .map(|id| GraphId::new(id as usize))
            .collect();
        let groups = Groups::new(numbers(&sizes), members, sketches);
        Ok(Self {
            embeddings,
            embedders,
            index,
            groups,
        })
    }
}

impl SavedCatalog {
    /// Whether the sections fit each other, and put each graph in exactly one group.
    pub(crate) fn lists(&self, graphs: &Store) -> bool {
        let has = |section: &[u8], count: usize, each: usize| {
            count.checked_mul(each) == Some(section.len())
        };
        let (group_count, graph_count) = (self.vectors.len() / DIMENSIONS, graphs.len());
        let mut listed = vec![false; graphs.id_bound()];
        let mut list = |id: u32| {
            listed
                .get_mut(id as usize)
                .is_some_and(|listed| !core::mem::replace(listed, true))
        };
        has(&self.vectors, group_count, DIMENSIONS)
            && has(&self.sizes, group_count, 4)
            && has(&self.members, graph_count, 4)
            && has(&self.sketches, graph_count, SKETCH_BYTES)
            && numbers(&self.sizes).all(|size| size > 0)
            && numbers(&self.sizes).map(u64::from).sum::<u64>() == graph_count as u64
            && numbers(&self.members).all(&mut list)
            && (graph_count == graphs.id_bound() || graphs.ids().all(|id| listed[id.index()]))
    }

    fn embedders(&self, embeddings: &Embeddings) -> Option<Embedders> {
        let restore = |embedding: &dyn embassi_bounds::Embedding, saved: &[u8]| {
            embedding.restore((!saved.is_empty()).then_some(saved)?)
        };
        Some(Embedders {
            indexed: restore(&*embeddings.indexed, &self.indexed)?,
            sketched: match &embeddings.sketched {
                Some(embedding) => Some(restore(&**embedding, &self.sketched)?),
                None => None,
            },
            fitted_to: self.fitted_to,
        })
    }
}

fn numbers(section: &[u8]) -> impl Iterator<Item = u32> {
    section
        .as_chunks()
        .0
        .iter()
        .copied()
        .map(u32::from_le_bytes)
}
