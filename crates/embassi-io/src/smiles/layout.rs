//! Works out where a table's records begin, and which column is which.

use super::sample::{
    Row, Sample, count_atoms, has_content, is_numbered_row, is_usual_heading, mentions_smiles,
};
use crate::context::{Context, Topic};
use crate::delimited::Delimiter;
use crate::error::{Origin, quote, quote_all};
use crate::molecule::Molecule;
use crate::molecule::headings::{CLASS_TITLES, doubt_names, name_rank};
use crate::{ErrorKind, ReadOptions, Result};

/// How far down the first record is looked for.
const TITLE_ROWS: usize = 20;

#[derive(Clone, Debug)]
pub struct Layout {
    pub delimiter: Delimiter,
    pub smiles: usize,
    pub name: Option<usize>,
    pub class: Option<usize>,
    /// Where each of the columns that the user wants is, if the table has it.
    pub wanted: Vec<Option<usize>>,
    /// The name is the last column of a table split at spaces, so it may hold spaces itself.
    pub name_is_rest: bool,
    width: Width,
    /// Joined files repeat their header.
    header: Option<String>,
    /// The line at which the records begin.
    pub first_line: usize,
}

/// How many cells a row has. A surplus one could push a piece of a name, such as the `N` of
/// `N,N,N-trimethyl`, into another column.
#[derive(Clone, Copy, Debug)]
enum Width {
    Any,
    /// What the header allows.
    Most(usize),
    /// What most rows have, in a table that may be ragged.
    Usual(usize),
}

impl Layout {
    pub fn new(sample: &Sample, origin: &Origin, context: &Context) -> Result<Self> {
        let options = &context.options;
        let header_at = find_header(sample, options);
        let first = header_at.map_or_else(|| count_titles(sample), |at| at + 1);
        let (above, records) = sample.rows.split_at(first);
        let header = header_at.map(|at| &sample.rows[at]);
        let is_doubtful = |row: &&Row| header.is_none() || row.atoms(sample.column()) > 0;
        if let Some(row) = above.iter().find(is_doubtful) {
            let text = format!("{} was taken for a title", quote(&row.text));
            context.warn(Topic::Title, || origin.warning(row.line, text));
        }

        let line = header.or(records.first()).map_or(1, |row| row.line);
        let fail = |cause| origin.error(ErrorKind::AmbiguousColumn, line, cause);
        let chosen = |title: &Option<String>| {
            let Some(title) = title else { return Ok(None) };
            match (find_column(header, title), header) {
                (Ok(column), _) if column < sample.scores.len() => Ok(Some(column)),
                (Err(cause), Some(_)) => Err(fail(cause)),
                // The option may be meant for another file, and this one be a plain list.
                _ => {
                    let text = format!(
                        "there is no column {}, so the usual one is read",
                        quote(title)
                    );
                    context.warn(Topic::MissingItem, || origin.warning(line, text));
                    Ok(None)
                }
            }
        };
        let smiles = match chosen(&options.smiles_column)? {
            Some(column) => column,
            None => smiles_column(sample, header, records).map_err(fail)?,
        };
        let class = chosen(&options.class_column)?.or_else(|| {
            CLASS_TITLES
                .iter()
                .find_map(|title| find_column(header, title).ok())
        });
        let name = chosen(&options.name_column)?.or_else(|| match header {
            Some(header) => name_column(header, smiles),
            None => Some(usize::from(smiles == 0)),
        });
        if let Some(doubt) = header
            .filter(|_| options.name_column.is_none())
            .and_then(|header| doubt_name_column(header, records, name?, smiles))
        {
            context.warn(Topic::Names, || origin.warning(line, doubt));
        }
        let wanted = |title: &String| match find_column(header, title) {
            _ if title.eq_ignore_ascii_case("smiles") => Some(smiles),
            Ok(column) => Some(column).filter(|&column| column < sample.scores.len()),
            // Every record has these of its own.
            Err(_) if matches!(title.as_str(), "position" | "name" | "class") => None,
            Err(cause) => {
                context.warn(Topic::MissingColumn, || origin.warning(line, cause));
                None
            }
        };
        let last = header.map_or(class.unwrap_or(0).max(1), |header| {
            header.cells.len().saturating_sub(1)
        });
        let spaced = sample.delimiter == Delimiter::Space;
        let name_is_rest = spaced && name == Some(last) && smiles < last;
        let mut widths: Vec<usize> = records.iter().map(|row| row.cells.len()).collect();
        widths.sort_unstable();
        let width = match (header, &widths[..]) {
            (Some(header), [narrowest, ..])
                if !spaced && name.max(class).max(Some(smiles)) > Some(0) =>
            {
                Width::Most(header.cells.len().max(*narrowest))
            }
            (_, [_, ..]) if smiles > 0 => Width::Usual(widths[(widths.len() - 1) / 2]),
            _ => Width::Any,
        };
        Ok(Self {
            width,
            delimiter: sample.delimiter,
            smiles,
            name,
            class,
            wanted: options.columns.iter().map(wanted).collect(),
            name_is_rest,
            header: header.map(|header| header.text.trim().into()),
            first_line: above.last().map_or(1, |row| row.last_line + 1),
        })
    }

    /// Whether a line below the header holds a record.
    pub fn is_record(&self, line: &str) -> bool {
        if has_content(line) {
            return self.header.as_deref() != Some(line.trim());
        }
        is_numbered_row(line, self.delimiter, &[self.smiles])
    }

    /// Whether a delimiter inside a cell seems to have moved the later cells of a row.
    #[inline]
    pub fn is_shifted(&self, row: &str, scratch: &mut Molecule) -> bool {
        let cells_from = |column| self.delimiter.cells(row).skip(column);
        let is_wider = |width| cells_from(width).any(|cell| !cell.is_empty());
        match self.width {
            Width::Most(width) => is_wider(width),
            Width::Usual(width) if is_wider(width) => {
                let mut sizes = cells_from(self.smiles).map(|cell| count_atoms(&cell, scratch));
                let in_place = sizes.next();
                sizes.max() > in_place
            }
            Width::Usual(_) | Width::Any => false,
        }
    }
}

/// The rows above the first valid SMILES, and the row that has it.
fn split_at_first_smiles(sample: &Sample) -> (&[Row], Option<&Row>) {
    let (rows, column) = (
        &sample.rows[..sample.rows.len().min(TITLE_ROWS)],
        sample.column(),
    );
    let first = rows.iter().position(|row| row.atoms(column) > 0);
    (
        &rows[..first.unwrap_or(rows.len())],
        first.map(|at| &rows[at]),
    )
}

/// A header needs evidence, because a bad first record must not pass for one.
fn find_header(sample: &Sample, options: &ReadOptions) -> Option<usize> {
    let column = sample.column();
    let (above, record) = split_at_first_smiles(sample);
    let spaced = sample.delimiter == Delimiter::Space;
    let names_smiles = |row: &Row| {
        let heading = row.cell(column);
        let fits = record.is_none_or(|record| row.cells.len() <= record.cells.len());
        is_usual_heading(heading) && (!spaced || fits || name_column(row, column) == Some(1))
            || mentions_smiles(heading) && !spaced && row.cells.len() > 1
    };
    let is_number = |cell: &str| cell.replace(',', ".").parse::<f64>().is_ok();
    let chosen = [
        &options.smiles_column,
        &options.name_column,
        &options.class_column,
    ];
    let has_headings = |row: &Row| {
        let Some(record) = record.filter(|record| record.cells.len() == row.cells.len()) else {
            return false;
        };
        let is_heading = |at: usize| {
            let cell = row.cell(at);
            chosen
                .iter()
                .copied()
                .flatten()
                .any(|title| title.eq_ignore_ascii_case(cell) && !is_number(cell))
                || mentions_smiles(cell) && at != column
                || !spaced && is_number(record.cell(at)) && cell.starts_with(char::is_alphabetic)
        };
        !row.means_smiles(column)
            && ((0..row.cells.len()).any(is_heading) || name_column(row, usize::MAX).is_some())
    };
    let found = above
        .iter()
        .rposition(|row| is_usual_heading(row.cell(column)) && names_smiles(row));
    found
        .or_else(|| {
            above
                .iter()
                .position(|row| names_smiles(row) || has_headings(row))
        })
        .or_else(|| {
            // A title such as "CNS drugs" begins with a valid SMILES.
            let next = sample.rows.get(above.len() + 1)?;
            next.cell(column)
                .eq_ignore_ascii_case("smiles")
                .then_some(above.len() + 1)
        })
}

/// With no header, the titles are the first rows that have neither the shape of a record nor
/// anything like a SMILES.
fn count_titles(sample: &Sample) -> usize {
    let (above, Some(record)) = split_at_first_smiles(sample) else {
        return 0;
    };
    let width = |row: &Row| row.cells.iter().filter(|cell| !cell.is_empty()).count();
    let is_title = |row: &&Row| {
        let shaped =
            row.cells.len() == record.cells.len() && (width(row) > 1 || width(record) <= 2);
        !shaped && !row.means_smiles(sample.column())
    };
    above.iter().take_while(is_title).count()
}

fn smiles_column(sample: &Sample, header: Option<&Row>, records: &[Row]) -> Result<usize, String> {
    let heading = |column| header.map_or("", |header| header.cell(column));
    let (all, best) = (0..sample.scores.len(), sample.score());
    let is_strong = |column: &usize| 2 * sample.scores[*column] > best;
    let is_headed = |column: &usize| {
        mentions_smiles(heading(*column)) && (sample.scores[*column] > 1 || is_strong(column))
    };
    let mut columns: Vec<usize> = all.clone().filter(is_headed).collect();
    if let Some(&plain) = columns
        .iter()
        .find(|&&column| heading(column).eq_ignore_ascii_case("smiles"))
    {
        return Ok(plain);
    }
    // Canonical and isomeric SMILES side by side give the same graphs.
    let is_one_molecule = |row: &&Row| {
        columns
            .iter()
            .all(|&column| row.atoms(column) == row.atoms(columns[0]))
    };
    let alike = columns
        .iter()
        .all(|&column| is_usual_heading(heading(column)))
        && 10 * records.iter().filter(is_one_molecule).count() >= 9 * records.len();
    if columns.is_empty() {
        columns = all.filter(is_strong).collect();
    } else if alike {
        columns.truncate(1);
    }
    let describe = |&column: &usize| match heading(column) {
        "" => (column + 1).to_string(),
        heading => heading.into(),
    };
    match columns[..] {
        [] => Ok(0),
        [only] => Ok(only),
        [0, ..] if header.is_none() && sample.delimiter == Delimiter::Space => Ok(0),
        _ => Err(format!(
            "the columns {} all hold SMILES; choose one with --smiles-column",
            quote_all(columns.iter().map(describe))
        )),
    }
}

pub fn find_column(header: Option<&Row>, title: &str) -> Result<usize, String> {
    let cells = header.map_or(&[][..], |header| &header.cells);
    let by_heading = cells
        .iter()
        .position(|cell| cell.eq_ignore_ascii_case(title));
    by_heading
        .or_else(|| title.parse::<usize>().ok()?.checked_sub(1))
        .ok_or_else(|| {
            format!(
                "there is no column {}; the headings are {}",
                quote(title),
                quote_all(cells)
            )
        })
}

fn doubt_name_column(header: &Row, records: &[Row], name: usize, smiles: usize) -> Option<String> {
    let values = |column: usize| {
        records
            .iter()
            .map(|row| row.cell(column))
            .collect::<Vec<_>>()
    };
    let others = (0..header.cells.len()).filter(|column| ![name, smiles].contains(column));
    doubt_names(
        &values(name),
        others.map(|column| (header.cell(column), values(column))),
    )
}

/// The column, other than that of the SMILES, whose heading best promises names.
fn name_column(header: &Row, smiles: usize) -> Option<usize> {
    let others = header
        .cells
        .iter()
        .enumerate()
        .filter(|(column, _)| *column != smiles);
    let ranked = others.filter_map(|(column, heading)| Some((name_rank(heading)?, column)));
    ranked.min().map(|(_, column)| column)
}
