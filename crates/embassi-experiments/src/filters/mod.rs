//! Q2 and Q3: the candidates that each filter leaves, and its time, with and without CLB in front.

mod report;
mod tally;

use std::iter;
use std::time::{Duration, Instant};

use embassi::{Builder, Clb, Database, GraphId, LowerBound, Scratch, Stats, Ticks};
use embassi_figures::Figure;
use embassi_io::Label;

use self::tally::{Method, Probe, Tally};
use crate::Result;
use crate::dataset::{Dataset, one_thread, paper_stages};

const RADII: [u32; 5] = [1, 2, 3, 4, 5];

/// A filter's means over the queries.
#[derive(Clone, Copy)]
struct Mean {
    candidates: f64,
    milliseconds: f64,
    is_estimate: bool,
}

/// Every filter at one radius.
struct Column {
    default: Mean,
    clb: Mean,
    behind_clb: [Mean; Method::ALL.len()],
    alone: [Mean; Method::ALL.len()],
}

struct Measured {
    name: &'static str,
    graphs: usize,
    queries: usize,
    paper_build: Duration,
    default_build: Duration,
    columns: Vec<Column>,
}

/// The methods run on at most `most_pairs` for each dataset and radius. More are sampled.
pub fn run(datasets: &[Dataset], queries: usize, most_pairs: usize) -> Result<(String, Figure)> {
    let measure = |dataset: &Dataset| measure(dataset, &dataset.queries(queries), most_pairs);
    let measured = datasets.iter().map(measure).collect::<Result<Vec<_>>>()?;
    Ok((report::tables(&measured), report::figure(&measured)))
}

fn measure(dataset: &Dataset, queries: &[GraphId], most_pairs: usize) -> Result<Measured> {
    let probe = Probe::default();
    let (paper, paper_build) = build(dataset, paper_stages().verifier(probe.clone()))?;
    let (default, default_build) = build(
        dataset,
        Database::builder()
            .without_relaxation()
            .verifier(probe.clone()),
    )?;
    let per_query = |total: f64| total / queries.len() as f64;
    let mean = |stats: &Stats| Mean {
        candidates: per_query(stats.verified() as f64),
        milliseconds: per_query(stats.filter_time().as_secs_f64() * 1e3),
        is_estimate: false,
    };
    // Scales a tally of some pairs up to all of them.
    let scaled = |tally: &Tally, pairs: usize, method: Method| {
        let factor = pairs as f64 / tally.pairs.max(1) as f64;
        Mean {
            candidates: per_query(factor * tally.left[method as usize] as f64),
            milliseconds: per_query(factor * tally.time[method as usize].as_secs_f64() * 1e3),
            is_estimate: tally.pairs < pairs,
        }
    };

    let mut columns = Vec::new();
    for radius in RADII {
        let stats = search(dataset, &paper, queries, radius)?;
        let (clb, left) = (mean(&stats), stats.verified() as usize);
        let (outcome, tally) = probe.sample(left.div_ceil(most_pairs), || {
            search(dataset, &paper, queries, radius)
        });
        outcome?;
        let behind_clb = Method::ALL.map(|method| {
            let own = scaled(&tally, left, method);
            Mean {
                milliseconds: clb.milliseconds + own.milliseconds,
                ..own
            }
        });

        let all = queries.len() * dataset.database.len();
        let tally = scan(dataset, queries, radius, most_pairs)?;
        let alone = Method::ALL.map(|method| {
            let own = scaled(&tally, all, method);
            if !own.is_estimate {
                return own;
            }
            let share = tally.left[method as usize] as f64 / tally.counted.max(1) as f64;
            let beyond_clb = per_query(share * (all - left) as f64);
            Mean {
                candidates: behind_clb[method as usize].candidates + beyond_clb,
                ..own
            }
        });
        columns.push(Column {
            default: mean(&search(dataset, &default, queries, radius)?),
            clb,
            behind_clb,
            alone,
        });
    }
    Ok(Measured {
        name: dataset.name,
        graphs: dataset.database.len(),
        queries: queries.len(),
        paper_build,
        default_build,
        columns,
    })
}

/// The database, and the time that it took apart from fetching the graphs.
fn build(dataset: &Dataset, builder: Builder) -> Result<(Database<Label>, Duration)> {
    let (mut graphs, mut fetching) = (dataset.graphs(), Duration::ZERO);
    let start = Instant::now();
    let database = builder.build(iter::from_fn(|| {
        let start = Instant::now();
        graphs.next().inspect(|_| fetching += start.elapsed())
    }))?;
    Ok((database, start.elapsed().saturating_sub(fetching)))
}

fn search(
    dataset: &Dataset,
    database: &Database<Label>,
    queries: &[GraphId],
    radius: u32,
) -> Result<Stats> {
    let (search, mut stats) = (database.search().limits(one_thread()), Stats::default());
    for &query in queries {
        stats += search.range(&dataset.graph(query), radius)?.stats();
    }
    Ok(stats)
}

/// Runs the methods with no index, on all pairs of a query and a graph or on a random sample.
///
/// A sample would miss the few pairs that a good filter leaves. So it counts only those beyond
/// CLB's radius, and the caller adds those within it, which it has measured far more closely.
fn scan(dataset: &Dataset, queries: &[GraphId], radius: u32, most_pairs: usize) -> Result<Tally> {
    let all = queries.len() * dataset.database.len();
    let (mut random, mut scratch, mut tally) = (
        fastrand::Rng::with_seed(0),
        Scratch::new(),
        Tally::default(),
    );
    let (is_sample, radius) = (all > most_pairs, Ticks::new(radius.into()));
    let mut chosen: Vec<_> = (0..all.min(most_pairs))
        .map(|pair| if is_sample { random.usize(..all) } else { pair })
        .collect();
    chosen.sort_unstable();
    for pair in chosen {
        let len = dataset.database.len();
        let problem = dataset.problem(queries[pair / len], GraphId::new(pair % len))?;
        let counts = !is_sample || Clb.lower_bound(&problem.pair(), &mut scratch) > radius;
        tally.add(&problem.pair(), radius, counts, &mut scratch);
    }
    Ok(tally)
}
