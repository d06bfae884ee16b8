//! Writing files without losing any.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use crate::failure::{Failure, Result};

/// Refuses to write over a file that the command reads.
pub fn check_is_no_input<'a>(output: &Path, inputs: impl IntoIterator<Item = &'a Path>) -> Result {
    let real = |path: &Path| fs::canonicalize(path).ok();
    if output.is_file() && inputs.into_iter().any(|input| real(input) == real(output)) {
        let output = output.display();
        return Err(Failure::usage(format!(
            "{output} is an input; write to another file"
        )));
    }
    Ok(())
}

/// Refuses a path that cannot be written, before any long work is done for it.
pub fn check_is_writable(path: &Path) -> Result {
    if path.is_dir() {
        return Err(Failure::in_file(path, "it is a folder"));
    }
    if !folder_of(path).is_dir() {
        return Err(Failure::in_file(path, "its folder does not exist"));
    }
    Ok(())
}

/// Writes beside `path` and then renames, so that a failure leaves an old file whole.
pub fn replace(path: &Path, write: impl FnOnce(&mut dyn Write) -> Result) -> Result {
    let blame = |error| Failure::in_file(path, error);
    let old = fs::metadata(path).ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        // A device or a pipe.
        return write(&mut File::create(path).map_err(blame)?);
    }
    let real = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let mut partial = tempfile::Builder::new()
        .prefix(".embassi-")
        .make_in(folder_of(&real), |partial| File::create_new(partial))
        .map_err(blame)?;
    write(partial.as_file_mut())?;
    if let Some(old) = old {
        partial
            .as_file()
            .set_permissions(old.permissions())
            .map_err(blame)?;
    }
    partial
        .persist(real)
        .map(drop)
        .map_err(|error| blame(error.error))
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

/// Elsewhere a lock would keep this process from reading the file too.
#[cfg(not(unix))]
pub fn lock(path: &Path) -> std::io::Result<fs::Metadata> {
    fs::metadata(path)
}

fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|&folder| folder != "")
        .unwrap_or(Path::new("."))
}
