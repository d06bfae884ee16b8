//! The edit distance by its definition: try every partial one-to-one map of the vertices.
//!
//! The oracle reads your graphs and calls your cost model. It shares no arithmetic with the rest
//! of the suite: each cost is read from its printed form and summed as a decimal of 18 places, so
//! `0.1` and `0.2` make `0.3`. A pair of 6-vertex graphs has 13,327 maps, and one of 8-vertex
//! graphs 1.4 million.
//!
//! Every function panics on a cost that is negative, not finite or above 10^18, and on a vertex
//! that its graph does not have.

use embassi_core::{Cost, EditCosts, GraphView, VertexPair};

const PLACES: usize = 18;
const ONE: u128 = 10_u128.pow(PLACES as u32);

/// The distance from `source` to `target`.
///
/// ```
/// use embassi_core::{Costs, Graph};
/// use embassi_testkit::oracle;
///
/// let bonded = Graph::undirected_from(["C", "O"], [(0, 1, ())])?;
/// let lone = Graph::undirected_from(["N"], [])?;
/// assert_eq!(oracle::distance(&bonded, &lone, &Costs::unit()), 3);
/// # Ok::<(), embassi_core::Error>(())
/// ```
pub fn distance<G, H, C>(source: &G, target: &H, costs: &C) -> C::Cost
where
    G: GraphView,
    H: GraphView<VertexLabel = G::VertexLabel, EdgeLabel = G::EdgeLabel>,
    C: EditCosts<G::VertexLabel, G::EdgeLabel>,
{
    mapping_cost(
        source,
        target,
        costs,
        &best_mapping(source, target, costs, &[]),
    )
}

/// A cheapest mapping among those that hold all the `pins`.
///
/// # Panics
///
/// If a vertex is pinned to two others.
pub fn best_mapping<G, H, C>(
    source: &G,
    target: &H,
    costs: &C,
    pins: &[VertexPair<G::VertexId, H::VertexId>],
) -> Vec<VertexPair<G::VertexId, H::VertexId>>
where
    G: GraphView,
    H: GraphView<VertexLabel = G::VertexLabel, EdgeLabel = G::EdgeLabel>,
    C: EditCosts<G::VertexLabel, G::EdgeLabel>,
{
    let (source_ids, target_ids) = (ids(source), ids(target));
    let mut search = Search {
        prices: Prices::new(source, target, costs),
        pins: images(&source_ids, &target_ids, pins),
        images: Vec::new(),
        best: (u128::MAX, Vec::new()),
    };
    search.extend(0);
    let pair = |(source, image): (_, Option<usize>)| {
        Some(VertexPair {
            source,
            target: target_ids[image?],
        })
    };
    source_ids
        .into_iter()
        .zip(search.best.1)
        .filter_map(pair)
        .collect()
}

/// The cost of the edit path that a mapping induces.
///
/// # Panics
///
/// If the mapping is not one-to-one.
pub fn mapping_cost<G, H, C>(
    source: &G,
    target: &H,
    costs: &C,
    mapping: &[VertexPair<G::VertexId, H::VertexId>],
) -> C::Cost
where
    G: GraphView,
    H: GraphView<VertexLabel = G::VertexLabel, EdgeLabel = G::EdgeLabel>,
    C: EditCosts<G::VertexLabel, G::EdgeLabel>,
{
    let prices = Prices::new(source, target, costs);
    let images = images(&ids(source), &ids(target), mapping);
    let decided: u128 = (1..=images.len())
        .map(|count| prices.last_vertex(&images[..count]))
        .sum();
    from_decimal(decided + prices.uncovered(&images))
}

/// The sum of some costs, as decimals.
pub(crate) fn sum<C: Cost>(costs: impl IntoIterator<Item = C>) -> C {
    from_decimal(costs.into_iter().map(to_decimal).sum())
}

fn to_decimal(cost: impl Cost) -> u128 {
    let text = cost.to_string();
    let (whole, fraction) = text.split_once('.').unwrap_or((&text, ""));
    let whole = if whole == "-0" && fraction.is_empty() {
        "0"
    } else {
        whole
    };
    let decimal = format!("{whole}{fraction:0<PLACES$.PLACES$}").parse().ok();
    decimal
        .filter(|&decimal| decimal <= ONE * ONE)
        .unwrap_or_else(|| panic!("the oracle takes costs from 0 to 10^18, not {text}"))
}

fn from_decimal<C: Cost>(decimal: u128) -> C {
    let text = format!("{}.{:0PLACES$}", decimal / ONE, decimal % ONE);
    C::from_f64(text.parse().expect("digits around a point are a float"))
}

fn ids<G: GraphView>(graph: &G) -> Vec<G::VertexId> {
    graph.vertices().map(|(id, _)| id).collect()
}

fn position<Id: PartialEq>(ids: &[Id], id: &Id) -> usize {
    ids.iter()
        .position(|other| other == id)
        .expect("the vertex is not in its graph")
}

/// For each position of the source, the position that it is mapped to.
fn images<A: PartialEq, B: PartialEq>(
    source: &[A],
    target: &[B],
    pairs: &[VertexPair<A, B>],
) -> Vec<Option<usize>> {
    let mut images = vec![None; source.len()];
    for pair in pairs {
        let (from, image) = (
            position(source, &pair.source),
            Some(position(target, &pair.target)),
        );
        let is_free = images[from].is_none() && !images.contains(&image);
        assert!(
            is_free || images[from] == image,
            "a vertex is mapped to two others"
        );
        images[from] = image;
    }
    images
}

/// Which edge, by its number, runs from each vertex to each other.
struct Adjacency {
    edges: Vec<(usize, usize)>,
    matrix: Vec<Vec<Option<usize>>>,
}

impl Adjacency {
    fn new(graph: &impl GraphView) -> Self {
        let ids = ids(graph);
        let ends = |(from, to, _)| (position(&ids, &from), position(&ids, &to));
        let edges: Vec<_> = graph.edges().map(ends).collect();
        let mut matrix = vec![vec![None; ids.len()]; ids.len()];
        for (number, &(from, to)) in edges.iter().enumerate() {
            assert!(matrix[from][to].is_none(), "the graph has parallel edges");
            matrix[from][to] = Some(number);
            if !graph.is_directed() {
                matrix[to][from] = Some(number);
            }
        }
        Self { edges, matrix }
    }
}

/// The cost of every operation on the vertices, or on the edges, by their numbers.
struct Operations {
    insert: Vec<u128>,
    delete: Vec<u128>,
    relabel: Vec<Vec<u128>>,
}

impl Operations {
    fn new<L, C: Cost>(
        [source, target]: [Vec<&L>; 2],
        insert: impl Fn(&L) -> C,
        delete: impl Fn(&L) -> C,
        relabel: impl Fn(&L, &L) -> C,
    ) -> Self {
        let row = |from: &&L| {
            target
                .iter()
                .map(|to| to_decimal(relabel(from, to)))
                .collect()
        };
        Self {
            insert: target
                .iter()
                .map(|label| to_decimal(insert(label)))
                .collect(),
            delete: source
                .iter()
                .map(|label| to_decimal(delete(label)))
                .collect(),
            relabel: source.iter().map(row).collect(),
        }
    }
}

struct Prices {
    directed: bool,
    source: Adjacency,
    target: Adjacency,
    vertex: Operations,
    edge: Operations,
}

impl Prices {
    fn new<G, H>(
        source: &G,
        target: &H,
        costs: &impl EditCosts<G::VertexLabel, G::EdgeLabel>,
    ) -> Self
    where
        G: GraphView,
        H: GraphView<VertexLabel = G::VertexLabel, EdgeLabel = G::EdgeLabel>,
    {
        let (has_source_edges, has_target_edges) =
            (source.edges().count() > 0, target.edges().count() > 0);
        assert!(
            source.is_directed() == target.is_directed() || !has_source_edges || !has_target_edges,
            "only one of the graphs is directed"
        );
        Self {
            directed: if has_source_edges {
                source.is_directed()
            } else {
                target.is_directed()
            },
            source: Adjacency::new(source),
            target: Adjacency::new(target),
            vertex: Operations::new(
                [
                    source.vertices().map(|vertex| vertex.1).collect(),
                    target.vertices().map(|vertex| vertex.1).collect(),
                ],
                |label| costs.insert_vertex(label),
                |label| costs.delete_vertex(label),
                |from, to| costs.relabel_vertex(from, to),
            ),
            edge: Operations::new(
                [
                    source.edges().map(|edge| edge.2).collect(),
                    target.edges().map(|edge| edge.2).collect(),
                ],
                |label| costs.insert_edge(label),
                |label| costs.delete_edge(label),
                |from, to| costs.relabel_edge(from, to),
            ),
        }
    }

    /// What the last of the decided vertices costs, with its edges to itself and the earlier ones.
    fn last_vertex(&self, images: &[Option<usize>]) -> u128 {
        let last = images.len() - 1;
        let mut cost = images[last].map_or(self.vertex.delete[last], |image| {
            self.vertex.relabel[last][image]
        });
        for other in 0..=last {
            cost += self.between(images, last, other);
            if self.directed && other != last {
                cost += self.between(images, other, last);
            }
        }
        cost
    }

    fn between(&self, images: &[Option<usize>], from: usize, to: usize) -> u128 {
        let laid_on = images[from]
            .zip(images[to])
            .and_then(|(from, to)| self.target.matrix[from][to]);
        let Operations {
            insert,
            delete,
            relabel,
        } = &self.edge;
        match (self.source.matrix[from][to], laid_on) {
            (Some(old), Some(new)) => relabel[old][new].min(delete[old] + insert[new]),
            (Some(old), None) => delete[old],
            (None, Some(new)) => insert[new],
            (None, None) => 0,
        }
    }

    /// What it costs to insert the vertices that are no image, with their edges.
    fn uncovered(&self, images: &[Option<usize>]) -> u128 {
        let is_new = |vertex| !images.contains(&Some(vertex));
        let vertices = self
            .vertex
            .insert
            .iter()
            .enumerate()
            .filter(|&(vertex, _)| is_new(vertex));
        let edges = self.target.edges.iter().zip(&self.edge.insert);
        let edges = edges.filter(|&(&(from, to), _)| is_new(from) || is_new(to));
        vertices
            .map(|(_, cost)| cost)
            .chain(edges.map(|(_, cost)| cost))
            .sum()
    }
}

struct Search {
    prices: Prices,
    pins: Vec<Option<usize>>,
    images: Vec<Option<usize>>,
    best: (u128, Vec<Option<usize>>),
}

impl Search {
    /// Tries every image for the next vertex. Time runs out long before the recursion is deep.
    fn extend(&mut self, spent: u128) {
        // No cost is negative, so nothing below can be cheaper.
        if spent >= self.best.0 {
            return;
        }
        let Some(&pin) = self.pins.get(self.images.len()) else {
            let total = spent + self.prices.uncovered(&self.images);
            if total < self.best.0 {
                self.best = (total, self.images.clone());
            }
            return;
        };
        for image in (0..self.prices.vertex.insert.len()).map(Some).chain([None]) {
            let is_free =
                image.is_none() || !self.images.contains(&image) && !self.pins.contains(&image);
            if pin.map_or(is_free, |_| pin == image) {
                self.images.push(image);
                self.extend(spent + self.prices.last_vertex(&self.images));
                self.images.pop();
            }
        }
    }
}
