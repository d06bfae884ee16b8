//! The first rows of a table, and which of their cells are SMILES.

use super::extension::split_cell;
use super::syntax;
use crate::delimited::Delimiter;
use crate::molecule::Molecule;
use crate::molecule::headings::ROW_NAMES;
use crate::rows::{Evidence, Rows, SampleLines};

const ROWS: usize = 200;
const COLUMNS: usize = 4096;

pub struct Row {
    pub line: usize,
    pub last_line: usize,
    pub text: String,
    pub cells: Vec<String>,
    /// The count of atoms in each cell, or 0 if it is no SMILES.
    atoms: Vec<usize>,
}

impl Row {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    pub fn atoms(&self, column: usize) -> usize {
        self.atoms.get(column).copied().unwrap_or(0)
    }

    /// Whether a cell is a SMILES, or is a broken one rather than a word.
    pub fn means_smiles(&self, column: usize) -> bool {
        let cell = self.cell(column);
        let letters = cell.chars().filter(char::is_ascii_alphabetic);
        let atoms = letters.clone().filter(|&c| "BCNOPSFIHcnos".contains(c));
        let resembles = || {
            !cell.contains(' ')
                && cell.contains(['C', 'c', 'N', 'O', '['])
                && (4 * atoms.count() > 3 * letters.count() || cell.contains(['[', '=', '(']))
        };
        self.atoms(column) > 0 || resembles()
    }
}

/// The first rows, split in one way.
pub struct Sample {
    pub delimiter: Delimiter,
    pub rows: Vec<Row>,
    /// How strongly each column looks like one of SMILES.
    pub scores: Vec<usize>,
}

impl Sample {
    /// The split under which a column looks most like one of SMILES.
    pub fn best(text: &str) -> Self {
        // The later lines of a quoted cell are no rows, however another split would see them.
        let has_long_cells = |sample: &Self| {
            sample.score() > 1 && sample.rows.iter().any(|row| row.last_line > row.line)
        };
        let tried = Delimiter::COMMON.into_iter().filter(|_| text.contains('"'));
        let quoted = tried
            .map(|delimiter| Self::new(text, delimiter, &[]))
            .find(has_long_cells);
        let long_rows = quoted.as_ref().map_or(&[][..], |quoted| &quoted.rows);
        let mut best = Self::new(text, Delimiter::Space, long_rows);
        for delimiter in Delimiter::COMMON {
            let other = Self::new(text, delimiter, long_rows);
            // Tabs are spaces too, so a delimiter wins a tie. A bar may be that of CXSMILES.
            let splits = |row: &Row| row.cells.len() > 1 && row.atoms(other.column()) > 0;
            let wins_tie = best.delimiter == Delimiter::Space
                && delimiter != Delimiter::Char('|')
                && other.rows.iter().any(splits);
            if other.score() + usize::from(wins_tie) > best.score() {
                best = other;
            }
        }
        best.head_row_names();
        best
    }

    /// R leaves its first column, that of the row names, without a heading.
    fn head_row_names(&mut self) {
        let column = self.column();
        if let [header, record, ..] = &mut self.rows[..]
            && column > 0
            && header.cells.len() + 1 == record.cells.len()
            && is_usual_heading(header.cell(column - 1))
        {
            header.cells.insert(0, ROW_NAMES.into());
            header.atoms.insert(0, 0);
        }
    }

    fn new(text: &str, delimiter: Delimiter, long_rows: &[Row]) -> Self {
        let mut molecule = Molecule::default();
        let is_within_row = |line| {
            long_rows
                .iter()
                .any(|row| row.line < line && line <= row.last_line)
        };
        let begins_row = |text: &str, line| has_content(text) && !is_within_row(line);
        let mut rows = Vec::new();
        let mut source = Rows::new(SampleLines::new(text), delimiter, are_rows);
        let mut text = String::new();
        while rows.len() < ROWS
            && let Ok(Some(span)) = source.next(&mut text, begins_row)
        {
            let cells: Vec<String> = delimiter
                .cells(&text)
                .take(COLUMNS)
                .map(Into::into)
                .collect();
            rows.push(Row {
                line: span.first,
                last_line: span.last,
                text: std::mem::take(&mut text),
                atoms: cells
                    .iter()
                    .map(|cell| count_atoms(cell, &mut molecule))
                    .collect(),
                cells,
            });
        }
        let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let score = |column| {
            let weight = |row: &Row| match row.atoms(column) {
                0 => usize::from(
                    mentions_smiles(row.cell(column)) && !row.cell(column).contains([',', ';']),
                ),
                // A lone `N` or `C` may as well be a flag or a grade.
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

    pub fn score(&self) -> usize {
        self.scores.iter().copied().max().unwrap_or(0)
    }

    /// The column with the best score.
    pub fn column(&self) -> usize {
        let best = self.score();
        self.scores
            .iter()
            .position(|&score| score == best)
            .unwrap_or(0)
    }

    /// How surely the text is SMILES. Many a word or letter is a valid one, so the evidence is
    /// strong only for a heading or for molecules that are no words, and fair if no row speaks against it.
    pub fn evidence(&self) -> Evidence {
        let (column, rows) = (self.column(), self.rows.len().max(1));
        let count = |test: &dyn Fn(&Row) -> bool| self.rows.iter().filter(|row| test(row)).count();
        let is_word = |cell: &str| cell.chars().all(|c| c.is_ascii_alphabetic() || c == '*');
        let molecules = count(&|row| {
            row.atoms(column) > 2 || row.atoms(column) > 0 && !is_word(row.cell(column))
        });
        let valid = count(&|row| row.atoms(column) > 0);
        let is_headed = |row: &Row| {
            is_usual_heading(row.cell(column)) || valid > 0 && mentions_smiles(row.cell(column))
        };
        // A column of single atoms beside several others is more likely one of elements.
        let are_atoms = count(&|row| row.means_smiles(column) && row.atoms(column) != 1) == 0;
        let is_wide = self.rows.iter().any(|row| row.cells.len() > 3);
        if 2 * molecules > rows || count(&is_headed) > 0 {
            Evidence::Strong
        } else if 4 * count(&|row| row.means_smiles(column)) < rows
            || are_atoms && (is_wide || 2 * valid <= rows)
        {
            Evidence::None
        } else if valid == rows && !are_atoms {
            Evidence::Fair
        } else {
            Evidence::Weak
        }
    }
}

/// Whether the lines that a quote would take in are records, as the line that it opens in is.
pub fn are_rows(delimiter: Delimiter, first: &str, later: &[&str]) -> bool {
    let mut molecule = Molecule::default();
    let mut sizes = |line: &str| -> Vec<usize> {
        delimiter
            .cells(line)
            .map(|cell| count_atoms(&cell, &mut molecule))
            .collect()
    };
    let first = sizes(first);
    let later: Vec<_> = later
        .iter()
        .filter(|line| has_content(line))
        .map(|line| sizes(line))
        .collect();
    let has_molecule = |row: &Vec<usize>, least: usize| {
        row.len() == first.len()
            && first
                .iter()
                .zip(row)
                .any(|(&above, &atoms)| above > 0 && atoms >= least)
    };
    // A line of prose may begin with `NO` or `I`.
    later.iter().any(|row| has_molecule(row, 3))
        || !later.is_empty() && later.iter().all(|row| has_molecule(row, 1))
}

/// The count of atoms in a cell, or 0 if it is no SMILES.
pub fn count_atoms(cell: &str, molecule: &mut Molecule) -> usize {
    // A word such as `so` parses, but aromatic atoms need a ring.
    if cell.bytes().all(|byte| byte.is_ascii_lowercase()) {
        return 0;
    }
    let parsed = syntax::parse(split_cell(cell).0, molecule);
    parsed.map_or(0, |()| molecule.atoms.len())
}

/// Whether a line holds a record, a header or a title, and is no blank row or comment.
pub fn has_content(line: &str) -> bool {
    let is_padding = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '|' | '"');
    // A header may begin with a column called `#`.
    let is_comment = line
        .trim_start()
        .strip_prefix('#')
        .is_some_and(|rest| !rest.starts_with([',', ';', '\t']));
    !line.chars().all(is_padding) && !is_comment && !line.starts_with("sep=")
}

/// Whether a line is no comment, but a row with a name such as `#12` and SMILES in these columns.
pub fn is_numbered_row(line: &str, delimiter: Delimiter, columns: &[usize]) -> bool {
    let name = line.trim_start().strip_prefix('#');
    let is_smiles = |&column: &usize| {
        let cell = delimiter.cells(line).nth(column);
        cell.is_some_and(|cell| count_atoms(&cell, &mut Molecule::default()) > 0)
    };
    name.is_some_and(|rest| !rest.starts_with(' ')) && columns.iter().all(is_smiles)
}

pub fn mentions_smiles(heading: &str) -> bool {
    heading.to_lowercase().contains("smiles") || is_usual_heading(heading)
}

/// Whether a cell is beyond doubt the heading of SMILES.
pub fn is_usual_heading(cell: &str) -> bool {
    let lower = cell.to_lowercase();
    let kind = lower
        .strip_suffix("smiles")
        .map(|kind| kind.trim_end_matches([' ', '_', '-', '.']));
    matches!(
        kind,
        Some("" | "canonical" | "isomeric" | "can" | "iso" | "cx")
    ) || matches!(lower.as_str(), "smi" | "smile" | "structure" | "mol")
}
