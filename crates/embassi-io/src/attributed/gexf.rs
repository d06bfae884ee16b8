//! The reader of GEXF 1.0 to 1.3. Nested nodes are merged into the graph that holds them.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::draft::Draft;
use super::item::{Attributes, Item, Values, typed};
use super::xml::{Element, Xml};
use crate::context::Topic;
use crate::error::quote;
use crate::input::Text;
use crate::limits::DEFAULTS;
use crate::number::number;
use crate::side::Side;
use crate::source::Source;
use crate::{Label, Record, Result};

/// NetworkX declares this attribute in a multigraph.
const NETWORKX_KEY: &str = "networkx_key";

pub struct Gexf {
    xml: Xml,
    /// For vertices and for edges.
    declared: [Declared; 2],
}

#[derive(Default)]
struct Declared {
    by_id: HashMap<Label, Declaration>,
    defaults: Arc<Attributes>,
}

struct Declaration {
    title: Label,
    kind: Label,
}

impl Declaration {
    fn value(&self, text: &str) -> Option<Label> {
        typed(&self.kind, text).filter(|value| !value.is_empty())
    }
}

impl Source for Gexf {
    fn next_record(&mut self) -> Result<Option<Record>> {
        match self.xml.next_graph("gexf")? {
            Some(graph) => self.graph(&graph).map(Some),
            None => Ok(None),
        }
    }
}

impl Gexf {
    pub fn new(text: Text) -> Self {
        Self {
            xml: Xml::new(text),
            declared: Default::default(),
        }
    }

    fn graph(&mut self, graph: &Element) -> Result<Record> {
        let mut draft = Draft::new(&self.xml.origin, &self.xml.context);
        draft.name = graph.attribute("name").map(Into::into).unwrap_or_default();
        draft.directed = direction(graph, "defaultedgetype", &mut draft).unwrap_or(draft.directed);
        self.declared = Default::default();
        self.declared[Side::Edge as usize].defaults = Arc::new(vec![("weight".into(), "1".into())]);
        self.content(&mut draft)?;

        // Writers fill in `label` with the id, and leave out a weight of 1.
        let is_id = |vertex: &Item| {
            vertex
                .values
                .get("label")
                .is_none_or(|label| *label == vertex.ids[0])
        };
        let are_ids = draft.vertices().iter().all(is_id);
        draft.set_incidental(
            Side::Vertex,
            if are_ids {
                "viz:x viz:y viz:z label"
            } else {
                "viz:x viz:y viz:z"
            },
        );
        let has_weight = |edge: &Item| edge.values.own.iter().any(|(name, _)| *name == "weight");
        let is_weighted = draft.edges().iter().any(has_weight);
        draft.set_incidental(Side::Edge, if is_weighted { "key" } else { "key weight" });
        draft.finish()
    }

    /// Reads a graph, a node, an edge or a list to its end, and returns the `attvalue` and
    /// `position` elements in it. The limit on nesting bounds the recursion.
    fn content(&mut self, draft: &mut Draft) -> Result<Vec<Element>> {
        let mut values = Vec::new();
        while let Some(child) = self.xml.child()? {
            if ["start", "end", "timestamp", "timestamps", "intervals"]
                .iter()
                .any(|time| child.attribute(time).is_some())
                || child.name == "spells"
            {
                let text = "the graph changes over time, and is read with all that it ever has";
                let warning = || self.xml.origin.warning(child.line, text);
                self.xml.context.warn(Topic::Time, warning);
            }
            match child.name.as_str() {
                "attributes" => self.declare(&child, draft)?,
                "nodes" | "edges" | "attvalues" => values.extend(self.content(draft)?),
                "node" => {
                    let position = draft.vertex_count();
                    let held = self.item(Side::Vertex, &child, draft)?;
                    draft.add_vertex(position, child.attribute("id"), held, child.line)?;
                }
                "edge" => {
                    let held = self.item(Side::Edge, &child, draft)?;
                    // Parallel edges are those that differ in their kind.
                    draft.multigraph |= child.attribute("kind").is_some();
                    let ends = ["source", "target"].map(|end| child.attribute(end));
                    let directed = direction(&child, "type", draft);
                    draft.add_edge(ends, directed, held, child.line)?;
                }
                name => {
                    self.xml.skip()?;
                    if matches!(name, "attvalue" | "position") {
                        values.push(child);
                    }
                }
            }
        }
        Ok(values)
    }

    fn declare(&mut self, list: &Element, draft: &mut Draft) -> Result<()> {
        let side = match list.attribute("class").as_deref() {
            Some("edge") => Side::Edge,
            Some("node") | None => Side::Vertex,
            Some(_) => return self.xml.skip(),
        };
        let declared = &mut self.declared[side as usize];
        while let Some(attribute) = self.xml.child()? {
            let id = attribute.attribute("id").unwrap_or_default();
            let mut declaration = Declaration {
                title: attribute.attribute("title").unwrap_or_else(|| id.clone()),
                kind: attribute.attribute("type").unwrap_or_default(),
            };
            if side == Side::Edge && declaration.title == NETWORKX_KEY {
                (declaration.title, draft.multigraph) = ("key".into(), true);
            }
            while let Some(child) = self.xml.child()? {
                let value = declaration.value(&self.xml.text()?);
                if let Some(value) = value.filter(|_| child.name == "default") {
                    if declared.defaults.len() >= DEFAULTS {
                        return Err(self.xml.origin.too_large(
                            child.line,
                            "attributes with a default",
                            DEFAULTS,
                        ));
                    }
                    Arc::make_mut(&mut declared.defaults)
                        .insert(0, (declaration.title.clone(), value));
                }
            }
            declared.by_id.insert(id, declaration);
        }
        Ok(())
    }

    /// Reads a node or an edge to its end.
    fn item(&mut self, side: Side, item: &Element, draft: &mut Draft) -> Result<Values> {
        let elements = self.content(draft)?;
        let declared = &self.declared[side as usize];
        let (mut own, mut seen) = (Attributes::new(), HashSet::new());
        for element in elements {
            if element.name == "position" {
                for axis in ["x", "y", "z"] {
                    let value = element.attribute(axis).and_then(|value| number(&value));
                    own.extend(value.map(|value| (format!("viz:{axis}").into(), value)));
                }
                continue;
            }
            let id = element
                .attribute("for")
                .or(element.attribute("id"))
                .unwrap_or_default();
            let text = element.attribute("value").unwrap_or_else(|| "".into());
            let (title, value) = match declared.by_id.get(&id) {
                Some(declaration) => (declaration.title.clone(), declaration.value(&text)),
                None => (id, Some(text)),
            };
            let is_label = |named: &str| named.split(',').any(|part| title == part);
            let options = &self.xml.context.options;
            if !seen.insert(title.clone())
                && !options.ignores(side)
                && options.attribute(side).is_none_or(is_label)
            {
                let (title, side) = (quote(&title), side.name());
                draft.fail(
                    element.line,
                    format!(
                        "{title} has several values, over time; choose another with --{side}-label"
                    ),
                );
            }
            own.extend(value.map(|value| (title, value)));
        }
        for name in ["label", "kind", "weight"] {
            let value = item.attribute(name).filter(|value| !value.is_empty());
            let value = if name == "weight" {
                value.and_then(|value| number(&value))
            } else {
                value
            };
            own.extend(value.map(|value| (name.into(), value)));
        }
        Ok(Values::new(own, &declared.defaults))
    }
}

/// A mutual edge goes both ways, as an undirected one does.
fn direction(element: &Element, attribute: &str, draft: &mut Draft) -> Option<bool> {
    let kind = element.attribute(attribute)?;
    match kind.to_ascii_lowercase().as_str() {
        "directed" => return Some(true),
        "undirected" | "mutual" => return Some(false),
        // Gephi's word for a graph in which each edge has a type.
        "mixed" => {}
        _ => draft.fail(
            element.line,
            format!("there is no edge type {}", quote(&kind)),
        ),
    }
    None
}
