//! The reader of gSpan text.

use crate::assemble::{Assembler, Shape};
use crate::context::Topic;
use crate::error::quote;
use crate::input::{Line, Text};
use crate::side::Side;
use crate::source::Source;
use crate::{Error, ErrorKind, Label, Record, Result};

pub struct Gspan {
    text: Text,
    body: Body,
    /// The name on the `t` line of the graph being read. `None` outside a graph.
    name: Option<String>,
    /// The first fault of that graph, whose other lines are passed over.
    fault: Option<Error>,
    begun: bool,
    /// The first line that was passed over before any graph began.
    title: Option<usize>,
}

/// The `v` and `e` lines of a graph.
struct Body {
    assembler: Assembler,
    /// Whether the last vertex and the last edge had a label.
    labelled: [bool; 2],
}

impl Gspan {
    pub fn new(text: Text) -> Self {
        Self {
            body: Body {
                assembler: Assembler::new(text.origin(), text.context()),
                labelled: [false; 2],
            },
            text,
            name: None,
            fault: None,
            begun: false,
            title: None,
        }
    }

    /// Ends the current graph, if there is one, and begins the next.
    fn turn(&mut self, next: Option<String>) -> Result<Option<Record>> {
        let shape = Shape::simple(self.text.context().options.directed);
        let record = match (std::mem::replace(&mut self.name, next), self.fault.take()) {
            (_, Some(fault)) => Err(fault),
            (Some(name), None) => {
                (self.body.assembler.finish(shape)).map(|record| Some(record.with_name(&name)))
            }
            (None, None) => Ok(None),
        };
        self.body.assembler.clear();
        record
    }
}

impl Source for Gspan {
    fn next_record(&mut self) -> Result<Option<Record>> {
        loop {
            let Some(line) = self.text.next_line()? else {
                if let Some(line) = self.title.filter(|_| !self.begun) {
                    return Err(self
                        .text
                        .origin()
                        .malformed(line, "there is no `t` line, so this is not gSpan text"));
                }
                return self.turn(None);
            };
            let origin = self.body.assembler.origin();
            let (kind, rest) = first_word(line.text);
            let outcome = match kind {
                "t" if line.unterminated && matches!(rest.trim(), "" | "#" | "# -") => {
                    return Err(origin.malformed(line.number, "the file is cut short"));
                }
                "t" | "t#" => {
                    self.begun = true;
                    let next = header_name(rest);
                    match self.turn(next)? {
                        Some(record) => return Ok(Some(record)),
                        None => continue,
                    }
                }
                _ if self.fault.is_some() => continue,
                "v" | "e" => {
                    if !std::mem::replace(&mut self.begun, true) {
                        self.name = Some(String::new());
                    }
                    match self.name {
                        None => Err(origin.invalid(line.number, "a `t` line must follow `t # -1`")),
                        Some(_) if kind == "v" => self.body.add(Side::Vertex, rest, line),
                        Some(_) => self.body.add(Side::Edge, rest, line),
                    }
                }
                // Miners list a pattern's occurrences and support, draw rules, and report their times.
                "" | "x" | "x:" | "where:" | "Support:" | "Read:" | "Mine:" | "Total:" => continue,
                _ if rest.trim().is_empty() && kind.bytes().all(|byte| byte == b'-') => continue,
                _ if kind.starts_with(['#', '%']) || kind.starts_with("//") => continue,
                _ if !self.begun => {
                    self.title.get_or_insert(line.number);
                    let text = format!("{} was taken for a title", quote(line.text));
                    let warning = origin.warning(line.number, text);
                    self.text.context().warn(Topic::Title, || warning);
                    continue;
                }
                _ => {
                    let cause = format!("{} is not a `t`, `v` or `e` line", quote(line.text));
                    Err(origin.invalid(line.number, cause))
                }
            };
            match outcome {
                Err(fault) if fault.kind() == ErrorKind::InvalidRecord => self.fault = Some(fault),
                outcome => outcome?,
            }
        }
    }
}

impl Body {
    fn add(&mut self, side: Side, mut rest: &str, line: Line<'_>) -> Result<()> {
        let invalid = |cause: &str| {
            let cause = format!("{} {cause}", quote(line.text.trim()));
            self.assembler.origin().invalid(line.number, cause)
        };
        let mut next = || next_field(&mut rest).map_err(invalid);
        let first = next()?;
        let second = if side == Side::Edge {
            next()?
        } else {
            first.clone()
        };
        let label = next()?;
        if next()?.is_some() {
            return Err(invalid(
                "has too many fields; put a label with spaces in double quotes",
            ));
        }
        let lost_label = label.is_none() && self.labelled[side as usize];
        if line.unterminated && (second.is_none() || lost_label) {
            return Err(invalid("is incomplete: the file is cut short"));
        }
        let (Some(first), Some(second)) = (first, second) else {
            return Err(invalid("lacks a vertex id"));
        };
        self.labelled[side as usize] = label.is_some();
        let label = label.unwrap_or_default();
        match side {
            Side::Vertex => self.assembler.add_vertex(first, label, line.number),
            Side::Edge => self.assembler.add_edge([first, second], label, line.number),
        }
    }
}

/// The name on a `t` line, or `None` for the closing `t # -1`.
fn header_name(rest: &str) -> Option<String> {
    let rest = rest.trim();
    let name = rest.strip_prefix('#').unwrap_or(rest).trim_start();
    if name == "-1" {
        return None;
    }
    let mut after = name;
    if name.starts_with('"')
        && let Ok(Some(quoted)) = next_field(&mut after)
        && after.is_empty()
    {
        return Some(quoted.into());
    }
    // The gSpan miner appends a pattern's support.
    let words: Vec<&str> = name.split_whitespace().take(4).collect();
    match words[..] {
        [name, "*", support] if support.parse::<u64>().is_ok() => Some(name.into()),
        _ => Some(name.into()),
    }
}

#[inline]
fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    text.split_at(text.find(char::is_whitespace).unwrap_or(text.len()))
}

/// Takes a word, or a text in double quotes with backslash escapes.
#[inline]
fn next_field(rest: &mut &str) -> Result<Option<Label>, &'static str> {
    let (word, after) = first_word(rest);
    if word.as_bytes().first() != Some(&b'"') {
        *rest = after;
        return Ok((!word.is_empty()).then(|| word.into()));
    }
    let mut chars = rest.trim_start()[1..].chars();
    let mut field = String::new();
    while let Some(c) = chars.next() {
        field.push(match c {
            '"' => {
                *rest = chars.as_str();
                return Ok(Some(field.into()));
            }
            '\\' => unescape(&mut chars).ok_or("has an unknown backslash escape")?,
            c => c,
        });
    }
    Err("has an unclosed quote")
}

fn unescape(chars: &mut std::str::Chars<'_>) -> Option<char> {
    match chars.next()? {
        'u' => {
            let (digits, rest) = chars.as_str().strip_prefix('{')?.split_once('}')?;
            *chars = rest.chars();
            char::from_u32(u32::from_str_radix(digits, 16).ok()?)
        }
        c @ ('"' | '\\') => Some(c),
        _ => None,
    }
}
