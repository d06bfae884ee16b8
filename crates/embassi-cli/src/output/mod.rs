//! What goes to standard output, in each of the four forms.

pub mod json;
mod rows;

use std::io::{self, IsTerminal, Write};

use clap::ValueEnum;
pub use embassi_frontend::Explanation;

pub use self::rows::{Row, Rows};
use crate::text;

/// How results are printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Form {
    Tsv,
    Csv,
    Json,
    Table,
}

impl Form {
    /// The form that was asked for, or else the one that suits standard output.
    pub fn or_default(asked: Option<Self>) -> Self {
        asked.unwrap_or_else(|| {
            if io::stdout().is_terminal() {
                Self::Table
            } else {
                Self::Tsv
            }
        })
    }

    /// Writes one line of CSV, or else of TSV.
    pub fn write_fields(self, out: &mut impl Write, fields: &[&str]) -> io::Result<()> {
        for (index, field) in fields.iter().enumerate() {
            let (separator, field) = match self {
                Self::Csv => (",", text::csv_field(field)),
                _ => ("\t", text::tsv_field(field)),
            };
            write!(out, "{}{field}", if index == 0 { "" } else { separator })?;
        }
        writeln!(out)
    }
}
