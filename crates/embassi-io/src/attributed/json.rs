//! The reader of node-link JSON: one graph, an array of graphs, or one graph after another.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde_json::value::RawValue;

use super::draft::Draft;
use super::item::Attributes;
use crate::error::quote;
use crate::input::Text;
use crate::limits::{NESTING, RECORD_BYTES};
use crate::number::number;
use crate::side::Side;
use crate::source::Source;
use crate::{Label, ReadOptions, Record, Result};

/// Values stay as slices of the text, which gives each its line.
type Object<'a> = BTreeMap<String, &'a RawValue>;

pub struct Json {
    text: Text,
    in_array: bool,
}

impl Source for Json {
    fn next_record(&mut self) -> Result<Option<Record>> {
        if !self.find_object()? {
            return Ok(None);
        }
        let first_line = self.text.line_number();
        let source = self.take_object()?;
        let source = without_python_floats(String::from_utf8_lossy(&source));
        let origin = self.text.origin();
        let object: Object<'_> = serde_json::from_str(&source).map_err(|error| {
            let message = error.to_string();
            let cause = message.split(" at line ").next().unwrap_or_default();
            origin.invalid(
                first_line + error.line().saturating_sub(1),
                format!("the JSON is broken: {cause}"),
            )
        })?;
        let mut graph = Graph {
            draft: Draft::new(origin, self.text.context()),
            line_ends: memchr::memchr_iter(b'\n', source.as_bytes()).collect(),
            options: &self.text.context().options,
            source: &source,
            first_line,
        };
        graph.read(&object)?;
        graph.draft.finish().map(Some)
    }
}

impl Json {
    pub fn new(text: Text) -> Self {
        Self {
            text,
            in_array: false,
        }
    }

    /// Moves to the opening brace of the next graph, if there is one.
    fn find_object(&mut self) -> Result<bool> {
        loop {
            let fault = match (self.text.fill()?.first().copied(), self.in_array) {
                (Some(b'{'), _) => return Ok(true),
                (None, false) => return Ok(false),
                (None, true) => Some("the file is cut short"),
                (Some(b'['), false) | (Some(b']'), true) => {
                    self.in_array = !self.in_array;
                    None
                }
                (Some(b' ' | b'\t' | b'\n'), _) | (Some(b','), true) => None,
                _ => Some("a JSON object with `nodes` and `edges` is expected"),
            };
            if let Some(cause) = fault {
                return Err(self.text.origin().malformed(self.text.line_number(), cause));
            }
            self.text.consume(1);
        }
    }

    /// The text up to the matching brace. Only one graph is ever in memory.
    fn take_object(&mut self) -> Result<Vec<u8>> {
        let mut object = Vec::new();
        let (mut depth, mut in_string, mut escaped) = (0, false, false);
        loop {
            let block = self.text.fill()?;
            let end = block.iter().position(|byte| {
                match (byte, in_string) {
                    _ if escaped => escaped = false,
                    (b'\\', true) => escaped = true,
                    (b'"', _) => in_string = !in_string,
                    (b'{' | b'[', false) => depth += 1,
                    (b'}' | b']', false) => depth -= 1,
                    _ => {}
                }
                depth == 0 || depth > NESTING
            });
            let length = end.map_or(block.len(), |end| end + 1);
            object.extend(&block[..length]);
            self.text.consume(length);
            let (origin, line) = (self.text.origin(), self.text.line_number());
            match depth {
                0 => return Ok(object),
                _ if depth > NESTING => {
                    return Err(origin.too_large(line, "levels of nesting", NESTING));
                }
                _ if length == 0 => return Err(origin.malformed(line, "the file is cut short")),
                _ if object.len() > RECORD_BYTES => {
                    return Err(origin.too_large(line, "bytes in a graph", RECORD_BYTES));
                }
                _ => {}
            }
        }
    }
}

/// Python writes `NaN` and `Infinity`, which JSON lacks. The first means a missing value.
fn without_python_floats(source: Cow<'_, str>) -> Cow<'_, str> {
    if !source.contains("NaN") && !source.contains("Infinity") {
        return source;
    }
    let mut in_string = false;
    let mend = |part: &str| {
        let was_in_string = in_string;
        let backslashes = part.bytes().rev().skip(1).take_while(|&byte| byte == b'\\');
        in_string = !in_string || backslashes.count() % 2 == 1;
        if was_in_string {
            return part.to_owned();
        }
        let part = part.replace("NaN", "null").replace("-Infinity", "\"-inf\"");
        part.replace("Infinity", "\"inf\"")
    };
    source.split_inclusive('"').map(mend).collect()
}

struct Graph<'a> {
    draft: Draft,
    options: &'a ReadOptions,
    source: &'a str,
    line_ends: Vec<usize>,
    first_line: usize,
}

impl<'a> Graph<'a> {
    fn read(&mut self, object: &Object<'a>) -> Result<()> {
        // NetworkX called the edges `links` before version 3.4.
        let edges = match (object.get("edges"), object.get("links")) {
            (Some(edges), None) | (None, Some(edges)) => Some(edges),
            _ => None,
        };
        let (Some(nodes), Some(edges)) = (object.get("nodes"), edges) else {
            self.draft.fail(
                self.first_line,
                "a node-link graph needs `nodes`, and either `edges` or `links`",
            );
            return Ok(());
        };
        if let Some(directed) = object.get("directed") {
            match directed.get().parse() {
                Ok(directed) => self.draft.directed = directed,
                Err(_) => self.expected("true or false", directed),
            }
        }
        let described = object.get("graph").or(object.get("attrs"));
        if let Some(Ok(graph)) = described.map(|graph| serde_json::from_str(graph.get())) {
            self.draft.describe(attributes(graph));
        }
        // NetworkX takes a graph for a multigraph unless it says otherwise, but D3 never says.
        let multigraph = object.get("multigraph").map(|flag| flag.get() == "true");
        self.draft.multigraph = multigraph == Some(true);
        // rustworkx keeps the attributes in `data`, where NetworkX would have one of that name.
        let is_nested = object.contains_key("attrs") || !object.contains_key("graph");
        let incidental = if multigraph == Some(false) {
            "id"
        } else {
            "id key"
        };
        self.draft.set_incidental(Side::Edge, incidental);
        let mut has_ids = true;
        for (position, node) in self.list(nodes).into_iter().enumerate() {
            let mut fields = self.fields(node, is_nested, Side::Vertex);
            // D3 gives nodes no id, and its links hold positions.
            let id = fields.remove("id");
            has_ids &= id.is_some();
            let id = id.map_or_else(|| Some(position.to_string().into()), label);
            self.draft.add_vertex(
                self.draft.vertex_count(),
                id,
                attributes(fields),
                self.line(node),
            )?;
        }
        for edge in self.list(edges) {
            let mut fields = self.fields(edge, is_nested, Side::Edge);
            let ends = ["source", "target"].map(|end| fields.remove(end));
            // A string names a node by some other field, even if it looks like a position.
            if let Some(name) = ends.iter().flatten().find(|end| end.get().starts_with('"'))
                && !has_ids
            {
                self.expected("a position, and not every node has an `id`", name);
            }
            let ends = ends.map(|end| end.and_then(label));
            self.draft
                .add_edge(ends, None, attributes(fields), self.line(edge))?;
        }
        Ok(())
    }

    fn list(&mut self, value: &'a RawValue) -> Vec<&'a RawValue> {
        serde_json::from_str(value.get())
            .inspect_err(|_| self.expected("an array", value))
            .unwrap_or_default()
    }

    fn object(&mut self, value: &'a RawValue) -> Object<'a> {
        serde_json::from_str(value.get())
            .inspect_err(|_| self.expected("an object", value))
            .unwrap_or_default()
    }

    /// The fields of a node or an edge, with those of its `data` unless that itself is the label.
    fn fields(&mut self, value: &'a RawValue, is_nested: bool, side: Side) -> Object<'a> {
        let mut fields = self.object(value);
        if is_nested
            && self.options.attribute(side) != Some("data")
            && let Some(data) = fields.get("data")
            && let Ok(mut nested) = serde_json::from_str::<Object<'a>>(data.get())
        {
            fields.remove("data");
            nested.append(&mut fields);
            return nested;
        }
        fields
    }

    fn expected(&mut self, what: &str, value: &RawValue) {
        self.draft.fail(
            self.line(value),
            format!("{} is not {what}", quote(value.get())),
        );
    }

    fn line(&self, value: &RawValue) -> usize {
        let offset = value.get().as_ptr().addr() - self.source.as_ptr().addr();
        self.first_line + self.line_ends.partition_point(|&end| end < offset)
    }
}

fn attributes(fields: Object<'_>) -> Attributes {
    fields
        .into_iter()
        .filter_map(|(name, value)| Some((name.into(), label(value)?)))
        .collect()
}

/// A value as text. An array or an object is written compactly, and null is no value.
fn label(value: &RawValue) -> Option<Label> {
    use serde_json::Value;
    match serde_json::from_str(value.get()) {
        Ok(Value::Null) => None,
        Ok(Value::String(text)) => Some(text.trim().into()),
        Ok(Value::Number(_)) | Err(_) => number(value.get()),
        Ok(other) => Some(other.to_string().into()),
    }
}
