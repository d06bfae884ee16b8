//! The first rows of a table, and which of their cells are SMILES.

use std::borrow::Cow;

use super::{syntax, without_extension};
use crate::delimited::Delimiter;
use crate::molecule::Molecule;

const ROWS: usize = 200;
const COLUMNS: usize = 4096;
/// The heading that R gives its row names when it reads them back.
pub const ROW_NAMES: &str = "row.names";

pub struct Row<'a> {
    pub line: usize,
    pub text: &'a str,
    pub cells: Vec<Cow<'a, str>>,
    /// The count of atoms in each cell, or 0 if it is no SMILES.
    atoms: Vec<usize>,
}

impl Row<'_> {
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
pub struct Sample<'a> {
    pub delimiter: Delimiter,
    pub rows: Vec<Row<'a>>,
    /// How strongly each column looks like one of SMILES.
    pub scores: Vec<usize>,
}

impl<'a> Sample<'a> {
    /// The split under which a column looks most like one of SMILES.
    pub fn best(text: &'a str) -> Self {
        let mut best = Self::new(text, Delimiter::Space);
        for delimiter in Delimiter::COMMON {
            let other = Self::new(text, delimiter);
            // Tabs are spaces too, so a delimiter wins a tie. A bar may be that of CXSMILES.
            let splits = |row: &Row<'_>| row.cells.len() > 1 && row.atoms(other.column()) > 0;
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

    fn new(text: &'a str, delimiter: Delimiter) -> Self {
        let mut molecule = Molecule::default();
        let mut count_atoms = |cell: &Cow<'_, str>| count_atoms(cell, &mut molecule);
        let split = |(text, line): (&'a str, usize)| {
            let cells: Vec<_> = delimiter.cells(text).take(COLUMNS).collect();
            let atoms = cells.iter().map(&mut count_atoms).collect();
            Row {
                line,
                text,
                cells,
                atoms,
            }
        };
        let lines = text.lines().zip(1..).filter(|(text, _)| has_content(text));
        let rows: Vec<Row<'a>> = lines.take(ROWS).map(split).collect();
        let width = rows.iter().map(|row| row.cells.len()).max().unwrap_or(0);
        let score = |column| {
            let weight = |row: &Row<'_>| match row.atoms(column) {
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

    /// Whether the text is taken for SMILES when no other format claims it.
    pub fn is_smiles(&self) -> bool {
        let column = self.column();
        let plausible = self.rows.iter().filter(|row| row.means_smiles(column));
        4 * plausible.count() >= self.rows.len().max(1)
            || self
                .rows
                .iter()
                .any(|row| is_usual_heading(row.cell(column)))
    }
}

/// The count of atoms in a cell, or 0 if it is no SMILES.
pub fn count_atoms(cell: &str, molecule: &mut Molecule) -> usize {
    let parsed = syntax::parse(without_extension(cell), molecule);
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
