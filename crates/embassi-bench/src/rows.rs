//! Result rows, ours and the known ones, and checking one against the other.

use anyhow::{Context, Result, bail, ensure};

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub query: String,
    pub graph: String,
    pub distance: f64,
    pub lower_bound: f64,
}

impl Row {
    pub fn is_proven(&self) -> bool {
        self.lower_bound >= self.distance
    }
}

/// Reads TSV with a header. Known answers have no `lower_bound` column, being exact.
pub fn parse(tsv: &str) -> Result<Vec<Row>> {
    let row = |line: &str| {
        let cells: Vec<_> = line.split('\t').collect();
        let [query, graph, distance, rest @ ..] = &cells[..] else {
            return None;
        };
        Some(Row {
            query: (*query).to_owned(),
            graph: (*graph).to_owned(),
            distance: distance.parse().ok()?,
            lower_bound: rest.first().unwrap_or(distance).parse().ok()?,
        })
    };
    tsv.lines()
        .skip(1)
        .map(|line| row(line).with_context(|| format!("not a result row: {line}")))
        .collect()
}

pub fn check_equal(found: &[Row], known: &[Row]) -> Result<()> {
    if let Some((found, known)) = found
        .iter()
        .zip(known)
        .find(|(found, known)| found != known)
    {
        bail!("found {found:?} in place of {known:?}");
    }
    ensure!(
        found.len() == known.len(),
        "found {} rows in place of {}",
        found.len(),
        known.len()
    );
    Ok(())
}

/// Checks that each pair's bounds enclose its known distance.
pub fn check_enclosed(found: &[Row], known: &[Row]) -> Result<()> {
    ensure!(
        found.len() == known.len(),
        "found {} rows in place of {}",
        found.len(),
        known.len()
    );
    for (found, known) in found.iter().zip(known) {
        let encloses = (found.lower_bound..=found.distance).contains(&known.distance);
        ensure!(
            encloses,
            "{found:?} excludes the known distance {}",
            known.distance
        );
    }
    Ok(())
}

/// Checks one query's `k` nearest against all its rows within some radius, as far as those go.
pub fn check_nearest(found: &[Row], within_radius: &[Row], k: usize) -> Result<()> {
    ensure!(
        found.len() >= k && found.iter().all(Row::is_proven),
        "fewer than {k} proven rows: {found:?}"
    );
    match within_radius.get(k - 1) {
        Some(kth) => check_equal(
            found,
            &within_radius[..within_radius.partition_point(|row| row.distance <= kth.distance)],
        ),
        None => check_equal(&found[..within_radius.len()], within_radius),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_checks_catch_wrong_rows() {
        let known = parse("query\tgraph\tdistance\nq\ta\t0\nq\tb\t2\nq\tc\t2\nq\td\t3\n").unwrap();
        assert!(check_equal(&known, &known).is_ok());
        assert!(check_equal(&known[..3], &known).is_err());

        assert!(check_nearest(&known[..3], &known, 2).is_ok());
        assert!(
            check_nearest(&known[..2], &known, 2).is_err(),
            "a tie is missing"
        );
        assert!(
            check_nearest(&known[1..], &known[..1], 2).is_err(),
            "the nearest is missing"
        );

        let stopped = parse("header\nq\tb\t2.5\t1\n").unwrap();
        assert!(check_enclosed(&stopped, &known[1..2]).is_ok());
        assert!(check_enclosed(&stopped, &known[3..]).is_err());
        assert!(check_equal(&stopped, &known[1..2]).is_err());
    }
}
