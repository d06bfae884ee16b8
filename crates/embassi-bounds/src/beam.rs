//! Beam search, after Neuhaus, Riesen and Bunke.

use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use embassi_core::{Mapping, Pair, Scratch, UpperBound, VertexId};

use crate::incidence::{Direction, End, Incidence, vertices};
use crate::labels::{Element, PairLabels};
use crate::profit::added_profit;

/// Maps the source's vertices one at a time, and keeps only the most promising partial mappings.
///
/// The result is the cheapest of the complete mappings. Each induces an edit path, whose cost is at
/// least the distance.
///
/// Takes O(width · n²Δ log n) time and O(width · n) memory. A beam that is wide enough to keep every
/// partial mapping finds the exact distance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Beam {
    width: usize,
}

impl Beam {
    /// Keeps `width` partial mappings, and at least one. The default is 100.
    pub const fn new(width: usize) -> Self {
        Self {
            width: if width == 0 { 1 } else { width },
        }
    }
}

impl Default for Beam {
    fn default() -> Self {
        Self::new(100)
    }
}

/// What ranks a partial mapping. Costs leave out the deletion of the source's decided part, which is
/// the same across the beam.
#[derive(Clone, Copy, Default)]
struct Score {
    /// Of inserting the part of the target that is used, less the profit.
    cost: i64,
    used_vertices: usize,
    used_edges: usize,
    /// The differences in degree of the mapped pairs, which foretell edge operations.
    degree_gap: usize,
}

/// A partial mapping of the beam, and one more decision.
struct Child {
    estimate: i64,
    parent: usize,
    image: Option<VertexId>,
    score: Score,
}

#[derive(Default)]
struct Memory {
    source: Incidence,
    target: Incidence,
    labels: PairLabels,
    children: Vec<Child>,
}

impl UpperBound for Beam {
    fn mapping(&self, pair: &Pair<'_>, scratch: &mut Scratch) -> Mapping {
        scratch.with(|memory: &mut Memory, _| memory.search(pair, self.width))
    }
}

impl Memory {
    fn search(&mut self, pair: &Pair<'_>, width: usize) -> Mapping {
        self.source.fill(pair.source());
        self.target.fill(pair.target());
        let vertex_costs = self
            .labels
            .fill(pair, Element::Vertex)
            .cheapest(pair.costs().vertex());
        let edge_costs = self
            .labels
            .fill(pair, Element::Edge)
            .cheapest(pair.costs().edge());
        let edge_step = edge_costs.delete.min(edge_costs.insert).get();
        let (source, target, pins) = (pair.source(), pair.target(), pair.pinned_mapping());

        let mut beam = vec![(
            Mapping::new(source.vertex_count(), target.vertex_count()),
            Score::default(),
        )];
        let (mut vertices_left, mut edges_left) = (source.vertex_count(), source.edge_count());
        for (vertex, closed_edges) in self.order(pair, &pins) {
            (vertices_left, edges_left) = (vertices_left - 1, edges_left - closed_edges);
            self.children.clear();
            for (parent, (mapping, score)) in beam.iter().enumerate() {
                let free = vertices(target).filter(|&image| mapping.preimage(image).is_none());
                // Pinned vertices come first, so no other can take their images.
                let images = free.map(Some).chain([None]);
                for image in
                    images.filter(|&image| pins.image(vertex).is_none_or(|pin| image == Some(pin)))
                {
                    let score = image.map_or(*score, |image| {
                        self.extend(pair, mapping, *score, vertex, image)
                    });
                    let vertices = target.vertex_count() - score.used_vertices;
                    let edges = target.edge_count() - score.used_edges;
                    let rest =
                        vertex_costs.between(vertices_left, vertices, vertices.min(vertices_left))
                            + edge_costs.between(edges_left, edges, edges.min(edges_left));
                    let estimate = 2 * (score.cost + rest as i64)
                        + (edge_step * score.degree_gap as u64) as i64;
                    self.children.push(Child {
                        estimate,
                        parent,
                        image,
                        score,
                    });
                }
            }
            let rank = |child: &Child| {
                (
                    child.estimate,
                    child.parent,
                    child.image.is_none(),
                    child.image,
                )
            };
            if self.children.len() > width {
                self.children.select_nth_unstable_by_key(width, rank);
                self.children.truncate(width);
            }
            self.children.sort_unstable_by_key(rank);
            let grow = |child: &Child| {
                let mut mapping = beam[child.parent].0.clone();
                if let Some(image) = child.image {
                    mapping.map(vertex, image);
                }
                (mapping, child.score)
            };
            beam = self.children.iter().map(grow).collect();
        }
        beam.into_iter()
            .map(|entry| entry.0)
            .min_by_key(|mapping| pair.cost(mapping))
            .unwrap_or(pins)
    }

    /// The score after mapping `vertex` to `image`.
    fn extend(
        &self,
        pair: &Pair<'_>,
        mapping: &Mapping,
        mut score: Score,
        vertex: VertexId,
        image: VertexId,
    ) -> Score {
        let costs = pair.costs();
        let mut inserted = costs
            .vertex()
            .insert(pair.target().vertex_labels()[image.index()]);
        for end in self.target.at(image) {
            if end.direction == Direction::Loop || mapping.preimage(end.neighbour).is_some() {
                inserted += costs.edge().insert(end.label);
                score.used_edges += 1;
            }
        }
        score.cost +=
            inserted.get() as i64 - added_profit(pair, &self.source, mapping, vertex, image);
        score.used_vertices += 1;
        score.degree_gap += self
            .source
            .at(vertex)
            .len()
            .abs_diff(self.target.at(image).len());
        score
    }

    /// The source's vertices, each with its number of edges to itself and to earlier ones. After the
    /// pins, the vertex with the most such edges is next, so that bad decisions show early.
    fn order(&self, pair: &Pair<'_>, pins: &Mapping) -> Vec<(VertexId, usize)> {
        let is_loop = |end: &&End| end.direction == Direction::Loop;
        let loops = |vertex| self.source.at(vertex).iter().filter(is_loop).count();
        let mut closed: Vec<_> = vertices(pair.source()).map(loops).collect();
        let mut waiting: Vec<_> = vertices(pair.source()).collect();
        let mut order = Vec::with_capacity(waiting.len());
        while let Some(position) = (0..waiting.len()).max_by_key(|&position| {
            let vertex = waiting[position];
            (
                pins.image(vertex).is_some(),
                closed[vertex.index()],
                self.source.at(vertex).len(),
                Reverse(vertex),
            )
        }) {
            let vertex = waiting.swap_remove(position);
            order.push((vertex, closed[vertex.index()]));
            for end in self.source.at(vertex) {
                closed[end.neighbour.index()] += 1;
            }
        }
        order
    }
}
