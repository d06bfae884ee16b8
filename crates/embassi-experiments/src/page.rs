//! Markdown tables, and the marked sections of the page that hold them.

use std::path::PathBuf;
use std::{fmt, fs, io};

use crate::{Result, in_file};

pub struct Page {
    path: PathBuf,
    text: String,
}

impl Page {
    /// A page that does not exist yet is empty.
    pub fn open(path: PathBuf) -> Result<Self> {
        match fs::read_to_string(&path) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => {
                Err(in_file(&path, &error).into())
            }
            text => Ok(Self {
                path,
                text: text.unwrap_or_default(),
            }),
        }
    }

    /// Rewrites what stands between `<!-- name -->` and `<!-- /name -->`, or appends such a section.
    pub fn replace(&self, name: &str, section: &str) -> Result<()> {
        let (open, close) = (format!("<!-- {name} -->"), format!("<!-- /{name} -->"));
        let (before, after) = match self.text.split_once(&open) {
            None => (self.text.as_str(), "\n\n"),
            Some((before, rest)) => {
                let unclosed = || format!("{}: {open} has no {close}", self.path.display());
                (before, rest.split_once(&close).ok_or_else(unclosed)?.1)
            }
        };
        // The page holds prose too, which a half-finished write must not destroy.
        let draft = self.path.with_extension("md.new");
        let written = fs::write(&draft, format!("{before}{open}\n{section}\n{close}{after}"));
        Ok(written
            .and_then(|()| fs::rename(&draft, &self.path))
            .map_err(|error| in_file(&self.path, &error))?)
    }
}

pub struct Table(Vec<Vec<String>>);

impl Table {
    pub fn new(header: impl IntoIterator<Item: ToString>) -> Self {
        let mut table = Self(Vec::new());
        table.push(header);
        table.push(vec!["---"; table.0[0].len()]);
        table
    }

    pub fn push(&mut self, row: impl IntoIterator<Item: ToString>) {
        self.0
            .push(row.into_iter().map(|cell| cell.to_string()).collect());
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0
            .iter()
            .try_for_each(|row| writeln!(f, "| {} |", row.join(" | ")))
    }
}

/// A measurement to two or three significant digits, or to whole numbers.
pub fn rounded(value: f64) -> String {
    let places = if value > 0.0 {
        (1.0 - value.log10().floor()).max(f64::from(value < 100.0))
    } else {
        0.0
    };
    format!("{value:.*}", places as usize)
}

#[test]
fn measurements_keep_at_least_two_digits() {
    assert_eq!(
        [0.0, 0.01234, 1.234, 12.34, 1234.4].map(rounded),
        ["0", "0.012", "1.2", "12.3", "1234"]
    );
}
