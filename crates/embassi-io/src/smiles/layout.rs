//! Works out, from the first lines of a table, its delimiter, its header and its columns.

use std::borrow::Cow;

use super::{syntax, without_extension};
use crate::context::{Context, Topic};
use crate::delimited::Delimiter;
use crate::error::{Origin, quote, quote_all};
use crate::molecule::{CLASS_TITLES, Molecule};
use crate::{ErrorKind, Result};

const SAMPLE_ROWS: usize = 200;
const SAMPLE_COLUMNS: usize = 4096;
/// How far down a header is looked for.
const HEADER_ROWS: usize = 20;

#[derive(Clone, Debug)]
pub struct Layout {
    pub delimiter: Delimiter,
    pub smiles: usize,
    pub name: Option<usize>,
    pub class: Option<usize>,
    /// The name is the last column of a table without quotes, so it may hold spaces.
    pub name_is_rest: bool,
    /// Joined files repeat their header.
    pub header: Option<String>,
    /// The line of the first record.
    pub first_line: usize,
}

struct Row<'a> {
    line: usize,
    text: &'a str,
    cells: Vec<Cow<'a, str>>,
    /// The count of atoms in each cell, or 0 if it is no SMILES.
    atoms: Vec<usize>,
}

impl Row<'_> {
    fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    fn atoms(&self, column: usize) -> usize {
        self.atoms.get(column).copied().unwrap_or(0)
    }
}

/// The first rows, split in one way.
pub struct Sample<'a> {
    delimiter: Delimiter,
    rows: Vec<Row<'a>>,
    /// How strongly each column looks like one of SMILES.
    scores: Vec<usize>,
}

/// Whether a line holds a record, a header or a title.
pub fn has_content(line: &str) -> bool {
    let line =
        line.trim_start_matches(|c: char| c.is_whitespace() || matches!(c, ',' | ';' | '|' | '"'));
    !line.is_empty() && !is_comment(line)
}

/// A header may begin with a column called `#`.
fn is_comment(line: &str) -> bool {
    line.strip_prefix('#')
        .is_some_and(|rest| !rest.starts_with([',', ';', '\t']))
}

impl<'a> Sample<'a> {
    /// The split under which a column looks most like one of SMILES.
    pub fn best(text: &'a str) -> Self {
        let mut best = Self::new(text, Delimiter::Space);
        for delimiter in Delimiter::COMMON {
            let other = Self::new(text, delimiter);
            let splits =
                |row: &Row<'_>| row.cells.len() > 1 && row.atoms.iter().any(|&atoms| atoms > 0);
            // Tabs are spaces too, so they win a tie.
            let tie =
                usize::from(best.delimiter == Delimiter::Space && other.rows.iter().any(splits));
            if other.score() + tie > best.score() {
                best = other;
            }
        }
        best
    }

    fn new(text: &'a str, delimiter: Delimiter) -> Self {
        let mut molecule = Molecule::default();
        let mut count_atoms = |cell: &Cow<'_, str>| {
            syntax::parse(without_extension(cell), &mut molecule)
                .map_or(0, |()| molecule.atoms.len())
        };
        let lines = text.lines().zip(1..).filter(|(text, _)| has_content(text));
        let rows: Vec<Row<'a>> = (lines.take(SAMPLE_ROWS))
            .map(|(text, line)| {
                let cells: Vec<_> = delimiter.cells(text).take(SAMPLE_COLUMNS).collect();
                let atoms = cells.iter().map(&mut count_atoms).collect();
                Row {
                    line,
                    text,
                    cells,
                    atoms,
                }
            })
            .collect();
        let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        // A lone `N` or `C` may as well be a flag or a grade.
        let score = |column| {
            let weight = |row: &Row<'_>| match row.atoms(column) {
                0 if is_smiles_title(row.cell(column)) => 1,
                0 => 0,
                1 => 2,
                _ => 8,
            };
            rows.iter().map(weight).sum()
        };
        let scores = (0..width).map(score).collect();
        Self {
            delimiter,
            rows,
            scores,
        }
    }

    fn score(&self) -> usize {
        self.scores.iter().copied().max().unwrap_or(0)
    }

    fn best_column(&self) -> usize {
        self.scores
            .iter()
            .position(|&score| score == self.score())
            .unwrap_or(0)
    }

    /// Whether the text is taken for SMILES when nothing else claims it.
    pub fn is_smiles(&self) -> bool {
        let column = self.best_column();
        let plausible =
            |row: &&Row<'_>| row.atoms(column) > 0 || looks_like_smiles(row.cell(column));
        4 * self.rows.iter().filter(plausible).count() >= self.rows.len().max(1)
            || self.header().is_some()
    }

    /// The row that has a title such as `smiles` above the SMILES.
    fn header(&self) -> Option<usize> {
        let column = self.best_column();
        let rows = &self.rows[..self.rows.len().min(HEADER_ROWS)];
        let first = rows
            .iter()
            .position(|row| row.atoms(column) > 0)
            .unwrap_or(rows.len());
        let width = rows.get(first).map_or(0, |row| row.cells.len());
        let spaced = self.delimiter == Delimiter::Space;
        let named = |row: &Row<'_>| row.cells.iter().any(|cell| is_smiles_title(cell));
        let fits = |row: &Row<'_>| {
            is_smiles_title(row.cell(column)) || !spaced && row.cells.len() == width && named(row)
        };
        rows[..first].iter().rposition(fits).or_else(|| {
            // A title such as "CNS drugs" begins with a valid SMILES.
            let next = rows.get(first + 1)?;
            next.cell(column)
                .eq_ignore_ascii_case("smiles")
                .then_some(first + 1)
        })
    }

    pub fn layout(&self, origin: &Origin, context: &Context) -> Result<Layout> {
        let options = &context.options;
        let chosen = [
            &options.smiles_column,
            &options.name_column,
            &options.class_column,
        ];
        let is_chosen =
            |cell: &Cow<'_, str>| {
                chosen.iter().copied().flatten().any(|title| {
                    title.parse::<usize>().is_err() && title.eq_ignore_ascii_case(cell)
                })
            };
        let first = self.first_record(self.best_column());
        let header = self.header().or_else(|| {
            self.rows[..first]
                .iter()
                .rposition(|row| row.cells.iter().any(is_chosen))
        });
        let first = header.map_or(first, |header| header + 1);
        self.report_titles(first, header, origin, context);

        // A row of words just above the records is a header too, if it is as wide as they are.
        let above = first.checked_sub(1).map(|at| &self.rows[at]);
        let width = self.rows.get(first).map_or(0, |row| row.cells.len());
        let heading = above
            .filter(|row| header.is_some() || row.cells.len() == width && names(row).is_some());
        let line = heading.or(self.rows.get(first)).map_or(1, |row| row.line);
        let fail = |cause| origin.error(ErrorKind::AmbiguousColumn, line, cause);
        let find = |title: &Option<String>| {
            title
                .as_deref()
                .map(|title| find_column(heading, title))
                .transpose()
        };

        let smiles = match find(&options.smiles_column).map_err(fail)? {
            Some(column) => column,
            None => self
                .smiles_column(heading, &self.rows[first..])
                .map_err(fail)?,
        };
        let spaced = self.delimiter == Delimiter::Space;
        let name = find(&options.name_column)
            .map_err(fail)?
            .or_else(|| match heading {
                Some(heading) => names(heading).filter(|&column| column != smiles),
                None => Some(usize::from(smiles == 0)),
            });
        let class = find(&options.class_column).map_err(fail)?.or_else(|| {
            CLASS_TITLES
                .iter()
                .find_map(|title| find_column(heading, title).ok())
        });
        let last = heading.map_or(class.unwrap_or(1), |heading| heading.cells.len() - 1);
        Ok(Layout {
            delimiter: self.delimiter,
            smiles,
            name,
            class,
            name_is_rest: spaced && name == Some(last) && smiles < last,
            header: header.map(|at| self.rows[at].text.trim().into()),
            first_line: above.map_or(1, |row| row.line + 1),
        })
    }

    /// The first row that is, or was meant to be, a record.
    fn first_record(&self, column: usize) -> usize {
        let is_record = |row: &Row<'_>| {
            let blank =
                row.cell(column).is_empty() && row.cells.len() > column && row.cells.len() > 1;
            row.atoms(column) > 0
                || looks_like_smiles(row.cell(column))
                || blank && row.cells.iter().filter(|cell| !cell.is_empty()).count() > 1
        };
        self.rows
            .iter()
            .take(HEADER_ROWS)
            .position(is_record)
            .unwrap_or(0)
    }

    /// Warns of a line that is passed over though it could be a record.
    fn report_titles(
        &self,
        first: usize,
        header: Option<usize>,
        origin: &Origin,
        context: &Context,
    ) {
        let doubtful = |row: &&Row<'_>| {
            (header.is_none() || row.atoms(self.best_column()) > 0) && !row.text.starts_with("sep=")
        };
        if let Some(row) = self.rows[..first].iter().find(doubtful) {
            let text = format!("{} was taken for a title or a header", quote(row.text));
            context.warn(Topic::Title, || origin.warning(row.line, text));
        }
    }

    fn smiles_column(
        &self,
        heading: Option<&Row<'_>>,
        records: &[Row<'_>],
    ) -> Result<usize, String> {
        let title = |column| heading.map_or("", |heading| heading.cell(column));
        let strong = |column: &usize| 2 * self.scores[*column] > self.score();
        let mut columns: Vec<usize> = (0..self.scores.len()).filter(strong).collect();
        let titled: Vec<usize> = (0..self.scores.len())
            .filter(|&column| {
                is_smiles_title(title(column)) && (self.scores[column] > 1 || strong(&column))
            })
            .collect();
        if let Some(&plain) = titled
            .iter()
            .find(|&&column| title(column).eq_ignore_ascii_case("smiles"))
        {
            return Ok(plain);
        }
        if !titled.is_empty() {
            columns = titled;
        }
        // Canonical and isomeric SMILES side by side give the same graphs.
        let first = columns.first().copied().unwrap_or(0);
        let agree = |&other: &usize| {
            let same = |row: &&Row<'_>| row.atoms(first) == row.atoms(other);
            title(first).to_lowercase().contains("smiles")
                && 10 * records.iter().filter(same).count() >= 9 * records.len()
        };
        let classic = heading.is_none() && first == 0 && self.delimiter == Delimiter::Space;
        if columns.len() <= 1 || classic || columns.iter().all(agree) {
            return Ok(first);
        }
        let describe = |&column: &usize| match title(column) {
            "" => (column + 1).to_string(),
            title => title.into(),
        };
        let found = quote_all(columns.iter().map(describe));
        Err(format!(
            "the columns {found} all hold SMILES; choose one with --smiles-column"
        ))
    }
}

fn find_column(heading: Option<&Row<'_>>, title: &str) -> Result<usize, String> {
    let cells = heading.map_or(&[][..], |heading| &heading.cells);
    let by_title = cells
        .iter()
        .position(|cell| cell.eq_ignore_ascii_case(title));
    by_title
        .or_else(|| title.parse::<usize>().ok()?.checked_sub(1))
        .ok_or_else(|| {
            format!(
                "there is no column {}; the headings are {}",
                quote(title),
                quote_all(cells)
            )
        })
}

/// The column whose heading best promises names.
fn names(heading: &Row<'_>) -> Option<usize> {
    let rank = |title: &str| {
        let lower = title.to_lowercase();
        let last_word = lower
            .rsplit([' ', '_', '-', '.'])
            .next()
            .unwrap_or_default();
        match (lower.as_str(), last_word) {
            ("name" | "title", _) => Some(0),
            ("id", _) => Some(1),
            (_, "id" | "cid" | "identifier" | "idnumber") => Some(2),
            _ if title.ends_with("ID") && title.contains(char::is_lowercase) => Some(2),
            _ if lower.ends_with("name") => Some(3),
            ("compound" | "molecule" | "drug" | "code" | "cas", _) => Some(4),
            _ => None,
        }
    };
    let ranked = heading
        .cells
        .iter()
        .enumerate()
        .filter_map(|(column, title)| Some((rank(title)?, column)));
    ranked.min().map(|(_, column)| column)
}

fn is_smiles_title(cell: &str) -> bool {
    let lower = cell.to_lowercase();
    lower.contains("smiles") || matches!(lower.as_str(), "smi" | "smile" | "structure" | "mol")
}

/// Whether a cell that does not parse is a broken SMILES rather than a word.
fn looks_like_smiles(cell: &str) -> bool {
    let letters = || cell.chars().filter(char::is_ascii_alphabetic);
    let atoms = letters().filter(|&c| "BCNOPSFIHcnos".contains(c)).count();
    !cell.contains(' ')
        && cell.contains(['C', 'c', 'N', 'O', '['])
        && (4 * atoms > 3 * letters().count()
            || cell.contains(['[', '=', '(']) && !cell.starts_with("sep="))
}
