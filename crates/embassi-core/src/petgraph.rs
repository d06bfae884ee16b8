//! Views of petgraph's graphs. Weights are labels.

use petgraph::EdgeType;
use petgraph::graph::{Graph, IndexType, NodeIndex};
use petgraph::stable_graph::StableGraph;
use petgraph::visit::{EdgeRef, IntoEdgeReferences, IntoNodeReferences};

use crate::{GraphView, LabelType};

macro_rules! view {
    ($graph:ident) => {
        impl<V: LabelType, E: LabelType, Ty: EdgeType, Ix: IndexType> GraphView
            for $graph<V, E, Ty, Ix>
        {
            type VertexId = NodeIndex<Ix>;
            type VertexLabel = V;
            type EdgeLabel = E;

            fn is_directed(&self) -> bool {
                Ty::is_directed()
            }

            fn vertices(&self) -> impl Iterator<Item = (NodeIndex<Ix>, &V)> {
                self.node_references()
            }

            fn edges(&self) -> impl Iterator<Item = (NodeIndex<Ix>, NodeIndex<Ix>, &E)> {
                IntoEdgeReferences::edge_references(self)
                    .map(|edge| (edge.source(), edge.target(), edge.weight()))
            }

            // Wrong once a stable graph has holes, which the encoder notices.
            fn position(&self, vertex: NodeIndex<Ix>) -> Option<usize> {
                Some(vertex.index())
            }
        }
    };
}

view!(Graph);
view!(StableGraph);
