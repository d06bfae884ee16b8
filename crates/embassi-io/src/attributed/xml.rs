//! XML as a walk over elements. No DTD is read, and no entity but the five of XML is expanded.

use std::io::{self, BufRead, Read};
use std::sync::Arc;

use quick_xml::XmlVersion;
use quick_xml::escape::resolve_xml_entity;
use quick_xml::events::{BytesRef, BytesStart, Event};

use super::item::{Attributes, value_of};
use crate::context::Context;
use crate::error::{Origin, quote};
use crate::input::Text;
use crate::limits::{LINE_BYTES, NESTING};
use crate::{Error, Label, Result};

/// A start tag. Names have no namespace prefix.
pub struct Element {
    pub name: Label,
    pub line: usize,
    attributes: Attributes,
}

impl Element {
    pub fn attribute(&self, name: &str) -> Option<Label> {
        value_of(&self.attributes, name).cloned()
    }
}

/// The text, as the parser pulls it. Its faults are kept here, since the parser would blur them.
struct Feed {
    text: Text,
    event_bytes: usize,
    failure: Option<Error>,
}

impl BufRead for Feed {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let filled = if self.event_bytes > LINE_BYTES {
            Err(too_long(self.text.origin(), self.text.line_number()))
        } else {
            self.text.fill()
        };
        filled.map_err(|error| {
            self.failure = Some(error);
            io::ErrorKind::Other.into()
        })
    }

    fn consume(&mut self, length: usize) {
        self.event_bytes += length;
        self.text.consume(length);
    }
}

impl Read for Feed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.fill_buf()?.read(buffer)?;
        self.consume(length);
        Ok(length)
    }
}

fn too_long(origin: &Origin, line: usize) -> Error {
    origin.too_large(line, "bytes in an XML tag or text", LINE_BYTES)
}

pub struct Xml {
    pub origin: Origin,
    pub context: Arc<Context>,
    parser: quick_xml::Reader<Feed>,
    buffer: Vec<u8>,
    depth: usize,
}

impl Xml {
    pub fn new(text: Text) -> Self {
        let (origin, context) = (text.origin().clone(), text.context().clone());
        let mut parser = quick_xml::Reader::from_reader(Feed {
            text,
            event_bytes: 0,
            failure: None,
        });
        parser.config_mut().expand_empty_elements = true;
        Self {
            origin,
            context,
            parser,
            buffer: Vec::new(),
            depth: 0,
        }
    }

    /// The next root element, which must have this name. Joined files have several.
    pub fn root(&mut self, name: &str) -> Result<Option<Element>> {
        let first = self.parser.buffer_position() == 0;
        let expected = quote(&format!("<{name}>"));
        match self.child()? {
            Some(root) if root.name != name => {
                let cause = format!("the root element is {}, not {expected}", quote(&root.name));
                Err(self.origin.malformed(root.line, cause))
            }
            None if first => Err(self
                .origin
                .malformed(1, format!("there is no {expected} element"))),
            root => Ok(root),
        }
    }

    /// Enters the next `graph` that is a child of a root of this name.
    pub fn next_graph(&mut self, root: &str) -> Result<Option<Element>> {
        loop {
            if self.is_outside_root() && self.root(root)?.is_none() {
                return Ok(None);
            }
            match self.child()? {
                Some(graph) if graph.name == "graph" => return Ok(Some(graph)),
                Some(_) => self.skip()?,
                None => {}
            }
        }
    }

    pub fn is_outside_root(&self) -> bool {
        self.depth == 0
    }

    /// Enters the next child of the current element, or else leaves the current element.
    pub fn child(&mut self) -> Result<Option<Element>> {
        self.child_after(None)
    }

    /// Leaves the current element.
    pub fn skip(&mut self) -> Result<()> {
        let depth = self.depth;
        while self.depth >= depth {
            self.child()?;
        }
        Ok(())
    }

    /// Leaves the current element, and returns its own text.
    pub fn text(&mut self) -> Result<String> {
        let mut text = String::new();
        while self.child_after(Some(&mut text))?.is_some() {
            self.skip()?;
        }
        Ok(text)
    }

    /// As [`Self::child`], and appends the text on the way.
    pub fn child_after(&mut self, mut text: Option<&mut String>) -> Result<Option<Element>> {
        loop {
            let feed = self.parser.get_mut();
            let line = feed.text.line_number();
            feed.event_bytes = 0;
            self.buffer.clear();
            let event = self.parser.read_event_into(&mut self.buffer);
            let fail = |cause: String| self.origin.malformed(line, cause);
            let event = match (event, self.parser.get_mut().failure.take()) {
                (_, Some(failure)) => return Err(failure),
                (event, None) => event
                    .map_err(|error| fail(format!("the XML is broken or cut short: {error}")))?,
            };
            match (event, &mut text) {
                (Event::Start(_), _) if self.depth == NESTING => {
                    return Err(self.origin.too_large(line, "levels of nesting", NESTING));
                }
                (Event::Start(tag), _) => {
                    self.depth += 1;
                    let element = element(&tag, line);
                    return element
                        .map(Some)
                        .map_err(|error| fail(format!("the XML is broken: {error}")));
                }
                (Event::End(_), _) => {
                    self.depth -= 1;
                    return Ok(None);
                }
                (Event::Eof, _) if self.depth > 0 => {
                    return Err(fail("the file is cut short".into()));
                }
                (Event::Eof, _) => return Ok(None),
                (Event::Text(part), Some(text)) => text.push_str(&part),
                (Event::CData(part), Some(text)) => text.push_str(&part),
                (Event::GeneralRef(name), text) => {
                    let resolved = resolve(&name).map_err(fail)?;
                    if let Some(text) = text {
                        text.push(resolved);
                    }
                }
                _ => {}
            }
            if text.as_ref().is_some_and(|text| text.len() > LINE_BYTES) {
                return Err(too_long(&self.origin, line));
            }
        }
    }
}

fn element(tag: &BytesStart<'_>, line: usize) -> Result<Element, quick_xml::Error> {
    let mut attributes = Attributes::new();
    for attribute in tag.attributes() {
        let attribute = attribute?;
        let value = attribute.normalized_value(XmlVersion::Implicit1_0)?;
        // The formats' own attributes have no prefix, but for GXL's `xlink:href`.
        let name = attribute.key.local_name();
        if attribute.key.prefix().is_none() || name.as_ref() == "href" {
            attributes.push((name.as_ref().into(), value.trim().into()));
        }
    }
    Ok(Element {
        name: tag.local_name().as_ref().into(),
        line,
        attributes,
    })
}

fn resolve(reference: &BytesRef<'_>) -> Result<char, String> {
    let numbered = reference.resolve_char_ref().ok().flatten();
    numbered
        .or_else(|| resolve_xml_entity(reference)?.chars().next())
        .ok_or_else(|| {
            let name = quote(&format!("&{};", &**reference));
            format!("{name} is not one of XML's own entities, and no others are expanded")
        })
}
