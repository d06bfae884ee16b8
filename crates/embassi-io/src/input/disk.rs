//! Files and folders.

use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::Result;
use crate::error::{Origin, WHOLE_FILE};

pub type Stream = Box<dyn Read + Send>;

pub fn open_file(path: &Path) -> Result<(Origin, Stream)> {
    let origin = Origin::of(path);
    let file = File::open(path).map_err(|error| origin.io(WHOLE_FILE, &error))?;
    Ok((origin, Box::new(file)))
}

/// What a folder holds, sorted by name, without hidden entries.
pub fn files_in(folder: &Path) -> Result<Vec<PathBuf>> {
    let fail = |error| Origin::of(folder).io(WHOLE_FILE, &error);
    let mut paths = Vec::new();
    for entry in fs::read_dir(folder).map_err(fail)? {
        let entry = entry.map_err(fail)?;
        if !entry.file_name().as_encoded_bytes().starts_with(b".") {
            paths.push(entry.path());
        }
    }
    paths.sort();
    Ok(paths)
}
