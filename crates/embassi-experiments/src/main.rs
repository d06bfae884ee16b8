//! Reruns the paper's experiments Q1 to Q4, and rewrites the tables and plots of their page.

mod dataset;
mod filters;
mod machine;
mod nearest;
mod page;
mod quality;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};
use std::{fs, io};

use clap::{Parser, ValueEnum};

use crate::dataset::Dataset;
use crate::page::Page;

type Result<T, E = Box<dyn std::error::Error>> = std::result::Result<T, E>;

const SMALL: [&str; 5] = ["kki", "mutag", "nci1", "ptc_fm", "mcf7-balanced"];
const LARGE: &str = "moses";

/// Reruns the paper's experiments, and rewrites the tables and plots of their page.
#[derive(Parser)]
struct Arguments {
    /// A folder whose `graphs/` holds `kki.*`, `mutag.*`, `nci1.*`, `ptc_fm.*`, `mcf7-balanced.*`
    /// and `moses.*`, as gSpan text, SDF or SMILES
    #[arg(env = "EMBASSI_DATA")]
    data: PathBuf,
    /// Where `experiments.md` is rewritten, and `experiments/` gets the plots
    #[arg(long, default_value = "docs")]
    output: PathBuf,
    /// Runs only these questions, and leaves the rest of the page as it is
    #[arg(long, value_delimiter = ',', default_value = "q1,q2,q3,q4")]
    only: Vec<Question>,
    /// Multiplies the time limits, and the number of pairs that are measured
    #[arg(long, default_value = "1", value_parser = Effort::parse)]
    effort: Effort,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Question {
    /// Each method's error against its time
    Q1,
    /// Candidates and filter time, with and without CLB in front
    Q2,
    /// The same on two million graphs
    Q3,
    /// Candidates and time of k-NN queries
    Q4,
}

#[derive(Clone, Copy)]
struct Effort(f64);

impl Effort {
    fn parse(text: &str) -> Result<Self, &'static str> {
        let factor = text
            .parse()
            .ok()
            .filter(|factor| (0.01..=1e6).contains(factor));
        factor
            .map(Self)
            .ok_or("expected a number from 0.01 to 1000000")
    }

    fn count(self, count: usize) -> usize {
        (count as f64 * self.0).ceil() as usize
    }

    fn time(self, time: Duration) -> Duration {
        time.mul_f64(self.0)
    }
}

fn run(arguments: &Arguments) -> Result<()> {
    let Arguments {
        data,
        output,
        only,
        effort,
    } = arguments;
    // A missing file should not show only after minutes of work.
    let needs = |name: &&str| {
        only.iter()
            .any(|&question| (question == Question::Q3) == (*name == LARGE))
    };
    for name in SMALL.into_iter().chain([LARGE]).filter(needs) {
        Dataset::find(data, name)?;
    }
    let small = SMALL
        .into_iter()
        .filter(needs)
        .map(|name| Dataset::read(data, name))
        .collect::<Result<Vec<_>>>()?;
    let plots = output.join("experiments");
    fs::create_dir_all(&plots).map_err(|error| in_file(&plots, &error))?;

    for question in only {
        let start = Instant::now();
        let (tables, figure) = match question {
            Question::Q1 => quality::run(&small, *effort)?,
            Question::Q2 => filters::run(&small, 50, effort.count(20_000))?,
            Question::Q3 => filters::run(&[Dataset::read(data, LARGE)?], 10, effort.count(10_000))?,
            Question::Q4 => nearest::run(&small, *effort)?,
        };
        let name = format!("{question:?}").to_lowercase();
        let plot = plots.join(format!("{name}.svg"));
        fs::write(&plot, figure.to_svg()?).map_err(|error| in_file(&plot, &error))?;
        let section = format!(
            "![{}](experiments/{name}.svg)\n\n{tables}\nMeasured on {}.",
            figure.description,
            machine::describe()
        );
        Page::open(output.join("experiments.md"))?.replace(&name, &section)?;
        eprintln!("{question:?} took {:.1} s", start.elapsed().as_secs_f64());
    }
    Ok(())
}

fn in_file(path: &std::path::Path, error: &io::Error) -> String {
    format!("{}: {error}", path.display())
}

fn main() -> ExitCode {
    match run(&Arguments::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
