//! Why a command did not finish.

use std::fmt::Display;
use std::io;
use std::path::Path;

use crate::dash::is_dash;

pub type Result<T = ()> = std::result::Result<T, Failure>;

#[derive(Debug)]
pub enum Failure {
    /// A file is missing, invalid or cannot be written.
    Input(String),
    /// The arguments contradict each other.
    Usage(String),
    /// Whoever reads the output has seen enough.
    ClosedPipe,
}

impl Failure {
    /// A fault of a whole file.
    pub fn in_file(path: &Path, cause: impl Display) -> Self {
        Self::Input(format!("{}: {cause}", file_name(path)))
    }

    pub fn usage(cause: impl Into<String>) -> Self {
        Self::Usage(cause.into())
    }
}

/// What messages call a file.
pub fn file_name(path: &Path) -> String {
    if is_dash(path) {
        "standard input".into()
    } else {
        path.display().to_string()
    }
}

impl From<embassi_io::Error> for Failure {
    fn from(error: embassi_io::Error) -> Self {
        Self::Input(error.to_string())
    }
}

/// For standard output. Any other file's error must name it, through [`Failure::in_file`].
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Input(format!("cannot write the output: {error}")),
        }
    }
}
