//! Writing files without losing any.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use embassi::Replacement;

use crate::dash::is_dash;
use crate::failure::{Failure, Result};

/// The file that a command writes.
#[derive(Clone)]
pub struct Destination {
    path: PathBuf,
    /// Where the file that would be replaced really is, if there is one.
    old: Option<PathBuf>,
}

impl Destination {
    /// Refuses a path that cannot be written, before any long work is done for it.
    pub fn new(path: &Path) -> Result<Self> {
        if path.is_dir() {
            return Err(Failure::in_file(path, "it is a folder"));
        }
        if !folder_of(path).is_dir() {
            return Err(Failure::in_file(path, "its folder does not exist"));
        }
        if !is_device(path) {
            let trial = Replacement::begin(path);
            drop(trial.map_err(|error| Failure::in_file(path, format!("cannot write: {error}")))?);
        }
        Ok(Self {
            path: path.into(),
            old: fs::canonicalize(path).ok().filter(|old| old.is_file()),
        })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Refuses to write over one of these files.
    pub fn spare(&self, inputs: impl IntoIterator<Item = impl AsRef<Path>>) -> Result {
        let Some(old) = &self.old else { return Ok(()) };
        for input in inputs {
            let input = input.as_ref();
            // The shell may have opened the very file as standard input.
            let input = if is_dash(input) {
                Path::new("/dev/stdin")
            } else {
                input
            };
            if fs::canonicalize(input).is_ok_and(|real| real == *old) {
                let path = self.path.display();
                return Err(Failure::usage(format!(
                    "{path} is an input; write to another file"
                )));
            }
        }
        Ok(())
    }

    /// Writes beside the path and then renames, so that a failure leaves an old file whole.
    pub fn replace(&self, write: impl FnOnce(&mut dyn Write) -> Result) -> Result {
        let blame = |error| Failure::in_file(&self.path, error);
        if is_device(&self.path) {
            return write(&mut File::create(&self.path).map_err(blame)?);
        }
        tidy_up_on_signals();
        let mut replacement = Replacement::begin(&self.path).map_err(blame)?;
        write(&mut replacement)?;
        replacement.commit().map_err(blame)
    }
}

/// From here on, Ctrl-C and `kill` remove unfinished files before they end the program. That takes
/// a sleeping thread, since a signal handler may not do it and the others may be waiting for input.
pub fn tidy_up_on_signals() {
    #[cfg(unix)]
    {
        use signal_hook::consts::{SIGINT, SIGTERM};
        use signal_hook::{iterator::Signals, low_level::emulate_default_handler};

        let (ready, wait) = std::sync::mpsc::channel::<()>();
        // Without the thread no handler is set, and the signals still end the program.
        let _ = std::thread::Builder::new().spawn(move || {
            let signals = Signals::new(
                [SIGINT, SIGTERM]
                    .into_iter()
                    .filter(|&signal| !is_ignored(signal)),
            );
            drop(ready);
            if let Some(signal) = signals.ok().and_then(|mut all| all.forever().next()) {
                Replacement::abandon_all(|| drop(emulate_default_handler(signal)));
            }
        });
        let _ = wait.recv();
    }
}

/// Whether the program is to outlive a signal, as a script's background job does Ctrl-C. Only Linux
/// tells that without unsafe code.
#[cfg(unix)]
fn is_ignored(signal: std::ffi::c_int) -> bool {
    let status = fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    mask.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok())
        .is_some_and(|mask| mask & (1 << (signal - 1)) != 0)
}

/// Whether a path is a device or a pipe.
fn is_device(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|kind| !kind.is_file())
}

/// Waits until no other process is updating a file, and keeps them out while the result lives.
#[cfg(unix)]
pub fn lock(path: &Path) -> std::io::Result<File> {
    use std::os::unix::fs::MetadataExt;

    loop {
        let file = File::open(path)?;
        // Some network file systems have no locks, which is no reason to refuse.
        let _ = file.lock();
        // The process that held the lock may have renamed a new file into place.
        if file.metadata()?.ino() == fs::metadata(path)?.ino() {
            return Ok(file);
        }
    }
}

/// On Windows a lock keeps other handles from reading, so an empty file beside it is locked. That
/// file stays, since a process that waited for a removed one would lock out no other.
#[cfg(not(unix))]
pub fn lock(path: &Path) -> std::io::Result<File> {
    let mut beside = fs::canonicalize(path)?.into_os_string();
    beside.push(".lock");
    let file = File::options()
        .write(true)
        .create(true)
        .truncate(false)
        .open(beside)?;
    let _ = file.lock();
    Ok(file)
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}
