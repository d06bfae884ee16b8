//! A graph with all its attributes, before one is chosen as the label.

use std::sync::Arc;

use hashbrown::HashMap;

use super::choice::choose;
use super::item::{Item, Values, boolean};
use crate::assemble::{Assembler, Shape, check_count};
use crate::context::{Context, Topic};
use crate::error::{Origin, quote};
use crate::number::tuple;
use crate::side::Side;
use crate::{Error, Label, Record, Result};

pub struct Draft {
    origin: Origin,
    context: Arc<Context>,
    pub name: String,
    pub class: String,
    pub directed: bool,
    pub multigraph: bool,
    columns: Vec<Option<String>>,
    incidental: [&'static str; 2],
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
            multigraph: false,
            columns: Vec::new(),
            incidental: [""; 2],
            vertices: Vec::new(),
            edges: Vec::new(),
            fault: None,
        }
    }

    pub fn fail(&mut self, line: usize, cause: impl Into<String>) {
        self.fault
            .get_or_insert_with(|| self.origin.invalid(line, cause));
    }

    /// The value of a flag. Anything but true or false is a fault of the graph.
    pub fn flag(&mut self, name: &str, text: Option<Label>, line: usize) -> Option<bool> {
        let text = text?;
        let flag = boolean(&text);
        if flag.is_none() {
            self.fail(
                line,
                format!("`{name}` is {}, not `true` or `false`", quote(&text)),
            );
        }
        flag
    }

    /// Makes some attributes, listed between spaces, labels only if the user names them.
    pub fn set_incidental(&mut self, side: Side, names: &'static str) {
        self.incidental[side as usize] = names;
    }

    /// Takes the name, the class and the wanted columns from the attributes of the graph itself.
    pub fn describe(&mut self, attributes: impl Into<Values>) {
        let attributes = attributes.into();
        let value = |name| attributes.get(name).filter(|value| !value.is_empty());
        if let Some(name) = ["name", "title", "label"].into_iter().find_map(value) {
            self.name = name.to_string();
        }
        if let Some(class) = value("class") {
            self.class = class.to_string();
        }
        let column = |title: &String| {
            let found = attributes
                .iter()
                .find(|(name, _)| name.eq_ignore_ascii_case(title));
            found.map(|(_, value)| value.to_string())
        };
        self.columns = self.context.options.columns.iter().map(column).collect();
    }

    pub fn vertices(&self) -> &[Item] {
        &self.vertices
    }

    pub fn edges(&self) -> &[Item] {
        &self.edges
    }

    pub fn vertex_count(&self) -> usize {
        self.vertices.len()
    }

    /// Adds a vertex at a position, which is before those of any graph nested in it.
    pub fn add_vertex(
        &mut self,
        position: usize,
        id: Option<Label>,
        attributes: impl Into<Values>,
        line: usize,
    ) -> Result<()> {
        check_count(&self.origin, Side::Vertex, self.vertices.len(), line)?;
        match id {
            Some(id) => self.vertices.insert(
                position,
                Item {
                    ids: [id.clone(), id],
                    values: attributes.into(),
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
        attributes: impl Into<Values>,
        line: usize,
    ) -> Result<()> {
        check_count(&self.origin, Side::Edge, self.edges.len(), line)?;
        match ends {
            [Some(from), Some(to)] => self.edges.push(Item {
                ids: [from, to],
                values: attributes.into(),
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
        let directed = directed && !self.context.options.undirected;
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
        self.warn_of_unused_keys();
        let multigraph = self.multigraph;
        Ok(assembler
            .finish(Shape {
                directed,
                multigraph,
            })?
            .with_values(self.columns.into_iter())
            .with_name(&self.name)
            .with_class(&self.class))
    }

    fn labels(&self, side: Side, items: &[Item]) -> Result<Vec<Label>> {
        let incidental = self.incidental[side as usize];
        let Some(choice) = choose(side, items, incidental, &self.origin, &self.context)? else {
            if !items.is_empty() {
                self.context.note_unlabelled(side);
            }
            return Ok(vec![Label::UNLABELLED; items.len()]);
        };
        if self.context.was_unlabelled(side) {
            self.context.warn(Topic::MissingLabel(side), || {
                let (side, name) = (side.name(), quote(&choice.name));
                let text = format!(
                    "{name} is the {side} label from here on, but earlier graphs lack it and got the label `0`"
                );
                self.origin.warning(items[0].line, text)
            });
        }
        let value = |item: &Item, name: &Label| {
            item.value(side, name).cloned().unwrap_or_else(|| {
                self.context.warn(Topic::MissingLabel(side), || {
                    let (side, name) = (side.name(), quote(name));
                    let text = format!("this {side} has no {name}; all such get the label `0`");
                    self.origin.warning(item.line, text)
                });
                Label::UNLABELLED
            })
        };
        // Equal tuples share their text, as the defaults in them do.
        let mut tuples = HashMap::new();
        let label = |item: &Item| match &choice.parts[..] {
            [name] => value(item, name),
            names => {
                let parts: Vec<Label> = names.iter().map(|name| value(item, name)).collect();
                let join = |parts: &Vec<Label>| tuple(parts.iter().map(Label::as_str));
                tuples.entry(parts).or_insert_with_key(join).clone()
            }
        };
        Ok(items.iter().map(label).collect())
    }

    /// A multigraph's keys only tell its edges apart, unless someone has put words in them.
    fn warn_of_unused_keys(&self) {
        let is_word = |key: &Label| key.parse::<i64>().is_err();
        if self.context.choice(Side::Edge).get().is_none()
            && !self.context.options.ignores(Side::Edge)
            && let Some(edge) =
                (self.edges.iter()).find(|edge| edge.values.get("key").is_some_and(is_word))
        {
            let text =
                "the edges are read as unlabelled; to compare their keys, pass `--edge-label key`";
            self.context
                .warn(Topic::Keys, || self.origin.warning(edge.line, text));
        }
    }
}
