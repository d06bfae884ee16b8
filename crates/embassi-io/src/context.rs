//! What all the parts of one read share.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use crate::side::Side;
use crate::{Error, Label, ReadOptions, Warning};

const SKIPS_REPORTED: usize = 10;

/// The subjects of warnings. Each is raised once a read, however often it recurs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topic {
    Alias,
    CodePage,
    Cut,
    Direction,
    Drawing,
    Empty,
    FirstRow,
    Floats(Side),
    GuessedLabel(Side),
    Keys,
    MissingColumn,
    MissingEdges,
    MissingItem,
    MissingLabel(Side),
    MixedFormats,
    Names,
    PassedOver,
    RepeatedEdge,
    /// The n-th skipped record.
    Skipped(usize),
    StrayQuote,
    Subfolders,
    Time,
    Title,
    UnusedAttributes(Side),
}

/// The attributes that give one side its labels.
#[derive(Debug)]
pub struct Choice {
    /// As the user or the file spells it.
    pub name: Label,
    pub parts: Vec<Label>,
}

#[derive(Debug)]
pub struct Context {
    pub options: ReadOptions,
    warnings: Mutex<Vec<(Topic, Warning)>>,
    /// For each side, once a graph has settled it.
    choices: [OnceLock<Choice>; 2],
    /// For each side, whether a graph was read before the choice was settled.
    was_unlabelled: [AtomicBool; 2],
    has_parallel_edges: AtomicBool,
    /// The files on disk that the input consists of.
    files: Mutex<Vec<PathBuf>>,
}

impl Context {
    pub fn new(options: &ReadOptions) -> Arc<Self> {
        Arc::new(Self {
            options: options.clone(),
            warnings: Mutex::default(),
            choices: Default::default(),
            was_unlabelled: Default::default(),
            has_parallel_edges: AtomicBool::new(false),
            files: Mutex::default(),
        })
    }

    pub fn warn(&self, topic: Topic, warning: impl FnOnce() -> Warning) {
        let mut warnings = lock(&self.warnings);
        if warnings.iter().all(|(raised, _)| *raised != topic) {
            warnings.push((topic, warning()));
        }
    }

    /// Tells why the n-th skipped record was skipped, unless enough have been.
    pub fn warn_of_skip(&self, count: usize, error: Error) {
        if count <= SKIPS_REPORTED {
            self.warn(Topic::Skipped(count), || error.into_skip_warning());
        }
    }

    /// Keeps a file's earliest warning, whichever thread comes to its record first.
    pub fn warn_of_earliest(&self, topic: Topic, warning: Warning) {
        let mut warnings = lock(&self.warnings);
        match warnings.iter_mut().find(|(raised, _)| *raised == topic) {
            Some((_, kept)) if warning.precedes(kept) => *kept = warning,
            Some(_) => {}
            None => warnings.push((topic, warning)),
        }
    }

    pub fn warnings(&self) -> Vec<Warning> {
        lock(&self.warnings)
            .iter()
            .map(|(_, text)| text.clone())
            .collect()
    }

    pub fn choice(&self, side: Side) -> &OnceLock<Choice> {
        &self.choices[side as usize]
    }

    pub fn note_unlabelled(&self, side: Side) {
        self.was_unlabelled[side as usize].store(true, Relaxed);
    }

    pub fn was_unlabelled(&self, side: Side) -> bool {
        self.was_unlabelled[side as usize].load(Relaxed)
    }

    pub fn note_parallel_edges(&self) {
        self.has_parallel_edges.store(true, Relaxed);
    }

    pub fn has_parallel_edges(&self) -> bool {
        self.has_parallel_edges.load(Relaxed)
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
