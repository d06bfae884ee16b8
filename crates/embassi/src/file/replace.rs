//! Replacing a file so that no crash leaves half of it.

use alloc::format;
use alloc::vec::Vec;
use core::sync::atomic::{AtomicU32, Ordering::Relaxed};
use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// As many as Linux follows.
const MOST_LINKS: usize = 40;

/// The temporary files of this process.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// A file that takes the place of another all at once, as [`Database::save`](crate::Database::save)
/// writes one. Dropping it leaves the old file, and nothing else.
///
/// A symbolic link stays, and its target is replaced. The old file's permissions are kept, and so
/// are its owner and group as far as this process may give a file away.
///
/// ```
/// use std::io::Write;
///
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("notes.txt");
/// let mut file = embassi::Replacement::begin(&path)?;
/// file.write_all(b"whole")?;
/// assert!(!path.exists());
/// file.commit()?;
/// assert_eq!(std::fs::read(&path)?, b"whole");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
#[must_use = "nothing is replaced before `commit`"]
pub struct Replacement {
    // It is closed first, since some systems cannot remove an open file.
    file: File,
    temporary: Temporary,
    target: PathBuf,
}

impl Replacement {
    /// Creates a temporary file beside `path`, which need not exist.
    ///
    /// # Errors
    ///
    /// `path` is not a regular file, or its folder cannot be written.
    pub fn begin(path: impl AsRef<Path>) -> io::Result<Self> {
        // A rename would replace a link or a device, and not what it stands for.
        let target = follow_links(path.as_ref())?;
        let old = match fs::metadata(&target) {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            old => Some(old?),
        };
        let is_regular = old.as_ref().is_none_or(Metadata::is_file);
        let Some(folder) = target.parent().filter(|_| is_regular) else {
            return Err(io::Error::new(
                ErrorKind::InvalidInput,
                "not a regular file",
            ));
        };
        let (temporary, file) = Temporary::create_in(folder)?;
        if let Some(old) = old {
            #[cfg(unix)]
            keep_owner(&file, &old);
            file.set_permissions(old.permissions())?;
        }
        Ok(Self {
            file,
            temporary,
            target,
        })
    }

    /// Syncs what was written, and puts it in the old file's place.
    ///
    /// # Errors
    ///
    /// The file cannot be synced or renamed. The old one is then still there.
    pub fn commit(self) -> io::Result<()> {
        self.file.sync_all()?;
        drop(self.file);
        fs::rename(&self.temporary.0, &self.target)?;
        // This makes the rename last. Not every system can sync a folder, and the file is whole anyway.
        if let Some(folder) = self.target.parent() {
            let _ = File::open(folder).and_then(|folder| folder.sync_all());
        }
        Ok(())
    }

    /// Removes every unfinished replacement of this process, and lets none begin or fail while `end`
    /// runs. It serves a program that is about to die of a signal, which runs no destructor.
    pub fn abandon_all(end: impl FnOnce()) {
        let unfinished = unfinished();
        for path in unfinished.iter() {
            let _ = fs::remove_file(path);
        }
        end();
    }
}

impl Write for Replacement {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

pub(super) fn replace(
    path: &Path,
    write: impl FnOnce(&mut File) -> io::Result<()>,
) -> io::Result<()> {
    let mut replacement = Replacement::begin(path)?;
    write(&mut replacement.file)?;
    replacement.commit()
}

/// A file that is removed with this value, unless it has been renamed.
#[derive(Debug)]
struct Temporary(PathBuf);

impl Temporary {
    fn create_in(folder: &Path) -> io::Result<(Self, File)> {
        static COUNT: AtomicU32 = AtomicU32::new(0);
        let mut unfinished = unfinished();
        loop {
            let number = COUNT.fetch_add(1, Relaxed);
            let path = folder.join(format!(".embassi-{}-{number}.tmp", process::id()));
            match File::create_new(&path) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                Err(error) => return Err(error),
                Ok(file) => {
                    unfinished.push(path.clone());
                    return Ok((Self(path), file));
                }
            }
        }
    }
}

impl Drop for Temporary {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.0);
        unfinished().retain(|path| *path != self.0);
    }
}

fn unfinished() -> MutexGuard<'static, Vec<PathBuf>> {
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Unlike [`fs::canonicalize`], it follows a link to a file that does not exist yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = std::path::absolute(path)?;
    for _ in 0..MOST_LINKS {
        let Ok(target) = fs::read_link(&path) else {
            return Ok(path);
        };
        path.pop();
        path.push(target);
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// Only root may give a file away, but anyone may hand it to a group of their own.
#[cfg(unix)]
fn keep_owner(file: &File, old: &Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};

    let _ = fchown(file, Some(old.uid()), Some(old.gid()))
        .or_else(|_| fchown(file, None, Some(old.gid())));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("index");
        replace(&path, |file| file.write_all(b"old")).unwrap();
        let error = replace(&path, |file| {
            file.write_all(b"half of the new")?;
            assert_eq!(fs::read(&path)?, b"old");
            Err(ErrorKind::StorageFull.into())
        });
        assert_eq!(error.unwrap_err().kind(), ErrorKind::StorageFull);
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[cfg(unix)]
    #[test]
    fn links_and_permissions_survive_and_a_folder_is_refused() {
        use std::os::unix::fs::{PermissionsExt, symlink};

        let folder = tempfile::tempdir().unwrap();
        let (path, link) = (folder.path().join("index"), folder.path().join("link"));
        fs::write(&path, "old").unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o600)).unwrap();
        symlink(&path, &link).unwrap();
        replace(&link, |file| file.write_all(b"new")).unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&path).unwrap(), b"new");
        assert_eq!(
            fs::metadata(&path).unwrap().permissions().mode() & 0o777,
            0o600
        );
        assert_eq!(
            replace(folder.path(), |_| Ok(())).unwrap_err().kind(),
            ErrorKind::InvalidInput
        );
    }

    #[cfg(unix)]
    #[test]
    fn a_link_to_no_file_gets_its_target_and_a_circle_of_links_is_refused() {
        use std::os::unix::fs::symlink;

        let folder = tempfile::tempdir().unwrap();
        let (link, circle) = (folder.path().join("link"), folder.path().join("circle"));
        symlink("index", &link).unwrap();
        replace(&link, |file| file.write_all(b"new")).unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(folder.path().join("index")).unwrap(), b"new");
        symlink("circle", &circle).unwrap();
        assert!(Replacement::begin(&circle).is_err());
    }

    #[cfg(unix)]
    #[test]
    #[ignore = "only root can give a file away"]
    fn the_owner_survives() {
        use std::os::unix::fs::{MetadataExt, chown};

        let file = tempfile::NamedTempFile::new().unwrap();
        chown(&file, Some(12), Some(34)).unwrap();
        replace(file.path(), |file| file.write_all(b"new")).unwrap();
        let new = fs::metadata(&file).unwrap();
        assert_eq!((new.uid(), new.gid(), new.len()), (12, 34, 3));
    }
}
