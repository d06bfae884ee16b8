//! The cells of a table's row.
//!
//! A table's delimiter is found by trying several on single lines, one of them "any space", and
//! rows are split on worker threads. CSV libraries own the stream and need one delimiter byte.

use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    Char(char),
    /// Any run of white space.
    Space,
}

impl Delimiter {
    /// Those of spreadsheets, the least likely to occur inside a cell first.
    pub const COMMON: [Self; 4] = [
        Self::Char('\t'),
        Self::Char(';'),
        Self::Char(','),
        Self::Char('|'),
    ];

    #[inline]
    fn matches(self, c: char) -> bool {
        match self {
            Self::Char(delimiter) => c == delimiter,
            Self::Space => c.is_whitespace(),
        }
    }

    /// The trimmed cells of a row. A cell may be in double quotes, which double inside it.
    pub fn cells(self, row: &str) -> Cells<'_> {
        Cells {
            delimiter: self,
            rest: Some(row),
            unclosed: false,
        }
    }

    /// Whether a row ends inside quotes, and so goes on in the next line.
    pub fn leaves_quote_open(self, row: &str) -> bool {
        if self == Self::Space || !row.contains('"') {
            return false;
        }
        let mut cells = self.cells(row);
        cells.by_ref().for_each(drop);
        cells.unclosed
    }

    /// The same for a line that begins inside quotes. `None` if they close in the middle of a
    /// cell, which shows that they were never meant to span lines.
    pub fn keeps_quote_open(self, line: &str) -> Option<bool> {
        let line = line.replace("\"\"", "");
        let Some((_, after)) = line.split_once('"') else {
            return Some(true);
        };
        let mut cells = self.cells(after);
        let ends_cell = cells.next().is_none_or(|surplus| surplus.is_empty());
        ends_cell.then(|| self.leaves_quote_open(cells.rest()))
    }
}

pub struct Cells<'a> {
    delimiter: Delimiter,
    rest: Option<&'a str>,
    unclosed: bool,
}

impl<'a> Cells<'a> {
    /// The text of the cells not yet taken.
    pub fn rest(&self) -> &'a str {
        self.rest.unwrap_or_default()
    }

    fn take_plain(&mut self, text: &'a str) -> &'a str {
        let split = text.split_once(|c| self.delimiter.matches(c));
        self.rest = split.map(|(_, rest)| rest);
        split.map_or(text, |(cell, _)| cell).trim_end()
    }

    /// A quote that the row does not close quotes nothing.
    fn take_quoted(&mut self, quoted: &'a str) -> String {
        let (mut cell, mut text) = (String::new(), quoted);
        while let Some((part, after)) = text.split_once('"') {
            cell += part;
            let Some(more) = after.strip_prefix('"') else {
                cell += self.take_plain(after);
                return cell;
            };
            cell.push('"');
            text = more;
        }
        self.unclosed = true;
        self.take_plain(quoted).into()
    }
}

impl<'a> Iterator for Cells<'a> {
    type Item = Cow<'a, str>;

    fn next(&mut self) -> Option<Self::Item> {
        let padding = |c: char| c.is_whitespace() && self.delimiter != Delimiter::Char(c);
        let text = self.rest?.trim_start_matches(padding);
        if text.is_empty() && self.delimiter == Delimiter::Space {
            return None;
        }
        Some(match text.strip_prefix('"') {
            Some(quoted) => self.take_quoted(quoted).trim().to_owned().into(),
            None => self.take_plain(text).into(),
        })
    }
}
