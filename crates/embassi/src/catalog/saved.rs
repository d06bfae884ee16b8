//! A catalog as sections of a saved index.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;

use bytes::Bytes;
use embassi_bounds::{DIMENSIONS, Embedder, Embedding};
use embassi_core::Error;
use embassi_index::BlockScan;
use zerocopy::IntoBytes;
use zerocopy::little_endian::U32;

use super::groups::Groups;
use super::sketch::Sketch;
use super::{Catalog, Embedders, Embeddings, Index};
use crate::column::Column;
use crate::file::sections::{
    COUNTS, Draft, EMBEDDER, FIT, GROUP_SIZES, MEMBERS, SKETCH_EMBEDDER, SKETCHES, Sections,
    VECTORS,
};
use crate::store::Store;
use crate::threads;

type Scan = BlockScan<DIMENSIONS>;

/// Sections that fit each other, with as many members as there are graphs.
pub(crate) struct SavedCatalog {
    pub(crate) cost_fingerprint: u32,
    fitted_to: usize,
    /// What the embedders saved. Each is empty if there is none, or it saves nothing.
    indexed: Bytes,
    sketched: Bytes,
    vectors: Bytes,
    sizes: Column<U32>,
    members: Column<U32>,
    sketches: Column<Sketch>,
}

impl Catalog {
    pub(crate) fn save(
        &self,
        graphs: &Store,
        cost_fingerprint: u32,
        file: &mut Draft<'_>,
    ) -> Result<(), Error> {
        let Self {
            embedders, groups, ..
        } = self;
        // Only the index holds the vectors, and it does not give them back.
        let points: Vec<_> = groups.occupied_points().collect();
        let firsts = points
            .iter()
            .filter_map(|&point| groups.members(point).next());
        let mut vectors = Vec::with_capacity(points.len());
        threads::for_each_graph(
            graphs,
            &firsts.collect::<Vec<_>>(),
            |graph, scratch| embedders.indexed.embed(graph, scratch),
            |vector| vectors.push(vector),
        )?;
        let order = BlockScan::order(&embedders.metric(), &vectors);
        vectors = order.iter().map(|place| vectors[place.index()]).collect();

        let fit = [cost_fingerprint, embedders.fitted_to as u32].map(U32::new);
        file.put(FIT, fit.as_bytes().to_vec());
        file.put(EMBEDDER, embedders.indexed.save().unwrap_or_default());
        let state = embedders.sketched.as_deref().and_then(Embedder::save);
        file.put(SKETCH_EMBEDDER, state.unwrap_or_default());
        file.put(VECTORS, BlockScan::pack(&vectors));
        drop(vectors);

        let (mut sizes, mut members) = (Vec::new(), Vec::new());
        let mut sketches = Vec::with_capacity(graphs.len() * size_of::<Sketch>());
        for point in order.iter().map(|place| points[place.index()]) {
            let ids = groups.members(point);
            sizes.extend((ids.len() as u32).to_le_bytes());
            members.extend(ids.flat_map(|id| (id.index() as u32).to_le_bytes()));
            sketches.extend_from_slice(groups.sketches(point).as_flattened());
        }
        file.put(GROUP_SIZES, sizes);
        file.put(MEMBERS, members);
        file.put(SKETCHES, sketches);
        Ok(())
    }

    /// Gives the parts back if the saved vectors were made by other embeddings.
    pub(crate) fn from_saved(
        embeddings: Embeddings,
        index: Option<Index>,
        saved: SavedCatalog,
    ) -> Result<Self, (Embeddings, Option<Index>)> {
        let Some(embedders) = saved.embedders(&embeddings) else {
            return Err((embeddings, index));
        };
        let (metric, count) = (embedders.metric(), saved.sizes.len());
        let index = match index {
            Some(mut chosen) => {
                chosen.build(metric, Scan::unpack(&saved.vectors).take(count).collect());
                chosen
            }
            None => Box::new(Scan::from_packed(metric, count, saved.vectors)),
        };
        let sizes = saved.sizes.iter().map(|size| size.get());
        Ok(Self {
            embeddings,
            embedders,
            index,
            groups: Groups::new(sizes, saved.members, saved.sketches),
        })
    }
}

impl SavedCatalog {
    /// `None` if the sections contradict each other or the graphs.
    pub(crate) fn open(file: &Sections, graphs: &Store) -> Option<Self> {
        let [cost_fingerprint, fitted_to] = *file.column::<U32>(FIT)? else {
            return None;
        };
        let saved = Self {
            cost_fingerprint: cost_fingerprint.get(),
            fitted_to: fitted_to.get() as usize,
            indexed: file.get(EMBEDDER).clone(),
            sketched: file.get(SKETCH_EMBEDDER).clone(),
            vectors: file.get(VECTORS).clone(),
            sizes: file.column(GROUP_SIZES)?,
            members: file.column(MEMBERS)?,
            sketches: file.column(SKETCHES)?,
        };
        let sizes = || saved.sizes.iter().map(|size| u64::from(size.get()));
        let is_sound = Some(saved.vectors.len()) == Scan::packed_len(saved.sizes.len())
            && [saved.members.len(), saved.sketches.len()] == [graphs.len(); 2]
            && sizes().all(|size| size > 0)
            && sizes().sum::<u64>() == graphs.len() as u64
            // This takes a twentieth of the time to open, and only version 1 promised it.
            && (!file.get(COUNTS).is_empty() || saved.lists_each_once(graphs));
        is_sound.then_some(saved)
    }

    /// There are as many members as graphs, so none is listed twice if each is listed.
    fn lists_each_once(&self, graphs: &Store) -> bool {
        let mut listed = vec![0_u64; graphs.id_bound() / 64 + 1];
        for index in self.members.iter().map(|id| id.get() as usize) {
            if index >= graphs.id_bound() {
                return false;
            }
            listed[index / 64] |= 1 << (index % 64);
        }
        let distinct: usize = listed.iter().map(|word| word.count_ones() as usize).sum();
        let is_listed = |index: usize| listed[index / 64] >> (index % 64) & 1 == 1;
        distinct == graphs.len()
            && (distinct == graphs.id_bound() || graphs.ids().all(|id| is_listed(id.index())))
    }

    fn embedders(&self, embeddings: &Embeddings) -> Option<Embedders> {
        let restore = |embedding: &dyn Embedding, saved: &[u8]| {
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
