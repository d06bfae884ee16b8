//! The names that results use for graphs and their vertices.

use std::borrow::Cow;

use embassi::{GraphId, VertexId};
use embassi_io::{Label, Record};

use crate::model::{Bundled, Database, Plain};

/// A record that is ready to be compared and shown.
#[derive(Clone)]
pub struct Named {
    pub name: String,
    /// Whether edge labels are bond orders.
    pub is_molecule: bool,
    record: Record,
    bundled: Bundled,
}

impl Named {
    pub fn new(record: Record, bundled: Bundled, is_molecule: bool) -> Self {
        Self {
            name: record.name().into(),
            is_molecule,
            record,
            bundled,
        }
    }

    pub fn graph(&self) -> &Plain {
        self.record.graph()
    }

    /// Calls the vertices by these names, in order.
    #[must_use]
    pub fn with_vertex_names(self, names: Vec<Label>) -> Self {
        Self {
            record: self.record.with_vertex_names(names),
            ..self
        }
    }

    pub fn bundled(&self) -> &Bundled {
        &self.bundled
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

/// The name to store under `id`. It is empty where [`graph_name`] would give the same without it.
pub fn stored_name(record: &Record, id: GraphId) -> String {
    match (record.given_name(), record.position()) {
        (Some(name), _) => name.into(),
        (None, position) if position == id.index() + 1 => String::new(),
        (None, position) => position.to_string(),
    }
}
