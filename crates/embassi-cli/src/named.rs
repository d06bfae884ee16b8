//! A graph with the names that results use for it and its vertices.

use embassi::{Graph, VertexId};
use embassi_io::{Label, Record};

pub struct Named {
    pub name: String,
    /// Whether edge labels are bond orders.
    pub is_molecule: bool,
    record: Record,
}

impl Named {
    /// `position` names the graph if the record does not.
    pub fn new(record: Record, position: usize, is_molecule: bool) -> Self {
        let name = record
            .given_name()
            .map_or_else(|| position.to_string(), String::from);
        Self {
            name,
            is_molecule,
            record,
        }
    }

    pub fn graph(&self) -> &Graph<Label, Label> {
        self.record.graph()
    }

    pub fn vertex_name(&self, vertex: VertexId) -> String {
        self.record.vertex_name(vertex).into()
    }
}
