//! One graph of a file.

use std::borrow::Cow;
use std::path::Path;

use embassi_core::{Graph, VertexId};
use unicode_normalization::UnicodeNormalization;

use crate::Label;
use crate::file_name::FileName;

/// A graph, with what its file says about it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Record {
    graph: Graph<Label, Label>,
    name: Option<String>,
    class: Option<Label>,
    position: usize,
    /// Empty where the vertices are numbered from 0.
    vertex_names: Box<[Label]>,
    values: Box<[Option<String>]>,
}

impl Record {
    /// A record at position 1, with no name and no class.
    pub fn new(graph: Graph<Label, Label>) -> Self {
        Self {
            graph,
            name: None,
            class: None,
            position: 1,
            vertex_names: Box::default(),
            values: Box::default(),
        }
    }

    /// Gives the record a name, trimmed and in Unicode normal form C. An empty name is no name.
    #[must_use]
    pub fn with_name(mut self, name: &str) -> Self {
        self.name = non_blank(name).map(|name| {
            if name.is_ascii() {
                name.into()
            } else {
                name.nfc().collect()
            }
        });
        self
    }

    /// Gives the record a class, trimmed as a name is.
    #[must_use]
    pub fn with_class(mut self, class: &str) -> Self {
        self.class = non_blank(class).map(Label::from);
        self
    }

    /// Gives the record a position, counted from 1, by which it goes if it has no name.
    #[must_use]
    pub fn with_position(mut self, position: usize) -> Self {
        self.position = position;
        self
    }

    /// Names a record that has no name after its file, as in a folder: `ring` if it is the first of
    /// `ring.gml.gz`, and `ring#2` if it is the second.
    #[must_use]
    pub fn or_named_after(self, file: &Path) -> Self {
        let file = file.file_name().unwrap_or_default().to_string_lossy();
        self.or_named(FileName::new(&file).stem)
    }

    pub(crate) fn or_named(self, stem: &str) -> Self {
        match (self.name.as_deref(), self.position) {
            // Graphviz, yEd and igraph call every graph `G`.
            (None | Some("G"), 1) => self.with_name(stem),
            (None | Some("G"), position) => self.with_name(&format!("{stem}#{position}")),
            _ => self,
        }
    }

    #[inline]
    pub(crate) fn with_values(mut self, values: impl Iterator<Item = Option<String>>) -> Self {
        self.values = values.collect();
        self
    }

    /// Gives the vertices ids, in order.
    #[doc(hidden)]
    #[must_use]
    pub fn with_vertex_names(mut self, names: Vec<Label>) -> Self {
        self.vertex_names = names.into();
        self
    }

    /// The name in the file, or else the position.
    pub fn name(&self) -> Cow<'_, str> {
        self.given_name()
            .map_or_else(|| self.position.to_string().into(), Cow::from)
    }

    /// The name in the file.
    pub fn given_name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The position in the file, counted from 1. Invalid records count too.
    pub fn position(&self) -> usize {
        self.position
    }

    /// The class label, in formats that have one.
    pub fn class(&self) -> Option<&Label> {
        self.class.as_ref()
    }

    /// What the record has in the `index`-th of [`ReadOptions::columns`](crate::ReadOptions::columns),
    /// if it has that column.
    pub fn value(&self, index: usize) -> Option<&str> {
        self.values.get(index)?.as_deref()
    }

    /// The graph. One that was read has parallel edges only if it was read as a multigraph.
    pub fn graph(&self) -> &Graph<Label, Label> {
        &self.graph
    }

    /// Takes the graph.
    pub fn into_graph(self) -> Graph<Label, Label> {
        self.graph
    }

    /// The id that the file gives a vertex, or else its position counted from 0.
    pub fn vertex_name(&self, vertex: VertexId) -> Label {
        let name = self.vertex_names.get(vertex.index()).cloned();
        name.unwrap_or_else(|| vertex.to_string().into())
    }
}

fn non_blank(text: &str) -> Option<&str> {
    Some(text.trim()).filter(|text| !text.is_empty())
}
