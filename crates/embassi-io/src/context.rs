//! What all the parts of one read share.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use crate::{Label, ReadOptions, Warning};

/// Vertices or edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Vertex,
    Edge,
}

impl Side {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Vertex => "vertex",
            Self::Edge => "edge",
        }
    }
}

/// The subjects of warnings. Each is raised once a read, however often it recurs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    CodePage,
    Direction,
    Empty,
    GuessedLabel(Side),
    MissingEdges,
    MissingItem,
    MissingLabel(Side),
    RepeatedEdge,
    /// The n-th skipped record.
    Skipped(usize),
    Title,
    UnusedAttributes(Side),
}

#[derive(Debug)]
pub struct Context {
    pub options: ReadOptions,
    warnings: Mutex<Vec<(Topic, Warning)>>,
    /// The attribute that gives each side its labels, once a graph has settled it.
    attributes: [OnceLock<Label>; 2],
    /// The files on disk that the input consists of.
    files: Mutex<Vec<PathBuf>>,
}

impl Context {
    pub fn new(options: &ReadOptions) -> Arc<Self> {
        Arc::new(Self {
            options: options.clone(),
            warnings: Mutex::default(),
            attributes: Default::default(),
            files: Mutex::default(),
        })
    }

    pub fn warn(&self, topic: Topic, warning: impl FnOnce() -> Warning) {
        let mut warnings = lock(&self.warnings);
        if warnings.iter().all(|(raised, _)| *raised != topic) {
            warnings.push((topic, warning()));
        }
    }

    pub fn warnings(&self) -> Vec<Warning> {
        lock(&self.warnings)
            .iter()
            .map(|(_, text)| text.clone())
            .collect()
    }

    pub fn attribute(&self, side: Side) -> &OnceLock<Label> {
        &self.attributes[side as usize]
    }

    pub fn add_files(&self, files: impl IntoIterator<Item = PathBuf>) {
        lock(&self.files).extend(files);
    }

    pub fn files(&self) -> Vec<PathBuf> {
        lock(&self.files).clone()
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
