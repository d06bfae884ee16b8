//! The reader of GML: keys, each followed by a number, a string or a list in square brackets.

use super::draft::Draft;
use super::item::{Attributes, boolean, take, value_of};
use crate::error::quote;
use crate::input::{Cursor, Text};
use crate::limits::{LINE_BYTES, NESTING};
use crate::number::number;
use crate::side::Side;
use crate::source::Source;
use crate::{Error, Label, Record, Result};

enum Token {
    Word(Label),
    String(Label),
    Open,
    Close,
}

/// A key of the current list.
struct Entry {
    key: Label,
    value: Value,
    line: usize,
}

enum Value {
    Plain(Label),
    /// Not-a-number.
    Missing,
    /// A list, which has been entered.
    List,
}

/// NetworkX writes a Python list as a repeated key, and puts this before a lone element.
const LIST_MARK: &str = "_networkx_list_start";

pub struct Gml {
    cursor: Cursor,
    depth: usize,
}

impl Source for Gml {
    fn next_record(&mut self) -> Result<Option<Record>> {
        // Between graphs there are only remarks, such as `Creator`.
        let (mut previous, starts_file) = (None, self.cursor.line() == 0);
        loop {
            match (self.token(false)?, previous.take()) {
                (None, Some(key)) if "graph".starts_with(Label::as_str(&key)) => {
                    return Err(self.cut_short());
                }
                (None, _) if starts_file => return Err(self.malformed("there is no `graph [`")),
                (None, _) => return Ok(None),
                (Some(Token::Open), Some(key)) if key == "graph" => return self.graph().map(Some),
                (Some(Token::Open), Some(key)) if starts_file && key != "node" && key != "edge" => {
                    self.depth = 1;
                    self.skip_list()?;
                }
                (Some(Token::Open | Token::Close), _) => {
                    return Err(self.malformed("a bracket outside any `graph [ ... ]`"));
                }
                (Some(Token::Word(word)), _) => previous = Some(word),
                (Some(Token::String(_)), _) => {}
            }
        }
    }
}

impl Gml {
    pub fn new(text: Text) -> Self {
        Self {
            cursor: Cursor::new(text),
            depth: 0,
        }
    }

    fn graph(&mut self) -> Result<Record> {
        self.depth = 1;
        let mut draft = Draft::new(self.cursor.text().origin(), self.cursor.text().context());
        let mut attributes = Attributes::new();
        while let Some(Entry { key, value, line }) = self.entry()? {
            match (key.as_str(), value) {
                ("node", Value::List) => {
                    let mut held = self.attributes(&mut draft)?;
                    // An isolated node needs no id. No edge can name this one.
                    let position = draft.vertex_count();
                    let id = take(&mut held, "id")
                        .unwrap_or_else(|| format!("(node {})", position + 1).into());
                    draft.add_vertex(position, Some(id), held, line)?;
                }
                ("edge", Value::List) => {
                    let mut held = self.attributes(&mut draft)?;
                    let ends = [take(&mut held, "source"), take(&mut held, "target")];
                    // Gephi states the direction of each edge, and not of the graph.
                    let directed = draft.flag("directed", take(&mut held, "directed"), line);
                    draft.add_edge(ends, directed, held, line)?;
                }
                ("graph", Value::List) => {
                    return Err(self.malformed("a graph begins inside another; is a `]` missing?"));
                }
                (_, Value::List) => self.skip_list()?,
                ("directed", Value::Plain(flag)) => match boolean(&flag) {
                    Some(directed) => draft.directed = directed,
                    None => draft.fail(line, format!("`directed` is {}, not 0 or 1", quote(&flag))),
                },
                ("node" | "edge", _) => {
                    draft.fail(line, format!("{} must be a list", quote(&key)));
                }
                (name, Value::Plain(value)) if self.is_wanted(name) => {
                    take(&mut attributes, &key);
                    attributes.push((key, value));
                }
                _ => {}
            }
        }
        draft.multigraph =
            value_of(&attributes, "multigraph").and_then(|flag| boolean(flag)) == Some(true);
        // These nest yEd's nodes and tell parallel edges apart, and say nothing about either.
        draft.set_incidental(Side::Vertex, "gid isGroup");
        draft.set_incidental(Side::Edge, if draft.multigraph { "id key" } else { "id" });
        draft.describe(attributes);
        draft.finish()
    }

    /// Whether an attribute of a graph is of any use.
    fn is_wanted(&self, name: &str) -> bool {
        let columns = &self.cursor.text().context().options.columns;
        matches!(name, "name" | "title" | "label" | "class" | "multigraph")
            || columns
                .iter()
                .any(|column| column.eq_ignore_ascii_case(name))
    }

    /// The plain values of a node or an edge. Those of a repeated key are joined by commas.
    fn attributes(&mut self, draft: &mut Draft) -> Result<Attributes> {
        let mut entries = Attributes::new();
        while let Some(Entry { key, value, line }) = self.entry()? {
            match value {
                // yEd and igraph write an empty string for a value that is missing.
                Value::Plain(value)
                    if !value.is_empty() && value != LIST_MARK && key != "comment" =>
                {
                    entries.push((key, value));
                }
                Value::Plain(_) | Value::Missing => {}
                Value::List => {
                    if matches!(key.as_str(), "node" | "edge" | "graph") {
                        let key = quote(&key);
                        let cause =
                            format!("{key} begins inside a node or an edge; is a `]` missing?");
                        draft.fail(line, cause);
                    }
                    self.skip_list()?;
                }
            }
        }
        entries.sort_by(|one, other| one.0.cmp(&other.0));
        let join = |run: &[(Label, Label)]| match run {
            [only] => only.clone(),
            _ => (
                run[0].0.clone(),
                run.iter()
                    .map(|(_, value)| value.as_str())
                    .collect::<Vec<_>>()
                    .join(",")
                    .into(),
            ),
        };
        Ok(entries
            .chunk_by(|one, other| one.0 == other.0)
            .map(join)
            .collect())
    }

    fn skip_list(&mut self) -> Result<()> {
        let depth = self.depth;
        while self.depth >= depth {
            self.entry()?;
        }
        Ok(())
    }

    /// The next entry of the current list, or `None` after its closing bracket.
    fn entry(&mut self) -> Result<Option<Entry>> {
        let key = match self.token(true)?.ok_or_else(|| self.cut_short())? {
            Token::Close => {
                self.depth -= 1;
                return Ok(None);
            }
            Token::Word(key) if key.starts_with(|c: char| c.is_alphabetic() || c == '_') => key,
            Token::Word(text) | Token::String(text) => {
                return Err(self.malformed(format!("{} stands where a key should", quote(&text))));
            }
            Token::Open => return Err(self.malformed("a list has no key")),
        };
        let line = self.cursor.line();
        let value = match self.token(true)?.ok_or_else(|| self.cut_short())? {
            Token::Word(word) => number(&word).map_or(Value::Missing, Value::Plain),
            Token::String(text) => Value::Plain(text),
            Token::Open if self.depth == NESTING => {
                return Err(self.cursor.text().origin().too_large(
                    line,
                    "levels of nesting",
                    NESTING,
                ));
            }
            Token::Open => {
                self.depth += 1;
                Value::List
            }
            Token::Close => return Err(self.malformed(format!("{} has no value", quote(&key)))),
        };
        Ok(Some(Entry { key, value, line }))
    }

    /// The next token. Outside a graph a string ends with its line, so that a stray quote in a
    /// title cannot swallow a graph.
    fn token(&mut self, in_graph: bool) -> Result<Option<Token>> {
        loop {
            let rest = self.cursor.trimmed();
            let (token, length) = match rest.chars().next() {
                None | Some('#') => {
                    if self.cursor.next_line()? {
                        continue;
                    }
                    return Ok(None);
                }
                Some('"') => return Ok(Some(Token::String(self.string(in_graph)?))),
                Some('[') => (Token::Open, 1),
                Some(']') => (Token::Close, 1),
                Some(_) => {
                    let end =
                        rest.find(|c: char| c.is_whitespace() || matches!(c, '[' | ']' | '"'));
                    let word = &rest[..end.unwrap_or(rest.len())];
                    (Token::Word(word.into()), word.len())
                }
            };
            self.cursor.advance(length);
            return Ok(Some(token));
        }
    }

    fn string(&mut self, spans_lines: bool) -> Result<Label> {
        let (mut text, first) = (String::new(), self.cursor.line());
        self.cursor.advance(1);
        loop {
            let rest = self.cursor.rest();
            let end = rest.find('"');
            text += &rest[..end.unwrap_or(rest.len())];
            if end.is_some() || !spans_lines {
                self.cursor.advance(end.map_or(rest.len(), |end| end + 1));
                return Ok(unescape(&text).trim().into());
            }
            text.truncate(text.trim_end().len());
            text.push('\n');
            if text.len() > LINE_BYTES || !self.cursor.next_line()? {
                return Err(self
                    .cursor
                    .text()
                    .origin()
                    .malformed(first, "a string is never closed"));
            }
        }
    }

    fn malformed(&self, cause: impl Into<String>) -> Error {
        self.cursor
            .text()
            .origin()
            .malformed(self.cursor.line(), cause)
    }

    fn cut_short(&self) -> Error {
        self.malformed("the file is cut short, or a `]` is missing")
    }
}

/// Expands character references and entities. Any other `&` stands for itself.
fn unescape(text: &str) -> String {
    let mut parts = text.split('&');
    let mut plain = String::from(parts.next().unwrap_or_default());
    for part in parts {
        let entity = part
            .split_once(';')
            .and_then(|(name, rest)| Some((character(name)?, rest)));
        let (first, rest) = entity.unwrap_or(('&', part));
        plain.push(first);
        plain += rest;
    }
    plain
}

/// The entities that GML defines for the characters of Latin-1, from U+00A0 on.
const LATIN_1: &str = "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg \
    macr deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 \
    iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute \
    Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml \
    Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml \
    igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute \
    ucirc uuml yacute thorn yuml";

fn character(entity: &str) -> Option<char> {
    let code = match (entity, entity.strip_prefix("#x"), entity.strip_prefix('#')) {
        ("amp", ..) => return Some('&'),
        ("quot", ..) => return Some('"'),
        ("apos", ..) => return Some('\''),
        ("lt", ..) => return Some('<'),
        ("gt", ..) => return Some('>'),
        (_, Some(digits), _) => u32::from_str_radix(digits, 16).ok()?,
        (_, _, Some(digits)) => digits.parse().ok()?,
        _ => 0xA0 + LATIN_1.split(' ').position(|name| name == entity)? as u32,
    };
    char::from_u32(code)
}
