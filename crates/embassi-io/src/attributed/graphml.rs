//! The reader of GraphML. Nested graphs are merged into the graph that holds them.

use hashbrown::HashMap;

use super::draft::Draft;
use super::xml::{Element, Xml};
use super::{Attributes, boolean};
use crate::error::quote;
use crate::input::Text;
use crate::limits::DEFAULTS;
use crate::number::number;
use crate::reader::Source;
use crate::{Label, Record, Result};

/// The declaration of an attribute.
struct Key {
    name: Label,
    kind: Label,
}

impl Key {
    fn value(&self, text: &str) -> Option<Label> {
        match (self.kind.as_str(), boolean(text)) {
            ("int" | "long" | "float" | "double", _) => number(text),
            ("boolean", Some(truth)) => Some(truth.to_string().into()),
            _ => Some(text.trim().into()),
        }
    }
}

pub struct GraphMl {
    xml: Xml,
    /// By id, with the kind of element that each is for: some writers use an id once for each kind.
    keys: HashMap<Label, Vec<(Label, Key)>>,
    /// The kind of element that each default is for, with its name and value.
    defaults: Vec<(Label, (Label, Label))>,
}

impl Source for GraphMl {
    fn next_record(&mut self) -> Result<Option<Record>> {
        loop {
            if self.xml.is_outside_root() {
                if self.xml.root(&["graphml"])?.is_none() {
                    return Ok(None);
                }
                self.keys.clear();
                self.defaults.clear();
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
                    draft.describe(&attributes);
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
            defaults: Vec::new(),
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
            let value = key.value(&self.xml.text()?);
            if let Some(value) = value.filter(|value| child.name == "default" && !value.is_empty())
            {
                if self.defaults.len() == DEFAULTS {
                    return Err(self.xml.origin.too_large(
                        child.line,
                        "keys with a default",
                        DEFAULTS,
                    ));
                }
                self.defaults
                    .push((domain.clone(), (key.name.clone(), value)));
            }
        }
        let keys = self.keys.entry(id).or_default();
        keys.retain(|(earlier, _)| *earlier != domain);
        keys.push((domain, key));
        Ok(())
    }

    /// Reads a graph, a node or an edge to its end, and returns its attributes. The depth of the
    /// recursion is bounded by the limit on nesting.
    fn content(
        &mut self,
        parent: &Element,
        directed: bool,
        draft: &mut Draft,
    ) -> Result<Attributes> {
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
                    let own = child.flag("directed", draft);
                    draft.add_edge(ends, own.or(Some(directed)), attributes, child.line)?;
                }
                name => {
                    if matches!(name, "hyperedge" | "locator") {
                        draft.fail(child.line, format!("a {} is not supported", quote(name)));
                    }
                    self.xml.skip()?;
                }
            }
        }
        let defaults = self
            .defaults
            .iter()
            .filter(|(domain, _)| *domain == parent.name || *domain == "all");
        // The first value of a name is the one that counts.
        attributes.extend(caption.map(|caption| ("label".into(), caption)));
        attributes.extend(defaults.map(|(_, default)| default.clone()));
        Ok(attributes)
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
            Some((_, key)) => key.value(&text).map(|value| (key.name.clone(), value)),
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
