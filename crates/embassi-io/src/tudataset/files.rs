//! Finds the files of a dataset, in a folder or a zip archive.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::context::Context;
use crate::error::{Origin, WHOLE_FILE, quote_all};
use crate::file_name::FileName;
use crate::input::{Archive, Text, files_in};
use crate::{ErrorKind, Result};

/// The part that gives each vertex its graph.
pub const MEMBERSHIP: &str = "graph_indicator";
/// The part that lists the edges, by which a dataset is recognised.
pub const EDGES: &str = "A";

pub struct Files {
    /// The path of every part up to the underscore after the dataset's name.
    prefix: String,
    store: Store,
}

enum Store {
    Folder(Vec<PathBuf>),
    Zip(Archive),
}

/// What precedes `_PART.txt` in a path, which may be that of a compressed file.
fn prefix_of<'a>(path: &'a str, part: &str) -> Option<&'a str> {
    let FileName { stem, extension } = FileName::new(path);
    let prefix = stem.strip_suffix(part)?.strip_suffix('_');
    prefix.filter(|_| extension == "txt")
}

fn only_prefix(
    origin: &Origin,
    paths: impl Iterator<Item = impl AsRef<str>>,
) -> Result<Option<String>> {
    let mut prefixes: Vec<String> = paths
        .filter_map(|path| prefix_of(path.as_ref(), EDGES).map(String::from))
        // Archives made on macOS shadow each file with one of metadata.
        .filter(|prefix| !prefix.contains("__MACOSX/"))
        .collect();
    prefixes.dedup();
    if prefixes.len() > 1 {
        let found = quote_all(&prefixes);
        let cause = format!("it holds several datasets, {found}; name the NAME_A.txt of one");
        return Err(origin.error(ErrorKind::Unsupported, WHOLE_FILE, cause));
    }
    Ok(prefixes.pop())
}

impl Files {
    /// The dataset in a folder, or in its `raw` subfolder, where PyTorch Geometric puts it.
    pub fn in_folder(folder: &Path) -> Result<Option<Self>> {
        let mut paths = files_in(folder)?;
        if folder.join("raw").is_dir() {
            paths.extend(files_in(&folder.join("raw"))?);
        }
        let names = paths.iter().map(|path| path.to_string_lossy());
        let prefix = only_prefix(&Origin::of(folder), names)?;
        let store = Store::Folder(paths);
        Ok(prefix.map(|prefix| Self { prefix, store }))
    }

    /// The dataset whose edge list is `path`, if it is one.
    pub fn beside(path: &Path) -> Result<Option<Self>> {
        let path = Path::new(".").join(path);
        let name = path.to_string_lossy();
        let (Some(prefix), Some(folder)) = (prefix_of(&name, EDGES), path.parent()) else {
            return Ok(None);
        };
        let files = Self {
            prefix: prefix.into(),
            store: Store::Folder(files_in(folder)?),
        };
        Ok(files.find(MEMBERSHIP).is_some().then_some(files))
    }

    /// The prefix of the dataset among the names of an archive, if it has one.
    pub fn prefix_in(origin: &Origin, names: &[String]) -> Result<Option<String>> {
        only_prefix(origin, names.iter())
    }

    pub fn in_archive(prefix: String, archive: Archive) -> Self {
        let store = Store::Zip(archive);
        Self { prefix, store }
    }

    fn find(&self, part: &str) -> Option<usize> {
        let is_part = |path: &str| prefix_of(path, part) == Some(&self.prefix);
        match &self.store {
            Store::Folder(paths) => paths
                .iter()
                .position(|path| is_part(&path.to_string_lossy())),
            Store::Zip(archive) => archive.names().iter().position(|name| is_part(name)),
        }
    }

    /// The dataset's files on disk, with those that are not read.
    pub fn paths(&self) -> Vec<PathBuf> {
        let Store::Folder(paths) = &self.store else {
            return Vec::new();
        };
        let stem = format!("{}_", self.prefix);
        let is_part = |path: &&PathBuf| {
            let path = path.to_string_lossy();
            path.starts_with(&stem) && FileName::new(&path).extension == "txt"
        };
        paths.iter().filter(is_part).cloned().collect()
    }

    pub fn has(&self, part: &str) -> bool {
        self.find(part).is_some()
    }

    pub fn open(&mut self, part: &str, context: &Arc<Context>) -> Result<Text> {
        let Some(index) = self.find(part) else {
            let origin = Origin::new(&format!("{}_{part}.txt", self.prefix));
            return Err(origin.error(ErrorKind::Io, WHOLE_FILE, "the dataset lacks this file"));
        };
        match &mut self.store {
            Store::Folder(paths) => Text::open(&paths[index], context),
            Store::Zip(archive) => {
                let (origin, stream) = archive.open(index)?;
                Text::from_stream(origin, stream, context)
            }
        }
    }
}
