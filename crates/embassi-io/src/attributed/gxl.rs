//! The reader of GXL documents. Nested graphs are merged into the graph that holds them.

use super::draft::Draft;
use super::item::{Attributes, boolean};
use super::xml::{Element, Xml};
use crate::context::Topic;
use crate::error::quote;
use crate::input::Text;
use crate::number::{number, tuple};
use crate::source::Source;
use crate::{Label, Record, Result};

pub struct Gxl {
    xml: Xml,
}

impl Source for Gxl {
    fn next_record(&mut self) -> Result<Option<Record>> {
        let graph = self.xml.next_graph("gxl")?;
        graph.map(|graph| self.graph(&graph)).transpose()
    }
}

impl Gxl {
    pub fn new(text: Text) -> Self {
        Self {
            xml: Xml::new(text),
        }
    }

    fn graph(&mut self, graph: &Element) -> Result<Record> {
        let mut draft = Draft::new(&self.xml.origin, &self.xml.context);
        draft.name = graph.attribute("id").map(Into::into).unwrap_or_default();
        let mode = edge_mode(graph, &mut draft);
        draft.directed = mode.unwrap_or(draft.directed);
        let attributes = self.content(mode, &mut draft)?;
        draft.describe(attributes);
        draft.finish()
    }

    /// Reads a graph, a node or an edge to its end, and returns its attributes. `mode` is the
    /// direction that a graph around it sets. The limit on nesting bounds the recursion.
    fn content(&mut self, mode: Option<bool>, draft: &mut Draft) -> Result<Attributes> {
        let mut attributes = Attributes::new();
        while let Some(child) = self.xml.child()? {
            let inner = if child.name == "graph" {
                edge_mode(&child, draft).or(mode)
            } else {
                mode
            };
            if child.name == "attr" {
                let name = child.attribute("name").unwrap_or_default();
                attributes.extend(self.value(&child)?.map(|value| (name, value)));
                continue;
            }
            let position = draft.vertex_count();
            let held = self.content(inner, draft)?;
            match child.name.as_str() {
                "node" => draft.add_vertex(position, child.attribute("id"), held, child.line)?,
                "edge" => {
                    let own = draft.flag("isdirected", child.attribute("isdirected"), child.line);
                    if own.or(mode).is_none() {
                        self.warn_of_direction(&child);
                    }
                    let ends = [child.attribute("from"), child.attribute("to")];
                    draft.add_edge(ends, own.or(mode), held, child.line)?;
                }
                "type" => attributes.extend(
                    child
                        .attribute("href")
                        .map(|href| (child.name.clone(), href)),
                ),
                "rel" => draft.fail(
                    child.line,
                    "a `rel`, which is a hyperedge, is not supported",
                ),
                _ => {}
            }
        }
        Ok(attributes)
    }

    /// The standard makes such an edge an arc, but the graph databases in GXL mean no direction.
    fn warn_of_direction(&self, edge: &Element) {
        let Xml {
            origin, context, ..
        } = &self.xml;
        if !context.options.directed && !context.options.undirected {
            let text = "the graph has no `edgemode`, so it is read as undirected; for arcs, pass --directed";
            context.warn(Topic::Direction, || origin.warning(edge.line, text));
        }
    }

    /// The text of a value, unless it is missing. The parts of a container are joined by commas.
    fn value(&mut self, element: &Element) -> Result<Option<Label>> {
        let (mut text, mut parts) = (String::new(), Vec::new());
        while let Some(child) = self.xml.child_after(Some(&mut text))? {
            match child.name.as_str() {
                "attr" | "type" => self.xml.skip()?,
                _ => parts.push(self.value(&child)?),
            }
        }
        // The IAM database has `Integer` and `Double` beside the standard's `int` and `float`.
        let kind = element.name.to_ascii_lowercase();
        if matches!(kind.as_str(), "set" | "bag") {
            parts.sort_unstable();
        }
        Ok(match (kind.as_str(), boolean(&text), &parts[..]) {
            ("int" | "integer" | "float" | "double", ..) => number(&text),
            ("bool", Some(truth), _) => Some(truth.to_string().into()),
            ("locator", ..) => element.attribute("href"),
            (.., []) => Some(text.trim().into()),
            (.., [only]) => only.clone(),
            _ => Some(tuple(
                parts.iter().map(|part| part.as_deref().unwrap_or_default()),
            )),
        })
    }
}

fn edge_mode(graph: &Element, draft: &mut Draft) -> Option<bool> {
    let mode = graph.attribute("edgemode")?;
    let known = ["undirected", "directed"]
        .iter()
        .position(|known| mode.trim_start_matches("default") == *known);
    if known.is_none() {
        draft.fail(
            graph.line,
            format!("there is no edge mode {}", quote(&mode)),
        );
    }
    known.map(|at| at == 1)
}
