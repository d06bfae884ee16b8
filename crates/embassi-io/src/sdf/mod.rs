//! The reader of SDF and molfiles.

mod header;
mod items;
mod lines;
mod table;
mod v2000;
mod v3000;

use std::sync::Arc;

use self::header::header;
use self::items::Item;
use self::lines::{Lines, is_end};
use self::table::Table;
use crate::context::{Context, Topic};
use crate::error::{Origin, WHOLE_FILE, quote};
use crate::input::Text;
use crate::limits::RECORD_BYTES;
use crate::molecule::headings::{CLASS_TITLES, doubt_names};
use crate::molecule::{Batches, Notation, Splitter, Workspace};
use crate::source::Source;
use crate::{Record, Result};

pub fn open(mut text: Text) -> impl Source {
    let (origin, context) = (text.origin().clone(), text.context().clone());
    if context.options.name_column.is_none()
        && let Some(doubt) = doubt_titles(text.sample())
    {
        context.warn(Topic::Names, || origin.warning(WHOLE_FILE, doubt));
    }
    let threads = context.options.threads;
    Batches::new(Records(text), Molfile { origin, context }, threads)
}

/// A warning, if the first records have poor titles and a data item that would name them.
fn doubt_titles(sample: &str) -> Option<String> {
    let whole = sample
        .rsplit_once("$$$$")
        .map_or(sample, |(whole, _)| whole);
    let records = whole.split("$$$$").map(|record| {
        record
            .strip_prefix('\n')
            .filter(|_| record.as_ptr() != whole.as_ptr())
            .unwrap_or(record)
    });
    let (names, tails): (Vec<&str>, Vec<Vec<&str>>) = records
        .map(|record| {
            (
                header(record).1,
                record
                    .lines()
                    .skip_while(|line| !is_end(line))
                    .skip(1)
                    .collect(),
            )
        })
        .unzip();
    let records: Vec<_> = tails
        .iter()
        .map(|tail| items::split(tail, 1).unwrap_or_default())
        .collect();
    let values = |title| {
        records
            .iter()
            .filter_map(|items| items::find(items, title)?.first_line())
            .collect()
    };
    doubt_names(
        &names,
        records
            .first()?
            .iter()
            .take(100)
            .map(|item| (item.title, values(item.title))),
    )
}

struct Records(Text);

impl Splitter for Records {
    fn next_text(&mut self, out: &mut String) -> Result<Option<usize>> {
        let (mut start, mut first) = (out.len(), self.0.line_number());
        while let Some(line) = self.0.next_line()? {
            if !line.text.trim_start().starts_with("$$$$") {
                out.extend([line.text, "\n"]);
                if out.len() - start > RECORD_BYTES {
                    return Err(self.0.origin().too_large(
                        first,
                        "bytes in a record",
                        RECORD_BYTES,
                    ));
                }
            } else if out[start..].trim_start().is_empty() {
                out.truncate(start);
                (start, first) = (out.len(), line.number + 1);
            } else {
                break;
            }
        }
        Ok((!out[start..].trim_start().is_empty()).then_some(first))
    }
}

struct Molfile {
    origin: Origin,
    context: Arc<Context>,
}

impl Notation for Molfile {
    fn parse(&self, text: &str, first: usize, workspace: &mut Workspace) -> Result<Record> {
        let (header, name) = header(text);
        let mut lines = Lines {
            rest: text.lines(),
            taken: header,
        };
        lines.rest.by_ref().take(header).for_each(drop);
        let is_double_spaced = lines
            .rest
            .clone()
            .nth(1)
            .is_some_and(|line| line.trim().is_empty());
        connection_table(&mut lines, Table::new(&mut workspace.molecule, text))
            .map_err(|cause| self.origin.invalid(first + lines.taken - 1, cause))?;
        let tail: Vec<&str> = lines.rest.collect();
        let items = items::split(&tail, 1 + usize::from(is_double_spaced)).map_err(|at| {
            let cause = "a second molecule ends here, with no `$$$$` line before it";
            self.origin.invalid(first + lines.taken + at, cause)
        })?;
        if workspace.molecule.atoms.is_empty() {
            return Err(self.origin.gap(first, "the molecule has no atoms"));
        }
        let graph = workspace.graph(&self.context.options);
        let graph = graph.map_err(|cause| self.origin.invalid(first, cause))?;
        if let Some(doubt) = workspace.molecule.doubt() {
            self.context
                .warn_of_earliest(Topic::Alias, self.origin.warning(first, doubt));
        }
        Ok(self.describe(Record::new(graph), name, &items))
    }
}

impl Molfile {
    fn describe(&self, record: Record, title: &str, items: &[Item<'_>]) -> Record {
        let options = &self.context.options;
        let value = |title: &str| items::find(items, title)?.first_line();
        let chosen = |title: &str| {
            let found = value(title);
            if found.is_none() {
                // No line is named: which record is parsed first depends on the threads.
                let text = || format!("some records lack the data item {}", quote(title));
                self.context.warn(Topic::MissingItem, || {
                    self.origin.warning(WHOLE_FILE, text())
                });
            }
            found
        };
        let name = options.name_column.as_deref().and_then(chosen);
        let class = match &options.class_column {
            Some(title) => chosen(title),
            None => CLASS_TITLES.into_iter().find_map(value),
        };
        let column = |title: &String| {
            let is_smiles = |item: &&Item<'_>| {
                title.eq_ignore_ascii_case("smiles") && item.title.to_lowercase().contains("smiles")
            };
            let found = items::find(items, title).or_else(|| items.iter().find(is_smiles));
            found.map(Item::text)
        };
        record
            .with_name(name.unwrap_or(title))
            .with_class(class.unwrap_or_default())
            .with_values(options.columns.iter().map(column))
    }
}

fn connection_table(lines: &mut Lines<'_>, mut table: Table<'_>) -> Result<(), String> {
    let counts = lines.next()?;
    if counts.trim_end().ends_with("V3000") {
        v3000::parse(lines, &mut table)?;
    } else {
        v2000::parse(counts, lines, &mut table)?;
    }
    table.finish();
    Ok(())
}
