//! The names that results use for graphs and their vertices.

use std::borrow::Cow;

use embassi::{Graph, GraphId, VertexId};
use embassi_io::{Label, Record};

use super::Database;

/// A record whose name is at hand.
pub struct Named {
    pub name: String,
    /// Whether edge labels are bond orders.
    pub is_molecule: bool,
    record: Record,
}

impl Named {
    pub fn new(record: Record, is_molecule: bool) -> Self {
        Self {
            name: record.name().into(),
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

/// The name of a stored graph, or else its position.
pub fn graph_name(database: &Database, id: GraphId) -> Cow<'_, str> {
    database
        .name(id)
        .map_or_else(|| (id.index() + 1).to_string().into(), Cow::from)
}

/// The name to store under `id`, after `earlier` records from other files. It is empty where
/// [`graph_name`] would give the same without it.
pub fn stored_name(record: &Record, id: GraphId, earlier: usize) -> String {
    match (record.given_name(), earlier + record.position()) {
        (Some(name), _) => name.into(),
        (None, position) if position == id.index() + 1 => String::new(),
        (None, position) => position.to_string(),
    }
}
