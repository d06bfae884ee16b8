//! The law of edit paths: carried out, they yield the target at the cost reported.

use std::collections::HashMap;
use std::hash::Hash;

use embassi_core::{Cost, EditCosts, EditPath, GraphView, Operation};

use crate::{Counterexample, oracle};

/// Carries out an edit path on a copy of `source`, one operation at a time.
///
/// Each operation must be possible when its turn comes and have the model's cost. The result must
/// be `target`, and the total must be the sum of the operations and what the mapping induces.
/// Costs are compared to within a relative 10^-12, or 10^-6 for `f32`.
///
/// # Errors
///
/// The first operation or total that is wrong.
pub fn check_edit_path<G, H, C>(
    source: &G,
    target: &H,
    costs: &C,
    path: &EditPath<C::Cost, G::VertexId, H::VertexId>,
) -> Result<(), Counterexample>
where
    G: GraphView,
    H: GraphView<VertexLabel = G::VertexLabel, EdgeLabel = G::EdgeLabel>,
    C: EditCosts<G::VertexLabel, G::EdgeLabel>,
{
    let replay = || {
        let images: HashMap<_, _> = path
            .mapping()
            .iter()
            .map(|pair| (pair.source, pair.target))
            .collect();
        let name = |vertex| {
            images
                .get(&vertex)
                .map_or(Name::Deleted(vertex), |&image| Name::Target(image))
        };
        let (mut current, goal) = (Labels::new(source, name), Labels::new(target, Name::Target));
        for edit in path.edits() {
            let cost = match edit.operation {
                Operation::DeleteEdge { from, to } => current
                    .take_edge(name(from), name(to))
                    .map(|old| costs.delete_edge(old)),
                Operation::DeleteVertex { vertex } => current
                    .take_isolated(name(vertex))
                    .map(|old| costs.delete_vertex(old)),
                Operation::RelabelEdge { source, target } => {
                    let ends = (Name::Target(target.0), Name::Target(target.1));
                    let labels = current
                        .copy_edge(&goal, ends)
                        .filter(|_| (name(source.0), name(source.1)) == ends);
                    labels.and_then(|(old, new)| Some(costs.relabel_edge(old?, new)))
                }
                Operation::RelabelVertex { source, target } => {
                    let labels = current
                        .copy_vertex(&goal, name(source))
                        .filter(|_| name(source) == Name::Target(target));
                    labels.and_then(|(old, new)| Some(costs.relabel_vertex(old?, new)))
                }
                Operation::InsertVertex { vertex } => {
                    let labels = current.copy_vertex(&goal, Name::Target(vertex));
                    labels.and_then(|(old, new)| old.is_none().then(|| costs.insert_vertex(new)))
                }
                Operation::InsertEdge { from, to } => {
                    let labels = current.copy_edge(&goal, (Name::Target(from), Name::Target(to)));
                    labels.and_then(|(old, new)| old.is_none().then(|| costs.insert_edge(new)))
                }
            };
            let cost =
                cost.ok_or_else(|| format!("{:?} is not possible at its turn", edit.operation))?;
            require!(
                close(edit.cost, cost),
                "{:?} costs {cost}, not {}",
                edit.operation,
                edit.cost
            );
        }
        require!(
            current.vertices == goal.vertices && current.edges == goal.edges,
            "the edits do not yield the target"
        );
        let sum = oracle::sum(path.edits().iter().map(|edit| edit.cost));
        require!(
            close(path.cost(), sum),
            "the edits add up to {sum}, not {}",
            path.cost()
        );
        let induced = oracle::mapping_cost(source, target, costs, path.mapping());
        require!(
            close(path.cost(), induced),
            "the mapping costs {induced}, not {}",
            path.cost()
        );
        Ok(())
    };
    crate::cases::violation(replay).map_or(Ok(()), |violation| {
        Err(Counterexample::new(violation, format!("{path:?}")))
    })
}

fn close<C: Cost>(one: C, other: C) -> bool {
    let precision = match (C::INTEGER, size_of::<C>()) {
        (true, _) => 0.0,
        (false, 4) => 1e-6,
        (false, _) => 1e-12,
    };
    (one.to_f64() - other.to_f64()).abs() <= precision * other.to_f64()
}

/// A vertex of the graph under edit, named by what it is to become.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Name<A, B> {
    Deleted(A),
    Target(B),
}

/// A graph as maps. An undirected edge is held both ways round.
struct Labels<'a, N, V, E> {
    directed: bool,
    vertices: HashMap<N, &'a V>,
    edges: HashMap<(N, N), &'a E>,
}

impl<'a, N: Copy + Eq + Hash, V, E> Labels<'a, N, V, E> {
    fn new<G: GraphView<VertexLabel = V, EdgeLabel = E>>(
        graph: &'a G,
        name: impl Fn(G::VertexId) -> N,
    ) -> Self {
        let mut edges = HashMap::new();
        for (from, to, label) in graph.edges() {
            edges.insert((name(from), name(to)), label);
            if !graph.is_directed() {
                edges.insert((name(to), name(from)), label);
            }
        }
        let vertices = graph
            .vertices()
            .map(|(vertex, label)| (name(vertex), label))
            .collect();
        Self {
            directed: graph.is_directed(),
            vertices,
            edges,
        }
    }

    fn take_edge(&mut self, from: N, to: N) -> Option<&'a E> {
        let label = self.edges.remove(&(from, to))?;
        if !self.directed {
            self.edges.remove(&(to, from));
        }
        Some(label)
    }

    fn take_isolated(&mut self, vertex: N) -> Option<&'a V> {
        let is_isolated = self
            .edges
            .keys()
            .all(|&(from, to)| from != vertex && to != vertex);
        self.vertices.remove(&vertex).filter(|_| is_isolated)
    }

    /// Gives a vertex its label in `goal`. Returns the old label, if it had one, and the new.
    fn copy_vertex(&mut self, goal: &Self, vertex: N) -> Option<(Option<&'a V>, &'a V)> {
        let new = *goal.vertices.get(&vertex)?;
        Some((self.vertices.insert(vertex, new), new))
    }

    /// The same for an edge, whose ends must exist.
    fn copy_edge(&mut self, goal: &Self, (from, to): (N, N)) -> Option<(Option<&'a E>, &'a E)> {
        self.vertices.get(&from).and(self.vertices.get(&to))?;
        let new = *goal.edges.get(&(from, to))?;
        let old = self.edges.insert((from, to), new);
        if !goal.directed {
            self.edges.insert((to, from), new);
        }
        Some((old, new))
    }
}
