//! Finds the files of a dataset, in a folder or a zip archive.

use std::io::{Cursor, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use zip::ZipArchive;

use crate::context::Context;
use crate::error::{Origin, WHOLE_FILE, quote_all};
use crate::input::{Bytes, Expansion, Text, files_in};
use crate::{ErrorKind, Result};

/// The part that lists the edges, by which a dataset is recognised.
pub const EDGES: &str = "A";

pub struct Files {
    /// The path of every part up to the underscore after the dataset's name.
    prefix: String,
    store: Store,
}

enum Store {
    Folder(Vec<PathBuf>),
    Zip {
        origin: Origin,
        archive: ZipArchive<Cursor<Vec<u8>>>,
        compressed: u64,
        names: Vec<String>,
    },
}

/// What precedes `_PART.txt` or `_PART.txt.gz` in a path.
fn prefix_of<'a>(path: &'a str, part: &str) -> Option<&'a str> {
    let path = path.strip_suffix(".gz").unwrap_or(path);
    path.strip_suffix(".txt")?
        .strip_suffix(part)?
        .strip_suffix('_')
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
        Ok(files.find(super::MEMBERSHIP).is_some().then_some(files))
    }

    pub fn in_zip(origin: &Origin, bytes: Bytes) -> Result<Self> {
        let mut data = Vec::new();
        let read = bytes.into_stream().read_to_end(&mut data);
        let compressed = read.map_err(|error| origin.io(WHOLE_FILE, &error))? as u64;
        let damaged = |error| {
            origin.malformed(
                WHOLE_FILE,
                format!("the archive is damaged or cut short: {error}"),
            )
        };
        let archive = ZipArchive::new(Cursor::new(data)).map_err(damaged)?;
        let names = archive.file_names().map(|name| name.map(String::from));
        let names = names.collect::<Result<Vec<_>, _>>().map_err(damaged)?;
        let Some(prefix) = only_prefix(origin, names.iter())? else {
            let cause = if names.iter().any(|name| name == "xl/workbook.xml") {
                "the file is a spreadsheet; save it as CSV first"
            } else {
                "the archive holds no TUDataset (NAME_A.txt); unpack it first"
            };
            return Err(origin.error(ErrorKind::Unsupported, WHOLE_FILE, cause));
        };
        let origin = origin.clone();
        let store = Store::Zip {
            origin,
            archive,
            compressed,
            names,
        };
        Ok(Self { prefix, store })
    }

    fn find(&self, part: &str) -> Option<usize> {
        let is_part = |path: &str| prefix_of(path, part) == Some(&self.prefix);
        match &self.store {
            Store::Folder(paths) => paths
                .iter()
                .position(|path| is_part(&path.to_string_lossy())),
            Store::Zip { names, .. } => names.iter().position(|name| is_part(name)),
        }
    }

    /// The dataset's files on disk, with those that are not read.
    pub fn paths(&self) -> Vec<PathBuf> {
        let Store::Folder(paths) = &self.store else {
            return Vec::new();
        };
        let stem = format!("{}_", self.prefix);
        let is_part = |path: &&PathBuf| path.to_string_lossy().starts_with(&stem);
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
            Store::Zip {
                origin,
                archive,
                compressed,
                names,
            } => {
                let origin = Origin::new(&format!("{}/{}", origin.name(), names[index]));
                let entry = archive.by_index(index);
                let entry =
                    entry.map_err(|error| origin.malformed(WHOLE_FILE, error.to_string()))?;
                // An entry borrows its archive, so it is unpacked at once.
                let mut data = Vec::new();
                Expansion::new(entry, Arc::new((*compressed).into()))
                    .read_to_end(&mut data)
                    .map_err(|error| origin.io(WHOLE_FILE, &error))?;
                Text::from_stream(origin, Box::new(Cursor::new(data)), context)
            }
        }
    }
}
