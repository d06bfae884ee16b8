//! The writer of GraphML.

use std::io::{self, Write};

use hashbrown::HashSet;

use crate::Record;
use crate::error::{is_unprintable, quote};

pub const HEADER: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
  <key id="name" for="graph" attr.name="name" attr.type="string"/>
  <key id="class" for="graph" attr.name="class" attr.type="string"/>
  <key id="v" for="node" attr.name="label" attr.type="string"/>
  <key id="e" for="edge" attr.name="label" attr.type="string"/>
"#;
pub const FOOTER: &str = "</graphml>\n";

/// Node ids carry the graph's `number`, because they must be unique in the whole document.
pub fn write(out: &mut impl Write, record: &Record, number: usize) -> io::Result<()> {
    let graph = record.graph();
    let direction = if graph.is_directed() {
        "directed"
    } else {
        "undirected"
    };
    writeln!(out, r#"  <graph id="g{number}" edgedefault="{direction}">"#)?;
    // GraphML has no word for it, and a description is harmless to other readers.
    if has_parallel_edges(record) {
        writeln!(out, "    <desc>multigraph</desc>")?;
    }
    writeln!(out, "    {}", data("name", &record.name())?)?;
    if let Some(class) = record.class() {
        writeln!(out, "    {}", data("class", class)?)?;
    }
    for (id, label) in graph.vertex_labels().iter().enumerate() {
        writeln!(
            out,
            r#"    <node id="g{number}n{id}">{}</node>"#,
            data("v", label)?
        )?;
    }
    for edge in graph.edges() {
        let (from, to, label) = (edge.from, edge.to, data("e", &edge.label)?);
        writeln!(
            out,
            r#"    <edge source="g{number}n{from}" target="g{number}n{to}">{label}</edge>"#
        )?;
    }
    writeln!(out, "  </graph>")
}

fn has_parallel_edges(record: &Record) -> bool {
    let (graph, mut seen) = (record.graph(), HashSet::new());
    graph.edges().iter().any(|edge| {
        let is_reversed = !graph.is_directed() && edge.to < edge.from;
        !seen.insert(if is_reversed {
            (edge.to, edge.from)
        } else {
            (edge.from, edge.to)
        })
    })
}

fn data(key: &str, text: &str) -> io::Result<String> {
    let mut element = format!(r#"<data key="{key}">"#);
    for c in text.chars() {
        match c {
            '&' => element += "&amp;",
            '<' => element += "&lt;",
            '>' => element += "&gt;",
            '\0'..' ' | '\u{FFFE}' | '\u{FFFF}' if !matches!(c, '\t' | '\n' | '\r') => {
                let text = quote(&text.escape_debug().to_string());
                let cause = format!("XML cannot hold the control character in {text}");
                return Err(io::Error::new(io::ErrorKind::InvalidData, cause));
            }
            c if is_unprintable(c) || c == '\u{FEFF}' => {
                element.extend(["&#", &u32::from(c).to_string(), ";"]);
            }
            c => element.push(c),
        }
    }
    Ok(element + "</data>")
}
