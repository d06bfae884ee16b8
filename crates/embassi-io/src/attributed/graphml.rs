//! The reader of GraphML. Nested graphs are merged into the graph that holds them.

use std::sync::Arc;

use hashbrown::HashMap;

use super::draft::Draft;
use super::item::{Attributes, Values, typed};
use super::xml::{Element, Xml};
use crate::error::quote;
use crate::input::Text;
use crate::limits::DEFAULTS;
use crate::source::Source;
use crate::{Label, Record, Result};

const ELEMENTS: [&str; 3] = ["graph", "node", "edge"];

/// The declaration of an attribute.
struct Key {
    name: Label,
    kind: Label,
}

pub struct GraphMl {
    xml: Xml,
    /// By id, with the kind of element that each is for: some writers use an id once for each kind.
    keys: HashMap<Label, Vec<(Label, Key)>>,
    /// For each of [`ELEMENTS`].
    defaults: [Arc<Attributes>; 3],
    default_count: usize,
}

impl Source for GraphMl {
    fn next_record(&mut self) -> Result<Option<Record>> {
        loop {
            if self.xml.is_outside_root() {
                if self.xml.root("graphml")?.is_none() {
                    return Ok(None);
                }
                self.keys.clear();
                (self.defaults, self.default_count) = Default::default();
            }
            let Some(element) = self.xml.child()? else {
                continue;
            };
            match element.name.as_str() {
                "key" => self.key(&element)?,
                "graph" => {
                    let mut draft = Draft::new(&self.xml.origin, &self.xml.context);
                    draft.name = element.attribute("id").map(Into::into).unwrap_or_default();
                    draft.directed = direction(&element, draft.directed, &mut draft);
                    let attributes = self.content(&element, draft.directed, &mut draft)?;
                    draft.describe(attributes);
                    return draft.finish().map(Some);
                }
                _ => self.xml.skip()?,
            }
        }
    }
}

impl GraphMl {
    pub fn new(text: Text) -> Self {
        Self {
            xml: Xml::new(text),
            keys: HashMap::new(),
            defaults: Default::default(),
            default_count: 0,
        }
    }

    fn key(&mut self, element: &Element) -> Result<()> {
        let id = element.attribute("id").unwrap_or_default();
        let key = Key {
            name: element.attribute("attr.name").unwrap_or_else(|| id.clone()),
            kind: element.attribute("attr.type").unwrap_or_default(),
        };
        let domain = element.attribute("for").unwrap_or_else(|| "all".into());
        while let Some(child) = self.xml.child()? {
            let value = typed(&key.kind, &self.xml.text()?);
            if let Some(value) = value.filter(|value| child.name == "default" && !value.is_empty())
            {
                if self.default_count == DEFAULTS {
                    return Err(self.xml.origin.too_large(
                        child.line,
                        "keys with a default",
                        DEFAULTS,
                    ));
                }
                self.default_count += 1;
                for (kind, defaults) in ELEMENTS.into_iter().zip(&mut self.defaults) {
                    if domain == kind || domain == "all" {
                        Arc::make_mut(defaults).push((key.name.clone(), value.clone()));
                    }
                }
            }
        }
        let keys = self.keys.entry(id).or_default();
        keys.retain(|(earlier, _)| *earlier != domain);
        keys.push((domain, key));
        Ok(())
    }

    /// Reads a graph, a node or an edge to its end, and returns its attributes. The depth of the
    /// recursion is bounded by the limit on nesting.
    fn content(&mut self, parent: &Element, directed: bool, draft: &mut Draft) -> Result<Values> {
        let mut attributes = Attributes::new();
        let mut caption = None;
        while let Some(child) = self.xml.child()? {
            match child.name.as_str() {
                "data" => attributes.extend(self.data(&child, parent, &mut caption)?),
                "graph" => {
                    let directed = direction(&child, directed, draft);
                    self.content(&child, directed, draft)?;
                }
                "node" => {
                    let position = draft.vertex_count();
                    let attributes = self.content(&child, directed, draft)?;
                    draft.add_vertex(position, child.attribute("id"), attributes, child.line)?;
                }
                "edge" => {
                    let attributes = self.content(&child, directed, draft)?;
                    let ends = ["source", "target"].map(|end| child.attribute(end));
                    let own = draft.flag("directed", child.attribute("directed"), child.line);
                    draft.add_edge(ends, own.or(Some(directed)), attributes, child.line)?;
                }
                // Our writer marks a multigraph so.
                "desc" => draft.multigraph |= self.xml.text()?.trim() == "multigraph",
                name => {
                    if matches!(name, "hyperedge" | "locator") {
                        draft.fail(child.line, format!("a {} is not supported", quote(name)));
                    }
                    self.xml.skip()?;
                }
            }
        }
        attributes.extend(caption.map(|caption| ("label".into(), caption)));
        let kind = ELEMENTS.iter().position(|&kind| parent.name == kind);
        Ok(Values::new(attributes, &self.defaults[kind.unwrap_or(0)]))
    }

    /// The name and the value of an attribute of `parent`, unless it is a drawing or missing.
    fn data(
        &mut self,
        data: &Element,
        parent: &Element,
        caption: &mut Option<Label>,
    ) -> Result<Option<(Label, Label)>> {
        let (mut text, mut plain) = (String::new(), true);
        while let Some(child) = self.xml.child_after(Some(&mut text))? {
            plain = false;
            self.find_caption(&child, caption)?;
        }
        let id = data.attribute("key").unwrap_or_default();
        let keys = self.keys.get(&id).map_or(&[][..], Vec::as_slice);
        let own = keys.iter().find(|(domain, _)| *domain == parent.name);
        Ok(match own.or(keys.last()) {
            _ if !plain => None,
            Some((_, key)) => typed(&key.kind, &text).map(|value| (key.name.clone(), value)),
            None => Some((id, text.trim().into())),
        })
    }

    /// yEd keeps the text that it shows on a node or an edge deep inside their drawing.
    fn find_caption(&mut self, element: &Element, caption: &mut Option<Label>) -> Result<()> {
        if matches!(element.name.as_str(), "NodeLabel" | "EdgeLabel") {
            let text = self.xml.text()?;
            if caption.is_none() && !text.trim().is_empty() {
                *caption = Some(text.trim().into());
            }
            return Ok(());
        }
        while let Some(child) = self.xml.child()? {
            self.find_caption(&child, caption)?;
        }
        Ok(())
    }
}

fn direction(graph: &Element, inherited: bool, draft: &mut Draft) -> bool {
    match graph.attribute("edgedefault").as_deref() {
        Some("directed") => true,
        Some("undirected") => false,
        Some(other) => {
            draft.fail(
                graph.line,
                format!("{} is neither `directed` nor `undirected`", quote(other)),
            );
            inherited
        }
        None => inherited,
    }
}
