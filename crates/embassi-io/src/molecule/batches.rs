//! Parses records on worker threads, and hands them back in order.
//!
//! The workers are threads of their own: the caller may itself be in a thread pool, where waiting
//! for work queued in that pool could wait for ever.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;

use super::Workspace;
use crate::source::Source;
use crate::{ErrorKind, Record, Result};

/// Small enough that a batch's graphs are still in the cache when they are used.
const BATCH_RECORDS: usize = 256;
const BATCH_BYTES: usize = 256 << 10;
const BATCHES_PER_WORKER: usize = 4;
/// One thread decompresses and splits, and it cannot feed more.
const MOST_WORKERS: usize = 8;

/// Cuts an input into records.
pub trait Splitter: Send {
    /// Appends the next record's text and returns its first line, or `None` at the end. After an
    /// invalid record it is called again.
    fn next_text(&mut self, out: &mut String) -> Result<Option<usize>>;
}

/// Parses the text of one record.
pub trait Notation: Send + Sync + 'static {
    fn parse(&self, text: &str, line: usize, workspace: &mut Workspace) -> Result<Record>;
}

#[derive(Default)]
struct Batch {
    text: String,
    records: Vec<Result<Extent>>,
}

/// Where a record's text is in its batch, and its first line in the file.
struct Extent {
    bytes: Range<usize>,
    line: usize,
}

type Parsed = Vec<Result<Record>>;

impl Batch {
    fn parse(self, notation: &impl Notation, workspace: &mut Workspace) -> Parsed {
        let mut parse = |Extent { bytes, line }| notation.parse(&self.text[bytes], line, workspace);
        self.records
            .into_iter()
            .map(|extent| extent.and_then(&mut parse))
            .collect()
    }
}

/// A thread that ends when this is dropped.
struct Worker {
    batches: Sender<Batch>,
    parsed: Receiver<Parsed>,
}

impl Worker {
    fn spawn(notation: Arc<impl Notation>) -> Option<Self> {
        let ((batches, inbox), (outbox, parsed)) = (channel::<Batch>(), channel());
        let work = move || {
            let mut workspace = Workspace::default();
            inbox
                .iter()
                .try_for_each(|batch| outbox.send(batch.parse(&*notation, &mut workspace)).ok())
        };
        thread::Builder::new()
            .name("embassi-io".into())
            .spawn(work)
            .ok()?;
        Some(Self { batches, parsed })
    }
}

pub struct Batches<S, N> {
    /// `None` once the input has ended.
    splitter: Option<S>,
    notation: Arc<N>,
    workspace: Workspace,
    /// The workers to start once the input proves longer than a batch.
    unstarted: usize,
    workers: Vec<Worker>,
    /// The worker of each batch under way, oldest first.
    pending: VecDeque<usize>,
    ready: std::vec::IntoIter<Result<Record>>,
}

impl<S: Splitter, N: Notation> Batches<S, N> {
    pub fn new(splitter: S, notation: N, threads: usize) -> Self {
        let threads = match threads {
            0 => thread::available_parallelism().map_or(1, usize::from),
            threads => threads,
        };
        Self {
            splitter: Some(splitter),
            notation: Arc::new(notation),
            workspace: Workspace::default(),
            unstarted: if threads == 1 {
                0
            } else {
                threads.min(MOST_WORKERS)
            },
            workers: Vec::new(),
            pending: VecDeque::new(),
            ready: Vec::new().into_iter(),
        }
    }

    fn next_batch(&mut self) -> Option<Batch> {
        let splitter = self.splitter.as_mut()?;
        let mut batch = Batch::default();
        while batch.records.len() < BATCH_RECORDS && batch.text.len() < BATCH_BYTES {
            let start = batch.text.len();
            let next = splitter.next_text(&mut batch.text).transpose();
            let goes_on = next.as_ref().is_some_and(|next| {
                next.as_ref()
                    .err()
                    .is_none_or(|error| error.kind() == ErrorKind::InvalidRecord)
            });
            let bytes = start..batch.text.len();
            batch
                .records
                .extend(next.map(|next| next.map(|line| Extent { bytes, line })));
            if !goes_on {
                self.splitter = None;
                break;
            }
        }
        Some(batch)
    }

    fn next_parsed(&mut self) -> Option<Parsed> {
        if self.workers.is_empty() {
            let batch = self.next_batch()?;
            if self.splitter.is_some() {
                let count = std::mem::take(&mut self.unstarted);
                self.workers
                    .extend((0..count).map_while(|_| Worker::spawn(self.notation.clone())));
            }
            return Some(batch.parse(&*self.notation, &mut self.workspace));
        }
        while self.pending.len() < BATCHES_PER_WORKER * self.workers.len()
            && let Some(batch) = self.next_batch()
        {
            let worker = self
                .pending
                .back()
                .map_or(0, |last| (last + 1) % self.workers.len());
            self.workers[worker]
                .batches
                .send(batch)
                .expect("a parser thread panicked");
            self.pending.push_back(worker);
        }
        let worker = &self.workers[self.pending.pop_front()?];
        Some(worker.parsed.recv().expect("a parser thread panicked"))
    }
}

impl<S: Splitter, N: Notation> Source for Batches<S, N> {
    fn next_record(&mut self) -> Result<Option<Record>> {
        loop {
            if let Some(record) = self.ready.next() {
                return record.map(Some);
            }
            match self.next_parsed() {
                Some(parsed) => self.ready = parsed.into_iter(),
                None => return Ok(None),
            }
        }
    }
}
