//! The common subgraph that an edit path leaves standing.

use std::collections::HashMap;

use embassi::{Edge, Operation, VertexId};
use embassi_io::{Label, NamedModel};

use crate::Explanation;

/// An edge of the source, and the edge of the target that it lies on.
pub type CommonEdge<'a> = [Edge<&'a Label>; 2];

impl<'a> Explanation<'a> {
    /// The edges of the common subgraph, if that is what the costs are about.
    pub fn common_subgraph(&self) -> Option<Vec<CommonEdge<'a>>> {
        let model = self.costs.edge().model();
        matches!(model, Some(NamedModel::Mces | NamedModel::CommonBonds)).then(|| self.kept_edges())
    }

    fn kept_edges(&self) -> Vec<CommonEdge<'a>> {
        let graph = self.source.graph();
        let key = |from: VertexId, to, label| {
            let is_reversed = !graph.is_directed() && to < from;
            (if is_reversed { [to, from] } else { [from, to] }, label)
        };
        // What becomes of the edited ones among parallel edges with one label.
        let mut outcomes: HashMap<_, Vec<_>> = HashMap::new();
        for edit in self.edits() {
            if let Operation::DeleteEdge { from, to }
            | Operation::RelabelEdge {
                source: (from, to), ..
            } = edit.operation
            {
                let edited = outcomes.entry(key(from, to, edit.source_label));
                edited.or_default().push(edit.target_label);
            }
        }
        let mapping = self.path.mapping().iter();
        let images: HashMap<_, _> = mapping.map(|pair| (pair.source, pair.target)).collect();
        let keep = |&Edge {
                        from,
                        to,
                        ref label,
                    }: &'a Edge<Label>| {
            let outcome = outcomes
                .get_mut(&key(from, to, Some(label)))
                .and_then(Vec::pop);
            let image = Edge {
                label: outcome.unwrap_or(Some(label))?,
                from: *images.get(&from)?,
                to: *images.get(&to)?,
            };
            Some([Edge { from, to, label }, image])
        };
        graph.edges().iter().filter_map(keep).collect()
    }
}
