//! Making a catalog from the stored graphs.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::hash::BuildHasher;

use embassi_bounds::{Corpus, Vector};
use embassi_core::internal::Vocabulary;
use embassi_core::{CodedGraph, EditCosts, Error, LabelType};
use embassi_index::BlockScan;
use hashbrown::{DefaultHashBuilder, HashTable};
use zerocopy::little_endian::U32;

use super::sketch::Sketch;
use super::{Catalog, Embedders, Embeddings, Groups, Index};
use crate::store::Store;
use crate::threads;

/// The most graphs that an embedding is fitted to.
const SAMPLE: usize = 4096;

impl Catalog {
    pub(crate) fn build<V: LabelType, E: LabelType>(
        embeddings: Embeddings,
        index: Option<Index>,
        graphs: &Store,
        vocabulary: &Vocabulary<V, E>,
        costs: &impl EditCosts<V, E>,
    ) -> Result<Self, Error> {
        let embedders = embeddings.fit(
            &Corpus::new(&sample(graphs)?, vocabulary, costs),
            graphs.len(),
        );
        // `fill` puts the vectors in order itself.
        let mut index =
            index.unwrap_or_else(|| Box::new(BlockScan::from_packed(embedders.metric(), 0, [])));
        let groups = fill(&mut index, &embedders, graphs)?;
        Ok(Self {
            embeddings,
            embedders,
            index,
            groups,
        })
    }

    /// Fits the embeddings again if they saw less than a full sample and the graphs have doubled
    /// since. A database that starts empty thus filters as well as one built at once, and all
    /// refits together embed a bounded number of graphs.
    pub(crate) fn refit_if_outgrown<V: LabelType, E: LabelType>(
        &mut self,
        graphs: &Store,
        vocabulary: &Vocabulary<V, E>,
        costs: &impl EditCosts<V, E>,
    ) -> Result<(), Error> {
        let fitted_to = self.embedders.fitted_to;
        if fitted_to < SAMPLE && graphs.len() > 2 * fitted_to {
            let embedders = self.embeddings.fit(
                &Corpus::new(&sample(graphs)?, vocabulary, costs),
                graphs.len(),
            );
            self.groups = fill(&mut self.index, &embedders, graphs)?;
            self.embedders = embedders;
        }
        Ok(())
    }
}

impl Embeddings {
    fn fit(&self, corpus: &Corpus<'_>, graph_count: usize) -> Embedders {
        Embedders {
            indexed: self.indexed.fit(corpus),
            sketched: self
                .sketched
                .as_ref()
                .map(|embedding| embedding.fit(corpus)),
            fitted_to: graph_count,
        }
    }
}

fn sample(graphs: &Store) -> Result<Vec<CodedGraph>, Error> {
    let spread = graphs.ids().step_by(graphs.len().div_ceil(SAMPLE).max(1));
    spread.map(|id| graphs.graph(id)).collect()
}

/// Embeds every graph and indexes each distinct vector once. After an error the index is unchanged.
fn fill(index: &mut Index, embedders: &Embedders, graphs: &Store) -> Result<Groups, Error> {
    let ids: Vec<_> = graphs.ids().collect();
    let mut distinct = Distinct::default();
    let mut embedded: Vec<(u32, Sketch)> = Vec::with_capacity(ids.len());
    threads::for_each_graph(
        graphs,
        &ids,
        |graph, scratch| embedders.embed(graph, scratch),
        |(vector, sketch)| embedded.push((distinct.count(&vector), sketch)),
    )?;
    let Distinct { vectors, sizes, .. } = distinct;

    // Near vectors become neighbours in memory, whichever backend indexes them.
    let order = BlockScan::order(&embedders.metric(), &vectors);
    let mut next_places = vec![0; order.len()];
    let mut end = 0;
    for point in &order {
        next_places[point.index()] = end;
        end += sizes[point.index()];
    }
    let mut members = vec![U32::ZERO; ids.len()];
    let mut sketches = vec![Sketch::default(); ids.len()];
    for (id, (point, sketch)) in ids.into_iter().zip(embedded) {
        let place = &mut next_places[point as usize];
        members[*place as usize] = U32::new(id.index() as u32);
        sketches[*place as usize] = sketch;
        *place += 1;
    }

    let points = order.iter().map(|point| vectors[point.index()]).collect();
    drop(vectors);
    index.build(embedders.metric(), points);
    Ok(Groups::new(
        order.iter().map(|point| sizes[point.index()]),
        members.into(),
        sketches.into(),
    ))
}

/// The distinct vectors in order of arrival, and how often each came.
#[derive(Default)]
struct Distinct {
    vectors: Vec<Vector>,
    sizes: Vec<u32>,
    positions: HashTable<u32>,
    hasher: DefaultHashBuilder,
}

impl Distinct {
    /// Counts a vector and returns its position.
    fn count(&mut self, vector: &Vector) -> u32 {
        let entry = self.positions.entry(
            self.hasher.hash_one(vector),
            |&position| self.vectors[position as usize] == *vector,
            |&position| self.hasher.hash_one(self.vectors[position as usize]),
        );
        let position = *entry.or_insert(self.vectors.len() as u32).get();
        if position as usize == self.vectors.len() {
            self.vectors.push(*vector);
            self.sizes.push(0);
        }
        self.sizes[position as usize] += 1;
        position
    }
}
