//! A graph with all its attributes, before one is chosen as the label.

use std::sync::Arc;

use super::choice::choose;
use super::{Attributes, value_of};
use crate::assemble::{Assembler, check_count};
use crate::context::{Context, Side, Topic};
use crate::error::{Origin, quote};
use crate::{Error, Label, Record, Result};

/// A vertex or an edge.
pub struct Item {
    /// An edge's ends, or a vertex's id twice.
    pub ids: [Label; 2],
    pub attributes: Attributes,
    pub line: usize,
    /// Whether an edge is an arc, if that is not left to its graph.
    directed: Option<bool>,
}

pub struct Draft {
    origin: Origin,
    context: Arc<Context>,
    pub name: String,
    pub class: String,
    pub directed: bool,
    vertices: Vec<Item>,
    edges: Vec<Item>,
    /// The first fault. The parser reads on to the graph's end, so the next graph can be read.
    fault: Option<Error>,
}

impl Draft {
    pub fn new(origin: &Origin, context: &Arc<Context>) -> Self {
        Self {
            origin: origin.clone(),
            context: context.clone(),
            name: String::new(),
            class: String::new(),
            directed: context.options.directed,
            vertices: Vec::new(),
            edges: Vec::new(),
            fault: None,
        }
    }

    pub fn fail(&mut self, line: usize, cause: impl Into<String>) {
        self.fault
            .get_or_insert_with(|| self.origin.invalid(line, cause));
    }

    /// Takes the name and the class from the attributes of the graph itself.
    pub fn describe(&mut self, attributes: &Attributes) {
        let value = |name| value_of(attributes, name).filter(|value| !value.is_empty());
        if let Some(name) = ["name", "title", "label"].into_iter().find_map(value) {
            self.name = name.to_string();
        }
        if let Some(class) = value("class") {
            self.class = class.to_string();
        }
    }

    pub fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    /// Adds a vertex at a position, which is before those of any graph nested in it.
    pub fn add_vertex(
        &mut self,
        position: usize,
        id: Option<Label>,
        attributes: Attributes,
        line: usize,
    ) -> Result<()> {
        check_count(&self.origin, Side::Vertex, self.vertices.len(), line)?;
        match id {
            Some(id) => self.vertices.insert(
                position,
                Item {
                    ids: [id.clone(), id],
                    attributes,
                    line,
                    directed: None,
                },
            ),
            None => self.fail(line, "the node has no id"),
        }
        Ok(())
    }

    pub fn add_edge(
        &mut self,
        ends: [Option<Label>; 2],
        directed: Option<bool>,
        attributes: Attributes,
        line: usize,
    ) -> Result<()> {
        check_count(&self.origin, Side::Edge, self.edges.len(), line)?;
        match ends {
            [Some(from), Some(to)] => self.edges.push(Item {
                ids: [from, to],
                attributes,
                line,
                directed,
            }),
            _ => self.fail(line, "the edge lacks one of its ends"),
        }
        Ok(())
    }

    /// The graph. If it mixes arcs and edges, each edge becomes two arcs.
    pub fn finish(mut self) -> Result<Record> {
        if let Some(fault) = self.fault.take() {
            return Err(fault);
        }
        let is_arc = |edge: &Item| edge.directed.unwrap_or(self.directed);
        let directed = self.edges.iter().any(is_arc) || self.directed && self.edges.is_empty();
        let mut assembler = Assembler::new(&self.origin, &self.context);
        for (vertex, label) in self
            .vertices
            .iter()
            .zip(self.labels(Side::Vertex, &self.vertices)?)
        {
            assembler.add_vertex(vertex.ids[0].clone(), label, vertex.line)?;
        }
        for (edge, label) in self.edges.iter().zip(self.labels(Side::Edge, &self.edges)?) {
            let [from, to] = edge.ids.clone();
            assembler.add_edge([from.clone(), to.clone()], label.clone(), edge.line)?;
            if directed && !is_arc(edge) && from != to {
                assembler.add_edge([to, from], label, edge.line)?;
            }
        }
        Ok(assembler
            .finish(directed)?
            .with_name(&self.name)
            .with_class(&self.class))
    }

    fn labels(&self, side: Side, items: &[Item]) -> Result<Vec<Label>> {
        let Some(name) = choose(side, items, &self.origin, &self.context)? else {
            return Ok(vec![Label::UNLABELLED; items.len()]);
        };
        let label = |item: &Item| {
            item.value(side, &name).cloned().unwrap_or_else(|| {
                self.context.warn(Topic::MissingLabel(side), || {
                    let text = format!(
                        "this {} has no {}; all such get the label `0`",
                        side.name(),
                        quote(&name)
                    );
                    self.origin.warning(item.line, text)
                });
                Label::UNLABELLED
            })
        };
        Ok(items.iter().map(label).collect())
    }
}

impl Item {
    /// The value of an attribute. A vertex's id can serve as the attribute `id`.
    pub fn value(&self, side: Side, name: &str) -> Option<&Label> {
        let id = (side == Side::Vertex && name == "id").then(|| &self.ids[0]);
        value_of(&self.attributes, name).or(id)
    }
}
