//! What the label tree gains under non-uniform costs, and what such costs do to verification.

use std::collections::HashMap;
use std::fmt::Write;
use std::path::Path;

use anyhow::{Result, ensure};

use super::{Bench, range};
use crate::data::Dataset;
use crate::run::Run;
use crate::units::{count, ratio, time};

/// Groups of the periodic table, and the cost of relabelling within each. Any other edit costs 1.
///
/// The aids file numbers its elements. These numbers are matched to them by frequency and valence.
const GROUPS: [(&[u8], f64); 4] = [
    (&[22, 7, 10, 21], CHEAPEST), // F, Cl, Br, I
    (&[2, 5, 16], 0.5),           // O, S, Se
    (&[4, 6, 13], 0.5),           // N, P, As
    (&[1, 17, 20], 0.5),          // C, Si, Sn
];
const CHEAPEST: f64 = 0.25;

pub fn run(bench: &Bench) {
    let columns = [
        "Star leaves",
        "Tree leaves",
        "Fewer by",
        "Search",
        "Per verified graph",
        "At unit costs",
        "Ratio",
    ];
    let mut table = bench.report.table("Clustered element costs", &columns);
    let set = Dataset::AIDS;
    for radius in [2, 3, 4] {
        table.row(&set.at(radius), || {
            let search = |costs: &Path| {
                let call = bench.embassi(
                    "range",
                    &[&bench.data.graphs(set), &bench.data.queries(set)],
                );
                call.option("--radius", radius.to_string())
                    .option("--costs", costs)
                    .measure()
            };
            // Uniform costs embed as a star, so their candidates are those that a star would leave.
            let star = search(&bench.data.write(
                "cheapest.toml",
                &format!("[vertex]\nrelabel = {CHEAPEST}\n"),
            )?)?;
            let elements = bench.data.write("elements.toml", &element_table()?)?;
            let tree = bench.typical(|| search(&elements))?;
            let unit =
                bench.typical(|| range::search(bench, set, &bench.data.graphs(set), radius, 1))?;
            check_within(&unit, &tree)?;
            check_within(&tree, &star)?;

            let each = |run: &Run| run.stats.verify_seconds / run.stats.verified as f64;
            let [by_star, by_tree] = [&star, &tree].map(|run| run.stats.candidates);
            Ok(vec![
                count(by_star),
                count(by_tree),
                ratio(by_star as f64, by_tree as f64),
                time(tree.seconds()),
                time(each(&tree)),
                time(each(&unit)),
                ratio(each(&tree), each(&unit)),
            ])
        });
    }
}

/// Cheaper edits must find every hit again, and no farther away.
fn check_within(dearer: &Run, cheaper: &Run) -> Result<()> {
    let found: HashMap<_, _> = cheaper
        .rows
        .iter()
        .map(|row| ((&row.query, &row.graph), row.distance))
        .collect();
    for row in &dearer.rows {
        let kept = found
            .get(&(&row.query, &row.graph))
            .is_some_and(|&distance| distance <= row.distance);
        ensure!(kept, "cheaper edits lost {row:?}");
    }
    Ok(())
}

fn element_table() -> Result<String> {
    let mut toml = String::from("[vertex]\npairs = [\n");
    for (group, cost) in GROUPS {
        for (at, from) in group.iter().enumerate() {
            for to in &group[..at] {
                writeln!(
                    toml,
                    "  {{ from = \"{from}\", to = \"{to}\", cost = {cost} }},"
                )?;
            }
        }
    }
    Ok(toml + "]\n")
}
