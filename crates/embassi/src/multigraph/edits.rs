//! The edits of bundles, edge by edge.

use alloc::vec::Vec;

use embassi_core::{EditPath, Error, GraphView, LabelCosts, LabelType, Operation, VertexId};
use hashbrown::HashMap;

use super::{Bundle, BundleCosts};

/// An edit of one vertex or one edge. The labels tell parallel edges apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LabelledEdit<'a, E, C, A = VertexId, B = A> {
    /// What is changed.
    pub operation: Operation<A, B>,
    /// What that costs.
    pub cost: C,
    /// The label of the edge that is deleted or relabelled.
    pub source_label: Option<&'a E>,
    /// The label of the edge that is inserted, or that another becomes.
    pub target_label: Option<&'a E>,
}

impl<C> BundleCosts<C> {
    /// The edits of a path between two graphs of bundles, with one for each edge that changes, in
    /// an order in which they can be applied.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidMapping`] if the path is one between other graphs, or an invalid cost.
    #[expect(
        clippy::type_complexity,
        reason = "an alias would hide the result from the reader"
    )]
    pub fn edits<'a, E, G, H>(
        &self,
        source: &'a G,
        target: &'a H,
        path: &EditPath<C::Cost, G::VertexId, H::VertexId>,
    ) -> Result<Vec<LabelledEdit<'a, E, C::Cost, G::VertexId, H::VertexId>>, Error>
    where
        E: LabelType,
        C: LabelCosts<E>,
        G: GraphView<EdgeLabel = Bundle<E>>,
        H: GraphView<EdgeLabel = Bundle<E>>,
    {
        let (sources, targets) = (Bundles::of(source), Bundles::of(target));
        let (mut edits, mut insertions) = (Vec::new(), Vec::new());
        for edit in path.edits() {
            let (source, target) = match edit.operation {
                Operation::DeleteEdge { from, to } => (Some((from, to)), None),
                Operation::InsertEdge { from, to } => (None, Some((from, to))),
                Operation::RelabelEdge { source, target } => (Some(source), Some(target)),
                _ => (None, None),
            };
            let (old, new) = (sources.labels(source)?, targets.labels(target)?);
            if old.len() <= 1 && new.len() <= 1 {
                edits.push(LabelledEdit {
                    operation: edit.operation,
                    cost: edit.cost,
                    source_label: old.first(),
                    target_label: new.first(),
                });
                continue;
            }
            for single in self.assign(old, new)?.edits() {
                let (list, operation, one, other) = match (single.operation, source, target) {
                    (Operation::DeleteVertex { vertex }, Some((from, to)), _) => (
                        &mut edits,
                        Operation::DeleteEdge { from, to },
                        Some(vertex),
                        None,
                    ),
                    (Operation::InsertVertex { vertex }, _, Some((from, to))) => (
                        &mut insertions,
                        Operation::InsertEdge { from, to },
                        None,
                        Some(vertex),
                    ),
                    (Operation::RelabelVertex { source, target }, ..) => {
                        (&mut edits, edit.operation, Some(source), Some(target))
                    }
                    _ => unreachable!(
                        "the edges stand as vertices, of which a missing bundle has none"
                    ),
                };
                list.push(LabelledEdit {
                    operation,
                    cost: single.cost,
                    source_label: one.map(|edge| &old[edge.index()]),
                    target_label: other.map(|edge| &new[edge.index()]),
                });
            }
        }
        edits.append(&mut insertions);
        Ok(edits)
    }
}

/// A graph's bundles by their ends.
struct Bundles<'a, G: GraphView>(HashMap<(G::VertexId, G::VertexId), &'a G::EdgeLabel>);

impl<'a, E: 'a, G: GraphView<EdgeLabel = Bundle<E>>> Bundles<'a, G> {
    fn of(graph: &'a G) -> Self {
        let mut bundles = HashMap::new();
        for (from, to, bundle) in graph.edges() {
            bundles.insert((from, to), bundle);
            if !graph.is_directed() {
                bundles.insert((to, from), bundle);
            }
        }
        Self(bundles)
    }

    fn labels(&self, ends: Option<(G::VertexId, G::VertexId)>) -> Result<&'a [E], Error> {
        let Some(ends) = ends else { return Ok(&[]) };
        Ok(self.0.get(&ends).ok_or(Error::InvalidMapping)?.labels())
    }
}
