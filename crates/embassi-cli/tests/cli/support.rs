//! A folder with the samples in it, and a way to run the binary there.

use std::fmt::Write as _;
use std::fs;
use std::io::Write as _;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub const HEADER: &str = "query\tgraph\tdistance\tlower_bound\n";
pub const BACKENDS: [&str; 4] = ["auto", "cover-tree", "vp-tree", "scan"];

pub struct Folder(TempDir);

/// What a finished run left behind.
pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub query: String,
    pub graph: String,
    pub distance: Option<f64>,
    pub lower_bound: f64,
}

impl Folder {
    pub fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        let samples = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/data");
        for name in ["drugs.smi", "shapes.txt", "costs.toml"] {
            fs::copy(samples.join(name), folder.path(name)).unwrap();
        }
        folder
    }

    pub fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// The arguments are split at spaces, except between single quotes.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_embassi"));
        for (index, part) in arguments.split('\'').enumerate() {
            if index % 2 == 0 {
                command.args(part.split_whitespace());
            } else {
                command.arg(part);
            }
        }
        command.current_dir(self.0.path());
        command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.pipe(arguments, "")
    }

    pub fn pipe(&self, arguments: &str, input: impl AsRef<[u8]>) -> Run {
        let mut child = self.command(arguments).spawn().unwrap();
        child
            .stdin
            .take()
            .unwrap()
            .write_all(input.as_ref())
            .unwrap();
        let output = child.wait_with_output().unwrap();
        Run {
            status: output.status.code(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// The output of a run that must succeed without a warning.
    #[track_caller]
    pub fn stdout(&self, arguments: &str) -> String {
        let run = self.run(arguments);
        assert_eq!((run.status, &*run.stderr), (Some(0), ""), "{arguments}");
        run.stdout
    }

    #[track_caller]
    pub fn rows(&self, arguments: &str) -> Vec<Row> {
        rows(&self.stdout(arguments))
    }

    #[track_caller]
    pub fn distances(&self, arguments: &str) -> Vec<f64> {
        self.rows(arguments)
            .iter()
            .map(|row| row.distance.unwrap())
            .collect()
    }

    /// Checks that a run succeeds, and that its warnings have all these parts.
    #[track_caller]
    pub fn warns(&self, arguments: &str, parts: &[&str]) -> String {
        let run = self.run(arguments);
        assert_eq!(run.status, Some(0), "{arguments}: {}", run.stderr);
        assert!(
            parts.iter().all(|part| run.stderr.contains(part)),
            "{arguments}: {}",
            run.stderr
        );
        run.stdout
    }

    #[track_caller]
    pub fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.stdout(&format!("{arguments} --output json"))).unwrap()
    }

    /// Checks that a run prints no result, and that its message has all these parts.
    #[track_caller]
    pub fn fails(&self, arguments: &str, status: i32, parts: &[&str]) {
        let run = self.run(arguments);
        assert_eq!(
            (run.status, &*run.stdout),
            (Some(status), ""),
            "{arguments}: {}",
            run.stderr
        );
        for part in parts {
            assert!(
                run.stderr.contains(part),
                "{arguments}: no `{part}` in {}",
                run.stderr
            );
        }
    }
}

impl Run {
    pub fn stats(&self) -> Value {
        serde_json::from_str(self.stderr.lines().last().unwrap()).unwrap()
    }
}

#[track_caller]
pub fn rows(tsv: &str) -> Vec<Row> {
    let parse = |line: &str| {
        let fields: Vec<_> = line.split('\t').collect();
        assert_eq!(fields.len(), 4, "{line}");
        Row {
            query: fields[0].into(),
            graph: fields[1].into(),
            distance: (!fields[2].is_empty()).then(|| fields[2].parse().unwrap()),
            lower_bound: fields[3].parse().unwrap(),
        }
    };
    tsv.strip_prefix(HEADER)
        .unwrap()
        .lines()
        .map(parse)
        .collect()
}

/// The rows of each query in turn.
pub fn by_query(rows: &[Row]) -> impl Iterator<Item = &[Row]> {
    rows.chunk_by(|a, b| a.query == b.query)
}

/// The first `k` of one query's rows, and those that tie with the last.
pub fn nearest(rows: &[Row], k: usize) -> impl Iterator<Item = Row> {
    rows.iter()
        .take_while(move |row| row.distance <= rows[k - 1].distance)
        .cloned()
}

/// An unlabelled random graph in gSpan text. No solver can prove the distance between two.
pub fn tangle(name: &str, seed: u64) -> String {
    const SIZE: usize = 60;
    let mut random = fastrand::Rng::with_seed(seed);
    let mut text = format!("t # {name}\n");
    for vertex in 0..SIZE {
        writeln!(text, "v {vertex} A").unwrap();
    }
    for (from, to) in (0..SIZE).flat_map(|from| (0..from).map(move |to| (from, to))) {
        if random.f64() < 0.1 {
            writeln!(text, "e {from} {to} x").unwrap();
        }
    }
    text
}

#[cfg(unix)]
pub fn send(signal: i32, child: &std::process::Child) {
    let kill = format!("kill -{signal} {}", child.id());
    let status = Command::new("sh").args(["-c", &kill]).status().unwrap();
    assert!(status.success());
}
