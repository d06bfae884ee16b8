//! Calling `embassi`.

use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::process::Command;

use anyhow::{Result, ensure};

use crate::baseline::Baseline;
use crate::data::Data;
use crate::run::Run;

/// A command line in the making. It runs on one thread unless told otherwise.
pub struct Call<'a> {
    binary: &'a Path,
    baseline: Option<&'a Baseline>,
    arguments: Vec<OsString>,
    threads: usize,
    data: &'a Data,
}

impl<'a> Call<'a> {
    pub fn new(
        binary: &'a Path,
        baseline: Option<&'a Baseline>,
        data: &'a Data,
        subcommand: &str,
        files: &[&Path],
    ) -> Self {
        let files = files.iter().map(OsString::from);
        Self {
            binary,
            baseline,
            arguments: [subcommand.into()].into_iter().chain(files).collect(),
            threads: 1,
            data,
        }
    }

    pub fn flag(mut self, name: &str) -> Self {
        self.arguments.push(name.into());
        self
    }

    pub fn option(mut self, name: &str, value: impl AsRef<OsStr>) -> Self {
        self.arguments.extend([name.into(), value.as_ref().into()]);
        self
    }

    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Spares the baseline a call that says nothing new about it.
    pub fn alone(self) -> Self {
        Self {
            baseline: None,
            ..self
        }
    }

    /// Runs a command that has no results to time.
    pub fn finish(self) -> Result<()> {
        let output = Command::new(self.binary).args(self.arguments).output()?;
        ensure!(
            output.status.success(),
            "embassi: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        Ok(())
    }

    pub fn measure(self) -> Result<Run> {
        let threads = self.threads.to_string();
        let call = self.option("--threads", threads).flag("--stats");
        let run = Run::of(call.binary, &call.arguments, call.data)?;
        if let Some(baseline) = call.baseline {
            baseline.repeat(&call.arguments, &run, call.data)?;
        }
        Ok(run)
    }
}
