//! The reader of SMILES, one a line or in a column of a table.

mod layout;
mod sample;
mod syntax;

use std::sync::Arc;

use self::layout::Layout;
use self::sample::Sample;
use crate::context::Context;
use crate::delimited::Delimiter;
use crate::error::{Origin, WHOLE_FILE, quote};
use crate::input::Text;
use crate::molecule::{Batches, Notation, Splitter, Workspace};
use crate::reader::Source;
use crate::{Error, ReadOptions, Record, Result};

/// A quoted cell that runs on for longer has lost its closing quote.
const MOST_LINES_IN_A_ROW: usize = 1000;

impl ReadOptions {
    /// The molecule that a SMILES spells. Any text after a space is its name.
    ///
    /// ```
    /// use embassi_io::ReadOptions;
    ///
    /// let phenol = ReadOptions::new().parse_smiles("OC1=CC=CC=C1 phenol")?;
    /// let bonds = phenol.graph().edges().iter();
    /// assert_eq!(bonds.filter(|bond| bond.label == "ar").count(), 6);
    /// assert_eq!(phenol.name(), "phenol");
    /// # Ok::<(), embassi_io::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the SMILES is not valid.
    pub fn parse_smiles(&self, text: &str) -> Result<Record, Error> {
        let mut cells = Delimiter::Space.cells(text);
        let smiles = cells.next().unwrap_or_default();
        let record = molecule(&smiles, self, &mut Workspace::default());
        let record = record.map_err(|cause| Origin::new("").invalid(WHOLE_FILE, cause))?;
        Ok(record.with_name(skip_extension(cells.rest())))
    }
}

pub fn is_smiles(text: &mut Text) -> bool {
    let sample = text.sample();
    // Markup of another kind may well have words that are valid SMILES.
    !sample.trim_start().starts_with(['<', '{']) && Sample::best(sample).is_smiles()
}

pub fn open(mut text: Text) -> Result<Box<dyn Source>> {
    let (origin, context) = (text.origin().clone(), text.context().clone());
    let layout = Layout::new(&Sample::best(text.sample()), &origin, &context)?;
    let threads = context.options.threads;
    let rows = Rows {
        text,
        layout: layout.clone(),
    };
    Ok(Box::new(Batches::new(
        rows,
        Table {
            layout,
            origin,
            context,
        },
        threads,
    )))
}

struct Rows {
    text: Text,
    layout: Layout,
}

impl Splitter for Rows {
    fn next_text(&mut self, out: &mut String) -> Result<Option<usize>> {
        let start = out.len();
        let first = loop {
            let Some(line) = self.text.next_line()? else {
                return Ok(None);
            };
            if line.number >= self.layout.first_line && self.layout.is_record(line.text) {
                out.push_str(line.text);
                break line.number;
            }
        };
        let mut open = self.layout.delimiter.leaves_quote_open(&out[start..]);
        while open {
            let line = self.text.next_line()?;
            let line = line.filter(|line| line.number < first + MOST_LINES_IN_A_ROW);
            let keeps_open = line.and_then(|line| {
                out.extend([" ", line.text]);
                self.layout.delimiter.keeps_quote_open(line.text)
            });
            let never_closed = || {
                self.text
                    .origin()
                    .malformed(first, "a quote is never closed")
            };
            open = keeps_open.ok_or_else(never_closed)?;
        }
        Ok(Some(first))
    }
}

struct Table {
    layout: Layout,
    origin: Origin,
    context: Arc<Context>,
}

impl Notation for Table {
    fn parse(&self, row: &str, line: usize, workspace: &mut Workspace) -> Result<Record> {
        let Layout {
            delimiter,
            smiles,
            name,
            class,
            name_is_rest,
            ..
        } = self.layout;
        let cell = |column: usize| delimiter.cells(row).nth(column).unwrap_or_default();
        if self.layout.is_shifted(row, &mut workspace.molecule) {
            let cause =
                "the row has more cells than the others; quote a cell that holds the delimiter";
            return Err(self.origin.invalid(line, cause));
        }
        let mut cells = delimiter.cells(row);
        let found = cells.nth(smiles).unwrap_or_default();
        let text = if delimiter == Delimiter::Space {
            &found
        } else {
            without_extension(&found)
        };
        let mut record = molecule(text, &self.context.options, workspace)
            .map_err(|cause| self.origin.invalid(line, cause))?;
        match name {
            Some(column) if name_is_rest => {
                cells.by_ref().take(column - smiles - 1).for_each(drop);
                let rest = skip_extension(cells.rest()).trim_start();
                let name = Delimiter::Char('\t').cells(rest).next();
                record = record.with_name(&name.unwrap_or_default());
            }
            Some(column) => record = record.with_name(&cell(column)),
            None => {}
        }
        Ok(match class {
            Some(column) => record.with_class(&cell(column)),
            None => record,
        })
    }
}

fn molecule(
    smiles: &str,
    options: &ReadOptions,
    workspace: &mut Workspace,
) -> Result<Record, String> {
    if smiles.is_empty() {
        return Err("the SMILES is missing".into());
    }
    syntax::parse(smiles, &mut workspace.molecule)
        .and_then(|()| workspace.graph(options))
        .map(Record::new)
        .map_err(|cause| format!("invalid SMILES {}: {cause}", quote(smiles)))
}

/// A cell without the `|...|` that CXSMILES appends.
fn without_extension(cell: &str) -> &str {
    let split = cell
        .strip_suffix('|')
        .and_then(|cell| cell.split_once(" |"));
    split.map_or(cell, |(smiles, _)| smiles)
}

/// What follows the `|...|` that a text may begin with.
fn skip_extension(text: &str) -> &str {
    let extension = text
        .trim_start()
        .strip_prefix('|')
        .and_then(|rest| rest.split_once('|'));
    extension.map_or(text, |(_, rest)| rest)
}
