//! The columns of `--with`, and how a database keeps their values.

use std::borrow::Cow;
use std::path::Path;

use embassi::GraphId;
use embassi_frontend::Provenance;
use embassi_frontend::model::Database;

use crate::failure::{Failure, Result};

pub const POSITION: &str = "position";

// No UTF-8 text holds these bytes.
const END: u8 = 0xFF;
const ABSENT: u8 = 0xFE;

/// The columns to read.
#[derive(Clone, Default)]
pub struct Columns {
    pub names: Vec<String>,
    /// Whether the user has asked for them now, so that one which no record has is a slip.
    pub are_typed: bool,
}

impl Columns {
    pub fn typed(names: &[String]) -> Self {
        let mut distinct: Vec<String> = Vec::new();
        for name in names.iter().map(|name| name.trim()) {
            if !distinct.iter().any(|earlier| earlier == name) {
                distinct.push(name.into());
            }
        }
        Self {
            names: distinct,
            are_typed: true,
        }
    }

    /// Those that a saved index keeps.
    pub fn of(provenance: &Provenance) -> Self {
        Self {
            names: provenance.columns.clone(),
            are_typed: false,
        }
    }
}

/// Appends a graph's values as a database keeps them.
pub fn encode(values: &[Option<String>], bytes: &mut Vec<u8>) {
    for value in values {
        bytes.extend(value.as_ref().map_or(&[ABSENT][..], String::as_bytes));
        bytes.push(END);
    }
}

/// Where some columns are among those that a database keeps. `None` is a position that follows
/// from the id.
pub struct Stored(Vec<Option<usize>>);

impl Stored {
    pub fn find(
        columns: &Columns,
        database: &Database,
        provenance: &Provenance,
        path: &Path,
    ) -> Result<Self> {
        let find = |name: &String| {
            let stored = || provenance.columns.iter();
            let found = stored().position(|other| other == name);
            let found =
                found.or_else(|| stored().position(|other| other.eq_ignore_ascii_case(name)));
            if found.is_some() || name == POSITION && provenance.records <= database.len() {
                return Ok(found);
            }
            let cause = format!(
                "the index does not keep `{name}`; rebuild it with `embassi index --with '{name}'`"
            );
            Err(Failure::in_file(path, cause))
        };
        columns
            .names
            .iter()
            .map(find)
            .collect::<Result<_>>()
            .map(Self)
    }

    pub fn values<'a>(&self, database: &'a Database, id: GraphId) -> Vec<Option<Cow<'a, str>>> {
        let value = |place: &Option<usize>| {
            let Some(place) = *place else {
                return Some((id.index() + 1).to_string().into());
            };
            // A graph that the library added has no values at all.
            let bytes = database
                .attachment(id)
                .split_inclusive(|&byte| byte == END)
                .nth(place)?;
            bytes
                .strip_suffix(&[END])
                .filter(|bytes| *bytes != [ABSENT])
                .map(String::from_utf8_lossy)
        };
        self.0.iter().map(value).collect()
    }
}
