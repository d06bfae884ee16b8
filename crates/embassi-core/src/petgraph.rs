//! Views of petgraph's graphs. Weights are labels.

use core::hash::BuildHasher;

use petgraph::EdgeType;
use petgraph::graph::{Graph, IndexType, NodeIndex};
use petgraph::graphmap::{GraphMap, NodeTrait};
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

impl<V: LabelType + NodeTrait, E: LabelType, Ty: EdgeType, S: BuildHasher> GraphView
    for GraphMap<V, E, Ty, S>
{
    type VertexId = V;
    type VertexLabel = V;
    type EdgeLabel = E;

    fn is_directed(&self) -> bool {
        Ty::is_directed()
    }

    fn vertices(&self) -> impl Iterator<Item = (V, &V)> {
        self.node_references()
    }

    fn edges(&self) -> impl Iterator<Item = (V, V, &E)> {
        self.all_edges()
    }
}
