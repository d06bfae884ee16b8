//! What a path on the command line stands for.

use std::fs::File;
use std::io::{self, Cursor, Read, Seek};
use std::path::{Path, PathBuf};
use std::time::Instant;

use embassi::{FileError, SavedIndex};
use embassi_frontend::Provenance;

use crate::context::Context;
use crate::dash::is_dash;
use crate::failure::{Failure, Result};

/// A saved index, or anything else that holds graphs.
pub struct Source {
    pub path: PathBuf,
    pub content: Content,
}

pub enum Content {
    Saved(Box<Saved>),
    /// A graph file or a folder, which is yet to be opened.
    AtPath,
    /// Graphs in a pipe, which can be opened only once.
    Piped(Box<dyn Read + Send>),
}

pub struct Saved {
    pub index: SavedIndex,
    pub provenance: Provenance,
}

impl Source {
    pub fn open(path: &Path, context: &mut Context) -> Result<Self> {
        let start = Instant::now();
        let found = Content::of(path).map_err(|error| Failure::in_file(path, error))?;
        context.stats.load += start.elapsed();
        Ok(Self {
            path: path.into(),
            content: found,
        })
    }

    pub fn open_all(paths: &[PathBuf], context: &mut Context) -> Result<Vec<Self>> {
        paths.iter().map(|path| Self::open(path, context)).collect()
    }

    pub fn saved(&self) -> Option<&Saved> {
        match &self.content {
            Content::Saved(saved) => Some(saved),
            Content::AtPath | Content::Piped(_) => None,
        }
    }
}

impl Content {
    fn of(path: &Path) -> std::result::Result<Self, FileError> {
        if is_dash(path) {
            Self::piped(io::stdin())
        } else if is_pipe(path) {
            Self::piped(File::open(path)?)
        } else if is_saved_index(path) {
            SavedIndex::open(path).map(Self::saved)
        } else {
            Ok(Self::AtPath)
        }
    }

    fn piped(mut pipe: impl Read + Send + 'static) -> std::result::Result<Self, FileError> {
        let mut bytes = head(&mut pipe)?;
        if bytes == SavedIndex::MAGIC {
            pipe.read_to_end(&mut bytes)?;
            return SavedIndex::from_bytes(&bytes).map(Self::saved);
        }
        // If the input has ended, a terminal must not be asked for more.
        let has_ended = bytes.len() < SavedIndex::MAGIC.len();
        let rest = pipe.take(if has_ended { 0 } else { u64::MAX });
        Ok(Self::Piped(Box::new(Cursor::new(bytes).chain(rest))))
    }

    fn saved(index: SavedIndex) -> Self {
        let provenance = Provenance::of(&index);
        Self::Saved(Box::new(Saved { index, provenance }))
    }
}

/// Whether a path is standard input, a pipe or a device.
pub fn is_pipe(path: &Path) -> bool {
    is_dash(path)
        || path
            .metadata()
            .is_ok_and(|kind| !kind.is_file() && !kind.is_dir())
}

/// Whether a path is a regular file that begins as a saved index does.
pub fn is_saved_index(path: &Path) -> bool {
    let peek = || -> io::Result<_> {
        let mut file = File::open(path)?;
        let bytes = head(&mut file)?;
        // On some systems all who open `/dev/stdin` share one position.
        file.rewind()?;
        Ok(bytes)
    };
    !is_pipe(path) && peek().is_ok_and(|bytes| bytes == SavedIndex::MAGIC)
}

fn head(input: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    input
        .take(SavedIndex::MAGIC.len() as u64)
        .read_to_end(&mut bytes)?;
    Ok(bytes)
}
