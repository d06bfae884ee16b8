//! Edit paths in words, with vertices named as in the input files.

use std::fmt;

use embassi::{Edge, EditPath, LabelledEdit, Operation, VertexId};
use embassi_io::Label;
use serde::Serialize;

use crate::Named;
use crate::model::Model;

/// An edit path and the two graphs that it joins.
#[derive(Clone, Copy)]
pub struct Explanation<'a> {
    pub source: &'a Named,
    pub target: &'a Named,
    pub costs: &'a Model,
    pub path: &'a EditPath<f64>,
}

/// One edit. `query` is what it touches in the source, and `graph` what that becomes.
#[derive(Serialize)]
pub struct Step {
    operation: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    query: Option<Part>,
    #[serde(skip_serializing_if = "Option::is_none")]
    graph: Option<Part>,
    pub cost: f64,
}

/// An edge of the common subgraph, as each graph has it.
#[derive(Serialize)]
pub struct CommonPart {
    query: Part,
    graph: Part,
}

/// A vertex or an edge.
#[derive(Serialize)]
#[serde(untagged)]
enum Part {
    Vertex {
        vertex: String,
        label: String,
    },
    Edge {
        from: String,
        to: String,
        label: String,
        #[serde(skip)]
        is_arc: bool,
    },
}

impl<'a> Explanation<'a> {
    /// The edits, with one for each of several parallel edges.
    pub fn edits(&self) -> Vec<LabelledEdit<'a, Label, f64>> {
        let costs = &self.costs.edge().bundled;
        let edits = costs.edits(self.source.bundled(), self.target.bundled(), self.path);
        edits.expect("the path was found for these graphs and costs")
    }

    /// The edits, in an order in which they can be applied.
    pub fn steps(&self) -> Vec<Step> {
        self.edits().iter().map(|edit| self.step(edit)).collect()
    }

    /// Each kept vertex of the source, with the vertex of the target that it becomes.
    pub fn mapping(&self) -> Vec<[String; 2]> {
        let pairs = self.path.mapping().iter();
        pairs
            .map(|pair| {
                [
                    self.source.vertex_name(pair.source),
                    self.target.vertex_name(pair.target),
                ]
            })
            .collect()
    }

    /// The [common subgraph](Self::common_subgraph), with its vertices named.
    pub fn common_parts(&self) -> Option<Vec<CommonPart>> {
        let part = |named, edge: Edge<_>| Part::edge(named, (edge.from, edge.to), Some(edge.label));
        let edges = self.common_subgraph()?.into_iter();
        let parts = edges.map(|[source, target]| CommonPart {
            query: part(self.source, source),
            graph: part(self.target, target),
        });
        Some(parts.collect())
    }

    fn step(&self, edit: &LabelledEdit<'_, Label, f64>) -> Step {
        let (a, b) = (self.source, self.target);
        let (operation, query, graph) = match edit.operation {
            Operation::DeleteVertex { vertex } => {
                ("delete_vertex", Some(Part::vertex(a, vertex)), None)
            }
            Operation::InsertVertex { vertex } => {
                ("insert_vertex", None, Some(Part::vertex(b, vertex)))
            }
            Operation::RelabelVertex { source, target } => (
                "relabel_vertex",
                Some(Part::vertex(a, source)),
                Some(Part::vertex(b, target)),
            ),
            Operation::DeleteEdge { from, to } => (
                "delete_edge",
                Some(Part::edge(a, (from, to), edit.source_label)),
                None,
            ),
            Operation::InsertEdge { from, to } => (
                "insert_edge",
                None,
                Some(Part::edge(b, (from, to), edit.target_label)),
            ),
            Operation::RelabelEdge { source, target } => (
                "relabel_edge",
                Some(Part::edge(a, source, edit.source_label)),
                Some(Part::edge(b, target, edit.target_label)),
            ),
        };
        Step {
            operation,
            query,
            graph,
            cost: edit.cost,
        }
    }
}

impl Part {
    fn vertex(named: &Named, vertex: VertexId) -> Self {
        Self::Vertex {
            vertex: named.vertex_name(vertex),
            label: named.graph().vertex_labels()[vertex.index()].to_string(),
        }
    }

    fn edge(named: &Named, (from, to): (VertexId, VertexId), label: Option<&Label>) -> Self {
        Self::Edge {
            from: named.vertex_name(from),
            to: named.vertex_name(to),
            label: label.map(ToString::to_string).unwrap_or_default(),
            is_arc: named.graph().is_directed(),
        }
    }
}

/// Such as `relabel vertex 3 (N) to 5 (O)`.
impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.operation.replace('_', " "))?;
        for (joint, part) in [" ", " to "]
            .iter()
            .zip(self.query.iter().chain(&self.graph))
        {
            write!(f, "{joint}{part}")?;
        }
        Ok(())
    }
}

/// Such as `1-2 (ar) on 4-3 (2)`.
impl fmt::Display for CommonPart {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} on {}", self.query, self.graph)
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Vertex { vertex, label } => write!(f, "{vertex} ({label})"),
            Self::Edge {
                from,
                to,
                label,
                is_arc,
            } => {
                let line = if *is_arc { "->" } else { "-" };
                write!(f, "{from}{line}{to} ({label})")
            }
        }
    }
}
