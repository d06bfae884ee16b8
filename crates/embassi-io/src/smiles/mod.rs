//! The reader of SMILES, one a line or in a column of a table.

mod extension;
mod layout;
mod pairs;
mod sample;
mod syntax;

use std::sync::Arc;

use self::extension::{split_cell, split_rest};
use self::layout::Layout;
pub use self::pairs::{PairRow, PairTable};
use self::sample::{Sample, are_rows};
use crate::context::{Context, Topic};
use crate::delimited::Delimiter;
use crate::error::{Origin, WHOLE_FILE, quote};
use crate::input::Text;
use crate::molecule::{Batches, Notation, Splitter, Workspace};
use crate::rows::{Evidence, Rows};
use crate::source::Source;
use crate::{Error, ReadOptions, Record, Result};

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
        let (extension, name) = split_rest(cells.rest());
        let record = molecule(&smiles, extension, self, &mut Workspace::default());
        let record = record.map_err(|cause| Origin::new("").invalid(WHOLE_FILE, cause))?;
        Ok(record.with_name(name))
    }
}

pub fn evidence(sample: &str) -> Evidence {
    Sample::best(sample).evidence()
}

pub fn open(mut text: Text) -> Result<impl Source> {
    let (origin, context) = (text.origin().clone(), text.context().clone());
    let layout = Layout::new(&Sample::best(text.sample()), &origin, &context)?;
    let threads = context.options.threads;
    let rows = Rows::new(text, layout.delimiter, are_rows);
    let table = Table {
        layout,
        origin,
        context,
    };
    Ok(Batches::new(Records(rows, table.clone()), table, threads))
}

struct Records(Rows<Text>, Table);

impl Splitter for Records {
    fn next_text(&mut self, out: &mut String) -> Result<Option<usize>> {
        let Self(
            rows,
            Table {
                layout,
                origin,
                context,
            },
        ) = self;
        let is_record = |line: &str, number| number >= layout.first_line && layout.is_record(line);
        let span = rows.next(out, is_record)?;
        span.map(|span| span.check(origin, context).map(|()| span.first))
            .transpose()
    }
}

#[derive(Clone)]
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
            ref wanted,
            ..
        } = self.layout;
        if self.layout.is_shifted(row, &mut workspace.molecule) {
            let cause =
                "the row has more cells than the others; quote a cell that holds the delimiter";
            return Err(self.origin.invalid(line, cause));
        }
        let mut cells = delimiter.cells(row);
        let found = cells.nth(smiles).unwrap_or_default();
        let (text, extension, rest) = if delimiter == Delimiter::Space {
            let (extension, rest) = split_rest(cells.rest());
            (&*found, extension, rest)
        } else {
            let (text, extension) = split_cell(&found);
            (text, extension, cells.rest())
        };
        let mut record = molecule(text, extension, &self.context.options, workspace)
            .map_err(|cause| self.origin.invalid(line, cause))?;
        if let Some(doubt) = workspace.molecule.doubt() {
            self.context
                .warn_of_earliest(Topic::Alias, self.origin.warning(line, doubt));
        }

        let cell = |column: usize| {
            let Some(between) = column.checked_sub(smiles + 1) else {
                return delimiter.cells(row).nth(column).unwrap_or_default();
            };
            let mut later = delimiter.cells(rest);
            if name_is_rest && name == Some(column) {
                later.by_ref().take(between).for_each(drop);
                return Delimiter::Char('\t')
                    .cells(later.rest().trim_start())
                    .next()
                    .unwrap_or_default();
            }
            later.nth(between).unwrap_or_default()
        };
        if let Some(column) = name {
            record = record.with_name(&cell(column));
        }
        if let Some(column) = class {
            record = record.with_class(&cell(column));
        }
        if wanted.is_empty() {
            return Ok(record);
        }
        let value = |column: usize| match extension {
            _ if column != smiles => cell(column).into(),
            "" => text.into(),
            _ => format!("{text} |{extension}|"),
        };
        Ok(record.with_values(wanted.iter().map(|column| column.map(value))))
    }
}

fn molecule(
    smiles: &str,
    extension: &str,
    options: &ReadOptions,
    workspace: &mut Workspace,
) -> Result<Record, String> {
    if smiles.is_empty() {
        return Err("the SMILES is missing".into());
    }
    let mut parsed = syntax::parse(smiles, &mut workspace.molecule);
    if !extension.is_empty() {
        parsed = parsed.and_then(|()| extension::apply(extension, &mut workspace.molecule));
    }
    let graph = parsed.and_then(|()| workspace.graph(options));
    graph.map(Record::new).map_err(|cause| {
        let cause = if smiles.starts_with("InChI=") {
            "it is an InChI; convert it first"
        } else {
            &cause
        };
        format!("invalid SMILES {}: {cause}", quote(smiles))
    })
}
