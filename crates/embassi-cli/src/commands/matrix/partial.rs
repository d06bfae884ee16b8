//! The file of an unfinished matrix.
//!
//! It is laid out as a `.npy` file, but under another header. Its name says which matrix it is, and
//! its cells say how far the work has got, so there is no second record that a crash could outdate.

use std::fs::{self, File, TryLockError};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use embassi::Cells;
use indicatif::DecimalBytes;

use super::format::{CELL, Format, HEADER, Shape};
use super::unwritten;
use crate::destination::folder_of;
use crate::failure::{Failure, Result};
use crate::progress::Progress;

/// It is written last, so a file that has it has all its cells.
const MAGIC: &[u8] = b"EmbAssi: an unfinished matrix, version 1\n";
const SUFFIX: &str = ".partial";

/// A cell without a value is this NaN, plus its `Effort`.
const NAN: u64 = 0x7ff8 << 48;

/// How long a pair has been tried: one more than the microseconds, or zero if not at all.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Effort(u64);

impl Effort {
    const MOST: u64 = (1 << 51) - 1;

    fn of(time_limit: Option<Duration>) -> Self {
        let micros = time_limit.unwrap_or(Duration::MAX).as_micros();
        Self((micros + 1).min(Self::MOST.into()) as u64)
    }

    fn encode(self, cell: Option<f64>) -> [u8; CELL] {
        match cell {
            None => NAN.to_le_bytes(),
            Some(value) if value.is_nan() => (NAN | self.0).to_le_bytes(),
            Some(value) => value.to_le_bytes(),
        }
    }

    /// A cell that was given up after less than this is empty again.
    fn decode(self, bytes: [u8; CELL]) -> Option<f64> {
        let value = f64::from_le_bytes(bytes);
        if value.is_nan() {
            (Self(value.to_bits() & Self::MOST) >= self).then_some(f64::from_bits(NAN))
        } else {
            Some(value)
        }
    }
}

pub struct Partial {
    path: PathBuf,
    file: File,
    shape: Shape,
    effort: Effort,
    bytes: Vec<[u8; CELL]>,
    is_empty: bool,
}

/// Why a matrix was not filled.
pub enum Fault {
    Graphs(embassi::Error),
    Disk(Failure),
}

impl From<embassi::Error> for Fault {
    fn from(error: embassi::Error) -> Self {
        Self::Graphs(error)
    }
}

impl Partial {
    /// Takes up the file of an earlier run, or begins one. The disk must have `room` besides.
    pub fn open(
        out: &Path,
        fingerprint: u64,
        shape: Shape,
        time_limit: Option<Duration>,
        room: u64,
        progress: &Progress,
    ) -> Result<Self> {
        let mut path = out.as_os_str().to_owned();
        path.push(format!(".{fingerprint:016x}{SUFFIX}"));
        let path = PathBuf::from(path);
        for other in others(&path) {
            let other = other.display();
            progress.warn(format!(
                "{other} is for other graphs, costs or options, and is left alone"
            ));
        }
        let blame = |error| Failure::in_file(&path, error);
        let mut options = File::options();
        let file = options
            .read(true)
            .write(true)
            .create(true)
            .open(&path)
            .map_err(blame)?;
        // Some network file systems have no locks, which is no reason to refuse.
        if let Err(TryLockError::WouldBlock) = file.try_lock() {
            return Err(Failure::in_file(out, "another process is computing it"));
        }
        let mut partial = Self {
            path: path.clone(),
            file,
            shape,
            effort: Effort::of(time_limit),
            bytes: Vec::new(),
            is_empty: true,
        };
        if partial.has_all_cells().map_err(blame)? {
            partial.is_empty = false;
            check_room(out, room)?;
        } else if let Err(failure) = partial.begin(out, room) {
            partial.remove();
            return Err(failure);
        }
        partial.set_header(MAGIC).map_err(blame)?;
        Ok(partial)
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The values of a row of a complete matrix.
    pub fn values(&mut self, row: usize, values: &mut [f64]) -> io::Result<()> {
        let effort = self.effort;
        let stored = self.load(row, 0, values.len())?;
        for (&bytes, value) in stored.iter().zip(values) {
            *value = effort
                .decode(bytes)
                .ok_or_else(|| io::Error::other("a cell is missing"))?;
        }
        Ok(())
    }

    /// Makes it the finished file. Every cell must be proven.
    pub fn rename(mut self, out: &Path) -> Result {
        let mut rename = || {
            self.file.sync_all()?;
            self.set_header(&self.shape.npy_header())?;
            self.file.sync_all()?;
            fs::rename(&self.path, out)
        };
        rename().map_err(|error| unwritten(out, &error))
    }

    pub fn remove_if_empty(self) {
        if self.is_empty {
            self.remove();
        }
    }

    pub fn remove(self) {
        // A file that stays costs only room.
        let _ = fs::remove_file(&self.path);
    }

    fn length(&self) -> u64 {
        Format::Npy.least_bytes(self.shape)
    }

    /// A run may have been killed just before the renaming.
    fn has_all_cells(&mut self) -> io::Result<bool> {
        if self.file.metadata()?.len() != self.length() {
            return Ok(false);
        }
        let mut header = [0; HEADER];
        self.file.read_exact(&mut header)?;
        Ok(header.starts_with(MAGIC) || header[..] == self.shape.npy_header())
    }

    /// Writing every cell claims the disk now, and tells an empty cell from a distance of zero.
    fn begin(&mut self, out: &Path, room: u64) -> Result {
        let blame = |error| Failure::in_file(out, error);
        self.file.set_len(0).map_err(blame)?;
        check_room(out, self.length().saturating_add(room))?;
        self.set_header(&[]).map_err(blame)?;
        let row = vec![self.effort.encode(None); self.shape.columns];
        let mut file = io::BufWriter::new(&self.file);
        for _ in 0..self.shape.rows {
            file.write_all(row.as_flattened()).map_err(blame)?;
        }
        file.flush()
            .and_then(|()| self.file.sync_all())
            .map_err(blame)
    }

    fn set_header(&mut self, start: &[u8]) -> io::Result<()> {
        let mut header = [0; HEADER];
        header[..start.len()].copy_from_slice(start);
        self.file.rewind()?;
        self.file.write_all(&header)
    }

    fn seek(&mut self, row: usize, column: usize) -> io::Result<u64> {
        let cell = row as u64 * self.shape.columns as u64 + column as u64;
        self.file
            .seek(SeekFrom::Start(HEADER as u64 + cell * CELL as u64))
    }

    fn load(&mut self, row: usize, column: usize, count: usize) -> io::Result<&[[u8; CELL]]> {
        self.seek(row, column)?;
        self.bytes.resize(count, [0; CELL]);
        self.file.read_exact(self.bytes.as_flattened_mut())?;
        Ok(&self.bytes)
    }

    fn fault(&self, error: &io::Error) -> Fault {
        Fault::Disk(unwritten(&self.path, error))
    }
}

impl Cells for Partial {
    type Error = Fault;

    fn read(
        &mut self,
        row: usize,
        column: usize,
        block: &mut [Option<f64>],
    ) -> std::result::Result<(), Fault> {
        if let Err(error) = self.load(row, column, block.len()) {
            return Err(self.fault(&error));
        }
        for (cell, &bytes) in block.iter_mut().zip(&self.bytes) {
            *cell = self.effort.decode(bytes);
        }
        Ok(())
    }

    fn write(
        &mut self,
        row: usize,
        column: usize,
        block: &[Option<f64>],
    ) -> std::result::Result<(), Fault> {
        self.is_empty = false;
        self.bytes.clear();
        self.bytes
            .extend(block.iter().map(|&cell| self.effort.encode(cell)));
        self.seek(row, column)
            .and_then(|_| self.file.write_all(self.bytes.as_flattened()))
            .map_err(|error| self.fault(&error))
    }
}

fn check_room(out: &Path, needed: u64) -> Result {
    match fs4::available_space(folder_of(out)) {
        Ok(free) if free < needed => {
            let (needed, free) = (DecimalBytes(needed), DecimalBytes(free));
            let cause = format!("the matrix needs {needed}, but the disk has only {free} free");
            Err(Failure::in_file(out, cause))
        }
        _ => Ok(()),
    }
}

/// The unfinished matrices that have the same destination and another fingerprint.
fn others(own: &Path) -> impl Iterator<Item = PathBuf> {
    let destination = |path: &Path| Some(Path::new(path.file_stem()?).file_stem()?.to_owned());
    let entries = fs::read_dir(folder_of(own)).into_iter().flatten().flatten();
    entries.map(|entry| entry.path()).filter(move |path| {
        path.extension() == own.extension()
            && destination(path) == destination(own)
            && path.file_name() != own.file_name()
    })
}
