//! Random unlabelled graphs of a thousand vertices.

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::bench::Bench;
use crate::run::Run;
use crate::synthetic::Graph;
use crate::units::{megabytes, time};

const ORDER: usize = 1000;
const EDITS: usize = 3;
const LIMITS: [f64; 4] = [0.01, 0.05, 0.2, 1.0];
/// About how many edges each graph has beyond a path through all its vertices.
const SPARSE: [usize; 3] = [100, 500, 1_000];
const DENSE: [usize; 4] = [10_000, 150_000, 250_000, 490_000];

pub fn run(bench: &Bench) {
    let title = "Graphs of 1,000 vertices, three edits apart";
    let mut table = bench.report.table(title, &["Time", "Peak memory"]);
    for chords in SPARSE {
        table.row(&format!("near-{chords}"), || near(bench, chords));
    }
    let title = "Unrelated graphs of 1,000 vertices: the time taken under each limit";
    let mut table = bench
        .report
        .table(title, &["10 ms", "50 ms", "200 ms", "1 s"]);
    for chords in SPARSE.into_iter().chain(DENSE) {
        table.row(&format!("far-{chords}"), || far(bench, chords));
    }
}

fn near(bench: &Bench, chords: usize) -> Result<Vec<String>> {
    let mut rng = Rng::with_seed(1);
    let graph = random(chords, &mut rng);
    let mut copy = graph.clone();
    (0..EDITS).for_each(|_| copy.edit(&mut rng));
    let run = compare(bench, [&graph, &copy], &[60.0])?.remove(0);
    let is_right = run
        .rows
        .iter()
        .all(|row| row.is_proven() && row.distance <= EDITS as f64);
    ensure!(
        is_right,
        "{:?} is not proven within {EDITS} edits",
        run.rows
    );
    Ok(vec![time(run.seconds()), megabytes(run.peak_bytes)])
}

fn far(bench: &Bench, chords: usize) -> Result<Vec<String>> {
    let mut rng = Rng::with_seed(2);
    let graphs = [random(chords, &mut rng), random(chords, &mut rng)];
    let runs = compare(bench, graphs.each_ref(), &LIMITS)?;
    Ok(runs.iter().map(|run| time(run.seconds())).collect())
}

fn random(chords: usize, rng: &mut Rng) -> Graph {
    Graph::new(ORDER, |u, v| {
        v == u + 1 || rng.usize(..ORDER * (ORDER - 1) / 2) < chords
    })
}

/// One run for each time limit.
fn compare(bench: &Bench, graphs: [&Graph; 2], limits: &[f64]) -> Result<Vec<Run>> {
    let (mut rng, mut files) = (Rng::with_seed(3), Vec::new());
    for (graph, name) in graphs.into_iter().zip(["large.a.txt", "large.b.txt"]) {
        let mut text = String::new();
        graph.write_shuffled("large", &mut rng, &mut text)?;
        files.push(bench.data.write(name, &text)?);
    }
    let run = |limit: &f64| {
        let call = bench.embassi("ged", &[&files[0], &files[1]]);
        let run = call.option("--time-limit", limit.to_string()).measure()?;
        ensure!(run.rows.len() == 1, "the pair has no row");
        Ok(run)
    };
    limits
        .iter()
        .map(|limit| bench.typical(|| run(limit)))
        .collect()
}
