//! What all suites share.

use std::cell::OnceCell;
use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::rc::Rc;

use anyhow::{Result, ensure};

use crate::baseline::Baseline;
use crate::data::{Data, Dataset};
use crate::options::Options;
use crate::ours::Call;
use crate::rounds::Rounds;
use crate::run::Run;
use crate::table::Report;

const BUILD_THREADS: usize = 2;

/// A saved index, and the run that built it.
pub struct Saved {
    pub path: PathBuf,
    pub build: Run,
}

pub struct Bench<'a> {
    pub report: Report<'a>,
    pub options: &'a Options,
    pub data: Data,
    binary: PathBuf,
    moses: OnceCell<Saved>,
    baseline: Option<Rc<Baseline>>,
}

impl<'a> Bench<'a> {
    pub fn new(options: &'a Options) -> Result<Self> {
        let this_program = env::current_exe()?;
        let beside = |name| this_program.with_file_name(name);
        let binary = options.embassi.clone().unwrap_or_else(|| beside("embassi"));
        ensure!(
            binary.is_file(),
            "{} is missing: run `cargo build --release`",
            binary.display()
        );
        let others = [&options.peer, &options.baseline, &options.python];
        for other in others.into_iter().flatten() {
            ensure!(other.is_file(), "{} is missing", other.display());
        }
        let data = Data::new(
            options.data.clone(),
            options.work.clone().unwrap_or_else(|| beside("bench-work")),
        )?;
        let baseline = options.baseline.clone().map(Baseline::new).map(Rc::new);
        Ok(Self {
            report: Report::new(options, baseline.clone()),
            baseline,
            options,
            data,
            binary,
            moses: OnceCell::new(),
        })
    }

    pub fn embassi(&self, subcommand: &str, files: &[&Path]) -> Call<'_> {
        Call::new(
            &self.binary,
            self.baseline.as_deref(),
            &self.data,
            subcommand,
            files,
        )
    }

    /// What a script prints, or `None` if there is no `--python`.
    pub fn python(&self, script: &str, arguments: &[&OsStr]) -> Result<Option<String>> {
        let Some(python) = &self.options.python else {
            return Ok(None);
        };
        let output = Command::new(python)
            .args(["-c", script])
            .args(arguments)
            .output()?;
        let messages = String::from_utf8_lossy(&output.stderr);
        ensure!(
            output.status.success(),
            "Python: {}",
            messages.lines().last().unwrap_or_default()
        );
        Ok(Some(String::from_utf8(output.stdout)?))
    }

    /// It is built on first use.
    pub fn moses(&self) -> Result<&Saved> {
        if let Some(saved) = self.moses.get() {
            return Ok(saved);
        }
        let saved = self.build(&self.data.graphs(Dataset::MOSES), "moses.index")?;
        Ok(self.moses.get_or_init(|| saved))
    }

    pub fn build(&self, smiles: &Path, name: &str) -> Result<Saved> {
        let path = self.data.work(name);
        let index = || {
            self.embassi("index", &[smiles])
                .option("-o", &path)
                .threads(BUILD_THREADS)
                .measure()
        };
        let build = Rounds::repeat(self.options.rounds, index)?.median(|run| run.wall_seconds);
        Ok(Saved { path, build })
    }

    /// The run with the median search time.
    pub fn typical(&self, measure: impl FnMut() -> Result<Run>) -> Result<Run> {
        Ok(Rounds::repeat(self.options.rounds, measure)?.median(Run::seconds))
    }
}
