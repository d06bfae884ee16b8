//! A pointer to an embedding or an embedder serves as one. Boxes let them be chosen at run time.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;

use embassi_core::{CodedGraph, CostTable, Scratch};

use super::{Corpus, DIMENSIONS, EmbeddedQuery, Embedder, Embedding, Vector};

macro_rules! embedding_behind {
    ($($pointer:ty),*) => {$(
        impl<T: Embedding + ?Sized> Embedding for $pointer {
            fn fit(&self, corpus: &Corpus<'_>) -> Box<dyn Embedder> {
                T::fit(self, corpus)
            }

            fn restore(&self, saved: &[u8]) -> Option<Box<dyn Embedder>> {
                T::restore(self, saved)
            }
        }

        impl<T: Embedder + ?Sized> Embedder for $pointer {
            fn embed(&self, graph: &CodedGraph, scratch: &mut Scratch) -> Vector {
                T::embed(self, graph, scratch)
            }

            fn embed_query(
                &self,
                query: &CodedGraph,
                costs: &CostTable,
                scratch: &mut Scratch,
            ) -> EmbeddedQuery {
                T::embed_query(self, query, costs, scratch)
            }

            fn weights(&self) -> [u8; DIMENSIONS] {
                T::weights(self)
            }

            fn save(&self) -> Option<Vec<u8>> {
                T::save(self)
            }
        }
    )*};
}

embedding_behind!(&T, Box<T>, Arc<T>);
