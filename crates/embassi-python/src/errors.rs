//! The library's errors as Python's exceptions.

use std::io;
use std::path::Path;

use embassi::{Error, FileError};
use embassi_frontend::model;
use embassi_io::ErrorKind;
use pyo3::PyErr;
use pyo3::exceptions::{PyOSError, PyValueError};

pub fn invalid(cause: impl ToString) -> PyErr {
    PyValueError::new_err(cause.to_string())
}

pub fn refused(error: Error) -> PyErr {
    invalid(model::describe(&error))
}

pub fn unreadable(error: embassi_io::Error) -> PyErr {
    if error.kind() == ErrorKind::Io {
        return PyOSError::new_err(error.to_string());
    }
    invalid(with_keywords(&error.to_string()))
}

pub fn in_index(path: &Path, error: FileError) -> PyErr {
    let cause = match error {
        FileError::Io(error) => return in_file(path, &error),
        FileError::Database(error) => model::describe(&error),
        FileError::NoCosts => "the index was saved without its costs; pass `costs`".into(),
        other => other.to_string(),
    };
    invalid(format!("{}: {cause}", path.display()))
}

/// Given the system's number, Python picks a subclass such as `FileNotFoundError`.
pub fn in_file(path: &Path, error: &io::Error) -> PyErr {
    match error.raw_os_error().filter(|_| cfg!(unix)) {
        Some(number) => {
            let cause = error.to_string();
            let cause = cause.split(" (os error").next().unwrap_or_default();
            PyOSError::new_err((number, cause.to_owned(), path.as_os_str().to_owned()))
        }
        None => io::Error::new(error.kind(), format!("{}: {error}", path.display())).into(),
    }
}

/// The readers name an option as a flag: `--vertex-label` is the keyword `vertex_label`.
pub fn with_keywords(message: &str) -> String {
    let word = |word: &str| match word.strip_prefix("--") {
        Some(flag) if flag.starts_with(|c: char| c.is_ascii_lowercase()) => flag.replace('-', "_"),
        _ => word.to_owned(),
    };
    message.split(' ').map(word).collect::<Vec<_>>().join(" ")
}
