//! The data folder, and the work folder for files made from it.

use std::fs::{self, File};
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use flate2::bufread::MultiGzDecoder;

use crate::rows::{self, Row};

/// A database with queries, and their answers up to a radius.
#[derive(Clone, Copy)]
pub struct Dataset {
    pub name: &'static str,
    known_radius: u32,
}

impl Dataset {
    pub const AIDS: Self = Self::new("aids", 7);
    pub const IMDB: Self = Self::new("imdb-binary", 3);
    pub const KKI: Self = Self::new("kki", 15);
    pub const MOSES: Self = Self::new("moses", 3);
    pub const MUTAG: Self = Self::new("mutag", 7);
    pub const NCI1: Self = Self::new("nci1", 7);
    pub const PTC_FM: Self = Self::new("ptc_fm", 7);
    pub const PUBCHEM: Self = Self::new("pubchem", 7);

    const fn new(name: &'static str, known_radius: u32) -> Self {
        Self { name, known_radius }
    }

    pub fn is_smiles(self) -> bool {
        self.name == Self::MOSES.name
    }

    /// The name of a range workload.
    pub fn at(self, radius: u32) -> String {
        format!("{}-r{radius}", self.name)
    }
}

pub struct Data {
    root: PathBuf,
    work: PathBuf,
}

impl Data {
    pub fn new(root: PathBuf, work: PathBuf) -> Result<Self> {
        fs::read_dir(&root).with_context(|| format!("cannot read {}", root.display()))?;
        fs::create_dir_all(&work).with_context(|| format!("cannot create {}", work.display()))?;
        Ok(Self { root, work })
    }

    pub fn graphs(&self, set: Dataset) -> PathBuf {
        let format = if set.is_smiles() { "smi" } else { "txt" };
        self.root.join(format!("graphs/{}.{format}.gz", set.name))
    }

    /// In gSpan text.
    pub fn queries(&self, set: Dataset) -> PathBuf {
        self.root.join(format!("queries/{}.txt", set.name))
    }

    pub fn answers(&self, set: Dataset) -> Result<Vec<Row>> {
        rows::parse(&read(
            &self
                .root
                .join(format!("answers/{}.r{}.tsv", set.name, set.known_radius)),
        )?)
    }

    /// Checks the rows of a range search, as far as the answers are known.
    pub fn check_range(&self, set: Dataset, radius: u32, found: &[Row]) -> Result<()> {
        let up_to = |rows: &[Row], radius: u32| -> Vec<_> {
            rows.iter()
                .filter(|row| row.distance <= f64::from(radius))
                .cloned()
                .collect()
        };
        let known = up_to(&self.answers(set)?, radius);
        if radius <= set.known_radius {
            rows::check_equal(found, &known)
        } else {
            rows::check_equal(&up_to(found, set.known_radius), &known)
        }
    }

    pub fn file(&self, path: &str) -> PathBuf {
        self.root.join(path)
    }

    /// A file of `pairs/`.
    pub fn pairs(&self, name: &str, extension: &str) -> PathBuf {
        self.root.join(format!("pairs/{name}.{extension}"))
    }

    /// A file of `nearest/`.
    pub fn nearest(&self, name: &str) -> PathBuf {
        self.root.join("nearest").join(name)
    }

    pub fn work(&self, name: &str) -> PathBuf {
        self.work.join(name)
    }

    pub fn write(&self, name: &str, text: &str) -> Result<PathBuf> {
        let path = self.work(name);
        fs::write(&path, text).with_context(|| format!("cannot write {}", path.display()))?;
        Ok(path)
    }

    /// A work file, which `make` writes unless an earlier run finished doing so.
    pub fn cached(&self, name: &str, make: impl FnOnce(&Path) -> Result<()>) -> Result<PathBuf> {
        let path = self.work(name);
        if !path.exists() {
            let partial = self.work(&format!("partial-{name}"));
            make(&partial).with_context(|| format!("cannot make {}", path.display()))?;
            fs::rename(partial, &path)?;
        }
        Ok(path)
    }
}

pub fn read(path: &Path) -> Result<String> {
    fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))
}

pub fn gunzip(path: &Path) -> Result<impl io::BufRead + use<>> {
    let file = File::open(path).with_context(|| format!("cannot read {}", path.display()))?;
    Ok(BufReader::new(MultiGzDecoder::new(BufReader::new(file))))
}

/// One graph of a gSpan file.
pub struct GraphText {
    pub name: String,
    pub text: String,
}

pub fn split_gspan(path: &Path) -> Result<Vec<GraphText>> {
    let graph = |rest: &str| GraphText {
        name: rest.lines().next().unwrap_or_default().trim().to_owned(),
        text: format!("t # {rest}"),
    };
    Ok(read(path)?.split("t # ").skip(1).map(graph).collect())
}
