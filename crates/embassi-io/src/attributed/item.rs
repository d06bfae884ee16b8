//! Vertices and edges with their attributes.

use std::sync::Arc;

use crate::Label;
use crate::number::number;
use crate::side::Side;

/// Names and values. The first value of a name is the one that counts.
pub type Attributes = Vec<(Label, Label)>;

pub fn value_of<'a>(attributes: &'a Attributes, name: &str) -> Option<&'a Label> {
    attributes
        .iter()
        .find(|(key, _)| *key == name)
        .map(|(_, value)| value)
}

pub fn take(attributes: &mut Attributes, name: &str) -> Option<Label> {
    let at = attributes.iter().position(|(key, _)| *key == name)?;
    Some(attributes.remove(at).1)
}

pub fn boolean(text: &str) -> Option<bool> {
    match text.trim().to_ascii_lowercase().as_str() {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}

/// An item's own attributes, and the defaults that it shares with others.
#[derive(Clone, Default)]
pub struct Values {
    pub own: Attributes,
    pub defaults: Option<Arc<Attributes>>,
}

impl Values {
    pub fn new(own: Attributes, defaults: &Arc<Attributes>) -> Self {
        let defaults = Some(defaults.clone());
        Self { own, defaults }
    }

    pub fn iter(&self) -> impl Iterator<Item = &(Label, Label)> {
        self.own
            .iter()
            .chain(self.defaults.as_deref().into_iter().flatten())
    }

    pub fn get(&self, name: &str) -> Option<&Label> {
        value_of(&self.own, name).or_else(|| value_of(self.defaults.as_ref()?, name))
    }
}

impl From<Attributes> for Values {
    fn from(own: Attributes) -> Self {
        Self {
            own,
            defaults: None,
        }
    }
}

/// A vertex or an edge.
pub struct Item {
    /// An edge's ends, or a vertex's id twice.
    pub ids: [Label; 2],
    pub values: Values,
    pub line: usize,
    /// Whether an edge is an arc, if that is not left to its graph.
    pub directed: Option<bool>,
}

impl Item {
    /// The value of an attribute. A vertex's id can serve as the attribute `id`.
    pub fn value(&self, side: Side, name: &str) -> Option<&Label> {
        let id = (side == Side::Vertex && name == "id").then(|| &self.ids[0]);
        self.values.get(name).or(id)
    }
}

/// A value of a type that GraphML or GEXF declares.
pub fn typed(kind: &str, text: &str) -> Option<Label> {
    match (kind, boolean(text)) {
        (
            "int" | "integer" | "long" | "short" | "byte" | "float" | "double" | "bigdecimal"
            | "biginteger",
            _,
        ) => number(text),
        ("boolean", Some(truth)) => Some(truth.to_string().into()),
        _ => Some(text.trim().into()),
    }
}
