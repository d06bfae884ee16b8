//! The names of text encodings.

use std::fmt;
use std::str::FromStr;

use crate::error::{Error, quote};

/// A text encoding. It parses from the names that web browsers know, such as `latin1`,
/// `windows-1251`, `macintosh`, `shift_jis` and `utf-16le`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Encoding(pub(crate) &'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let known = encoding_rs::Encoding::for_label_no_replacement(name.as_bytes());
        known.map(Self).ok_or_else(|| {
            Error::unsupported(format!(
                "{} is not a known encoding, such as `utf-8` or `windows-1252`",
                quote(name)
            ))
        })
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.0.name())
    }
}
