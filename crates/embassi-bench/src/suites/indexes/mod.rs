//! The index backends and their rivals, on the vectors and queries that a database gives its index.

mod recording;
mod rivals;

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use self::recording::{Recording, record};
use self::rivals::{CONTESTANTS, Contestant, Vector};
use crate::bench::Bench;
use crate::data::Dataset;
use crate::units::{count, percentile, time};

const RADII: [u32; 3] = [1, 3, 5];
const KS: [usize; 2] = [5, 100];

/// The queries are repeated for at least this long, so the timings are with warm caches.
const ROUND: Duration = Duration::from_millis(20);

pub fn run(bench: &Bench) {
    let columns = [
        "Vectors", "Index", "Build", "Radius 1", "Radius 3", "Radius 5", "5-NN", "100-NN",
    ];
    let mut table = bench.report.table("Indexes, time a query", &columns);
    for set in [Dataset::AIDS, Dataset::PUBCHEM, Dataset::MOSES] {
        table.rows(set.name, || {
            compare(&record(&bench.data, set, &RADII)?, bench.options.rounds)
        });
    }
}

fn compare(recording: &Recording, rounds: u8) -> Result<Vec<Vec<String>>> {
    let Recording {
        metric,
        points,
        lookups,
    } = recording;
    let mut rows = Vec::new();
    let mut contestants = Vec::new();
    for (name, build) in CONTESTANTS {
        let start = Instant::now();
        contestants.push(build(metric, points));
        rows.push(vec![
            count(points.len()),
            name.to_owned(),
            time(start.elapsed().as_secs_f64()),
        ]);
    }

    let mut column = |lookups: &[(Vector, u32)],
                      ask: &dyn Fn(&dyn Contestant, &Vector, u32) -> usize| {
        let pass = |contestant| -> Vec<_> {
            lookups
                .iter()
                .map(|(query, radius)| ask(contestant, query, *radius))
                .collect()
        };
        let expected = pass(&*contestants[0]);
        let mut seconds = vec![Vec::new(); contestants.len()];
        for _ in 0..rounds {
            for ((contestant, seconds), (name, _)) in
                contestants.iter().zip(&mut seconds).zip(CONTESTANTS)
            {
                let (start, mut queries) = (Instant::now(), 0);
                while start.elapsed() < ROUND {
                    ensure!(
                        black_box(pass(&**contestant)) == expected,
                        "{name} disagrees with the linear scan"
                    );
                    queries += lookups.len();
                }
                seconds.push(start.elapsed().as_secs_f64() / queries as f64);
            }
        }
        for (row, seconds) in rows.iter_mut().zip(seconds) {
            row.push(time(percentile(&seconds, 50)));
        }
        Ok(())
    };
    for lookups in lookups {
        column(lookups, &|contestant, query, radius| {
            contestant.range(query, radius)
        })?;
    }
    for k in KS {
        column(&lookups[0], &|contestant, query, _| {
            contestant
                .nearest(query, k)
                .map_or(0, |distance| distance as usize)
        })?;
    }
    Ok(rows)
}
