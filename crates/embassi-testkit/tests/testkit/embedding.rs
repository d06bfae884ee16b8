use std::sync::atomic::{AtomicU8, Ordering};

use embassi_bounds::{Corpus, DIMENSIONS, EmbeddedQuery, Embedder, Embedding, Vector};
use embassi_core::{CodedGraph, CostTable, Scratch};
use embassi_testkit::{Cases, check_embedding};

use crate::assert_caught;

/// The number of vertices as the one coordinate, with the chosen mistake.
#[derive(Clone, Copy, PartialEq)]
enum Size {
    Right,
    PricesInsertionsOnly,
    SkipsLaterLabels,
    ForgetsItsWeight,
    Drifts,
}

struct Fitted {
    size: Size,
    known_labels: usize,
    weight: u8,
    calls: AtomicU8,
}

impl Size {
    fn fitted(self, known_labels: usize, weight: u8) -> Box<dyn Embedder> {
        Box::new(Fitted {
            size: self,
            known_labels,
            weight,
            calls: AtomicU8::new(0),
        })
    }
}

impl Embedding for Size {
    fn fit(&self, corpus: &Corpus<'_>) -> Box<dyn Embedder> {
        self.fitted(corpus.vertex().labels().len(), 3)
    }

    fn restore(&self, saved: &[u8]) -> Option<Box<dyn Embedder>> {
        Some(self.fitted(
            saved[0].into(),
            if *self == Self::ForgetsItsWeight {
                1
            } else {
                saved[1]
            },
        ))
    }
}

impl Embedder for Fitted {
    fn embed(&self, graph: &CodedGraph, _: &mut Scratch) -> Vector {
        let mut vector = [0; DIMENSIONS];
        let labels = graph.vertex_labels().iter();
        vector[0] = labels
            .filter(|label| {
                self.size != Size::SkipsLaterLabels || label.index() < self.known_labels
            })
            .count() as u8;
        if self.size == Size::Drifts {
            vector[1] = self.calls.fetch_add(1, Ordering::Relaxed);
        }
        vector
    }

    fn embed_query(
        &self,
        query: &CodedGraph,
        costs: &CostTable,
        scratch: &mut Scratch,
    ) -> EmbeddedQuery {
        let mut step = costs.vertex().cheapest_insert();
        if self.size != Size::PricesInsertionsOnly {
            step = step.min(costs.vertex().cheapest_delete());
        }
        EmbeddedQuery::new(self.embed(query, scratch), step, self.weight.into())
    }

    fn weights(&self) -> Vector {
        [self.weight; DIMENSIONS]
    }

    fn save(&self) -> Option<Vec<u8>> {
        Some(vec![self.known_labels as u8, self.weight])
    }
}

#[test]
fn a_right_embedding_passes() {
    check_embedding(&Size::Right, &Cases::new().with_count(300)).unwrap();
}

#[test]
fn each_mistake_is_caught() {
    for (embedding, words) in [
        (Size::PricesInsertionsOnly, "which claims"),
        (Size::SkipsLaterLabels, "which claims"),
        (Size::ForgetsItsWeight, "after saving and restoring"),
        (Size::Drifts, "between two calls"),
    ] {
        assert_caught(check_embedding(&embedding, &Cases::new()), &[words]);
    }
}
