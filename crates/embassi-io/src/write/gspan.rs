//! The writer of gSpan text.

use std::fmt::{self, Write as _};
use std::io::{self, Write};

use crate::Record;
use crate::error::is_unprintable;

pub fn write(out: &mut impl Write, record: &Record) -> io::Result<()> {
    let name = record.name();
    let needs_quotes = name == "-1" || name.contains('*') || has_special(&name);
    writeln!(
        out,
        "t # {}",
        Field {
            text: &name,
            needs_quotes
        }
    )?;
    for (id, label) in record.graph().vertex_labels().iter().enumerate() {
        writeln!(out, "v {id} {}", Field::label(label))?;
    }
    for edge in record.graph().edges() {
        writeln!(
            out,
            "e {} {} {}",
            edge.from,
            edge.to,
            Field::label(&edge.label)
        )?;
    }
    Ok(())
}

fn needs_escape(c: char) -> bool {
    is_unprintable(c) || c == '\u{FEFF}'
}

fn has_special(text: &str) -> bool {
    text.starts_with('"') || text.contains(needs_escape)
}

struct Field<'a> {
    text: &'a str,
    needs_quotes: bool,
}

impl<'a> Field<'a> {
    fn label(text: &'a str) -> Self {
        let needs_quotes =
            text.is_empty() || text.contains(char::is_whitespace) || has_special(text);
        Self { text, needs_quotes }
    }
}

impl fmt::Display for Field<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.needs_quotes {
            return f.write_str(self.text);
        }
        f.write_char('"')?;
        for c in self.text.chars() {
            match c {
                '"' | '\\' => write!(f, "\\{c}")?,
                c if needs_escape(c) => write!(f, "{}", c.escape_unicode())?,
                c => f.write_char(c)?,
            }
        }
        f.write_char('"')
    }
}
