//! Errors and warnings, and the places in a file that they name.

use std::fmt::{self, Write};
use std::io;
use std::path::Path;
use std::sync::Arc;

pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What kind of fault an [`Error`] reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input could not be opened or read.
    Io,
    /// The format or encoding is unknown, or its feature is off.
    Unsupported,
    /// The file is broken or cut short, so that reading cannot go on.
    Malformed,
    /// One record is bad. The records after it can still be read.
    InvalidRecord,
    /// It is unclear which attribute is the label, or the one named is absent.
    AmbiguousLabel,
    /// It is unclear which column of a table to read, or the one named is absent.
    AmbiguousColumn,
    /// The input is past a documented size.
    TooLarge,
}

/// Why input was refused. It displays as `file:line: cause`, with control characters escaped.
///
/// The wording may change between releases; match on the [`kind`](Self::kind).
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    /// The record is no fault, but has no graph to give, so it is always skipped.
    is_gap: bool,
    message: Box<Message>,
}

impl Error {
    /// An error in an option's value, which belongs to no file.
    pub(crate) fn unsupported(cause: String) -> Self {
        Origin::new("").error(ErrorKind::Unsupported, WHOLE_FILE, cause)
    }

    /// The kind of fault.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The file or stream at fault, if there is one.
    pub fn file(&self) -> Option<&str> {
        Some(&*self.message.origin.0).filter(|name| !name.is_empty())
    }

    /// The line at fault, counted from 1, if the fault has one.
    pub fn line(&self) -> Option<usize> {
        Some(self.message.line).filter(|&line| line != WHOLE_FILE)
    }

    pub(crate) fn is_gap(&self) -> bool {
        self.is_gap
    }

    pub(crate) fn into_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    pub(crate) fn into_skip_warning(mut self) -> Warning {
        self.message.text.insert_str(0, "skipped: ");
        Warning(*self.message)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.message.fmt(f)
    }
}

impl core::error::Error for Error {}

/// Something odd in input that was read all the same. It displays as an [`Error`] does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning(Message);

impl Warning {
    pub(crate) fn precedes(&self, other: &Self) -> bool {
        self.0.origin == other.0.origin && self.0.line < other.0.line
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Message {
    origin: Origin,
    line: usize,
    text: String,
}

impl fmt::Display for Message {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.origin.0.is_empty() {
            write_inert(f, &self.origin.0)?;
            if self.line != WHOLE_FILE {
                write!(f, ":{}", self.line)?;
            }
            f.write_str(": ")?;
        }
        write_inert(f, &self.text)
    }
}

/// Whether a character could drive a terminal, end a line or reorder the text around it.
pub fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}

/// Messages quote the input, which must stay text.
fn write_inert(f: &mut fmt::Formatter<'_>, text: &str) -> fmt::Result {
    text.chars().try_for_each(|c| {
        if is_unprintable(c) {
            write!(f, "{}", c.escape_default())
        } else {
            f.write_char(c)
        }
    })
}

/// The line number of a fault that has no line.
pub const WHOLE_FILE: usize = 0;

/// The name of a file or stream, from which its errors and warnings are made.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Origin(Arc<str>);

impl Origin {
    pub fn new(name: &str) -> Self {
        Self(name.into())
    }

    pub fn of(path: &Path) -> Self {
        Self::new(&path.to_string_lossy())
    }

    pub fn name(&self) -> &str {
        &self.0
    }

    #[cold]
    pub fn error(&self, kind: ErrorKind, line: usize, cause: impl Into<String>) -> Error {
        let message = Box::new(self.warning(line, cause).0);
        Error {
            kind,
            is_gap: false,
            message,
        }
    }

    /// A record that is skipped whatever the options say.
    pub fn gap(&self, line: usize, cause: &str) -> Error {
        Error {
            is_gap: true,
            ..self.invalid(line, cause)
        }
    }

    pub fn feature_is_off(&self, feature: &str) -> Error {
        self.unsupported(format!(
            "reading it needs the feature `{feature}` of embassi-io"
        ))
    }

    pub fn unsupported(&self, cause: impl Into<String>) -> Error {
        self.error(ErrorKind::Unsupported, WHOLE_FILE, cause)
    }

    pub fn malformed(&self, line: usize, cause: impl Into<String>) -> Error {
        self.error(ErrorKind::Malformed, line, cause)
    }

    pub fn invalid(&self, line: usize, cause: impl Into<String>) -> Error {
        self.error(ErrorKind::InvalidRecord, line, cause)
    }

    pub fn too_large(&self, line: usize, what: &str, limit: usize) -> Error {
        let cause = format!("past the limit of {limit} {what}");
        self.error(ErrorKind::TooLarge, line, cause)
    }

    pub fn io(&self, line: usize, error: &io::Error) -> Error {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => self.malformed(line, "the file is cut short"),
            io::ErrorKind::InvalidData | io::ErrorKind::InvalidInput => {
                self.malformed(line, format!("the file is damaged: {error}"))
            }
            io::ErrorKind::FileTooLarge => self.error(ErrorKind::TooLarge, line, error.to_string()),
            _ => self.error(ErrorKind::Io, line, error.to_string()),
        }
    }

    pub fn warning(&self, line: usize, text: impl Into<String>) -> Warning {
        Warning(Message {
            origin: self.clone(),
            line,
            text: text.into(),
        })
    }
}

/// Input text as a message quotes it.
pub fn quote(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((end, _)) => format!("`{}...`", &text[..end]),
        None => format!("`{text}`"),
    }
}

/// The first few of some names, quoted.
pub fn quote_all(names: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let mut names = names.into_iter().map(|name| quote(name.as_ref()));
    let shown = names.by_ref().take(30).collect::<Vec<_>>().join(", ");
    match names.count() {
        0 if shown.is_empty() => "none".into(),
        0 => shown,
        more => format!("{shown} and {more} more"),
    }
}
