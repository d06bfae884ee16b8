//! Named models, thresholds, tables of pairs, and all optimal paths.

use crate::support::{Folder, HEADER, rows};

const ETHANOL_AND_ACETAMIDE: &str = "ged --smiles CCO --smiles CC(=O)N";

#[test]
fn each_model_has_its_distance_in_every_command() {
    let folder = Folder::new()
        .with("two.smi", "CCO\nCC(=O)N\n")
        .with("one.smi", "CC(=O)N\n");
    for (model, distance) in [
        ("unit", 3.0),
        ("mces", 2.0),
        ("common-bonds", 3.0),
        ("subgraph", 1.0),
    ] {
        folder.stdout(&format!("index one.smi -o {model}.embassi --model {model}"));
        for command in [
            format!("{ETHANOL_AND_ACETAMIDE} --model {model}"),
            format!("range one.smi --smiles CCO -r 3 --model {model}"),
            format!("knn {model}.embassi --smiles CCO -k 1"),
            format!("knn unit.embassi --smiles CCO -k 1 --model {model}"),
            format!("join two.smi -r {distance} --model {model}"),
        ] {
            assert_eq!(folder.distances(&command), [distance], "{command}");
        }
    }
    assert_eq!(folder.json("info mces.embassi")["model"], "mces");
    assert_eq!(
        folder.distances("ged --smiles CCCCCC mces.embassi --threshold 1 --myopic"),
        [7.0]
    );
}

#[test]
fn the_mces_models_show_the_common_subgraph() {
    let folder = Folder::new();
    for (model, count) in [("mces", 2), ("common-bonds", 1), ("unit", 0)] {
        let command = format!("{ETHANOL_AND_ACETAMIDE} --model {model}");
        let common = &folder.json(&command)["common_subgraph"];
        assert_eq!(common.as_array().map_or(0, Vec::len), count);
        let words = folder.stdout(&format!("{command} --explain --svg pair.svg"));
        assert_eq!(
            words.contains(&format!("common subgraph of {count} edge")),
            count > 0
        );
        assert_eq!(
            folder.read("pair.svg").matches("class=\"common\"").count(),
            2 * count
        );
    }
    let words = folder.stdout("knn drugs.smi --smiles CCO -k 1 --model mces --explain");
    assert!(words.contains("common subgraph of 2 edges: "));
}

#[test]
fn beyond_a_threshold_there_is_only_a_bound() {
    let folder = Folder::new();
    let mut all = folder.rows("ged shapes.txt shapes.txt");
    let mut near = folder.rows("ged shapes.txt shapes.txt --threshold 2");
    for rows in [&mut all, &mut near] {
        rows.sort_by_key(|row| (row.query.clone(), row.graph.clone()));
    }
    assert!(near.iter().any(|row| row.distance.is_none()));
    for (near, exact) in near.iter().zip(&all) {
        assert_eq!(
            near.distance,
            exact.distance.filter(|&distance| distance <= 2.0)
        );
        assert!(near == exact || 2.0 < near.lower_bound && near.lower_bound <= exact.lower_bound);
    }
}

#[test]
fn a_table_of_pairs_gives_a_myopic_value_for_each_row() {
    let table = "id,a,b\nnear,CCO,CCN\nrings,C1CCCC1,C1CCCCC1\n=far,CC,c1ccccc1\n";
    let run = Folder::new().pipe("ged --pairs - --model mces --threshold 2.5 --myopic", table);
    let expected = "near\tnear\t2\t2\nrings\trings\t2.5\t2.5\n'=far\t'=far\t8\t8\n";
    assert_eq!(
        (run.status, run.stdout),
        (Some(0), format!("{HEADER}{expected}"))
    );
}

#[test]
fn options_that_do_not_fit_are_refused() {
    let folder = Folder::new();
    for (options, part) in [
        ("--myopic --model mces", "--threshold"),
        ("--myopic --threshold 3", "--model mces"),
        ("--model mces --costs costs.toml", "--costs"),
        ("--model tanimoto", "common-bonds"),
        ("--threshold 3 --method branch", "--method exact"),
        ("--threshold -1", "not negative"),
    ] {
        folder.fails(&format!("{ETHANOL_AND_ACETAMIDE} {options}"), 2, &[part]);
    }
    let unlabelled = format!("{ETHANOL_AND_ACETAMIDE} --model mces --ignore-edge-labels");
    folder.fails(&unlabelled, 1, &["needs the bonds"]);
    folder.fails(
        "ged --pairs drugs.smi",
        1,
        &["drugs.smi", "two SMILES columns"],
    );
}

#[test]
fn optimal_paths_are_listed_up_to_their_cap() {
    let (folder, rings) = (Folder::new(), "ged --smiles c1ccccc1 --smiles c1ccncc1");
    let all = folder.stdout(&format!("{rings} --optimal-paths 12"));
    let distinct: std::collections::HashSet<_> = all.lines().skip(1).collect();
    assert_eq!(distinct.len(), 12);
    assert!(
        distinct
            .iter()
            .all(|row| row.starts_with("1\t2\t1\t1\trelabel"))
    );
    let some = folder.warns(
        &format!("{rings} --optimal-paths 5"),
        &["more than 5 optimal paths"],
    );
    assert_eq!(some.lines().count(), 1 + 5);
}

#[test]
fn an_oversize_pair_gets_bounds_and_the_others_go_on() {
    let table = format!("{0}NOC,{0}ONC\nCCO,CCN\n", "C".repeat(4100));
    let run = Folder::new().pipe("ged --pairs -", table);
    let found = rows(&run.stdout);
    assert!(found[0].lower_bound <= 2.0 && found[0].distance >= Some(2.0));
    assert_eq!((run.status, found[1].distance), (Some(3), Some(1.0)));
    assert!(
        run.stderr.contains("1 against 1 is too large to verify"),
        "{}",
        run.stderr
    );
}

#[test]
fn an_unproven_myopic_value_stays_between_its_bound_and_its_threshold() {
    let table = format!("{0}NOC,{0}ONC\n", "C".repeat(4100));
    let run = Folder::new().pipe("ged --pairs - --model mces --threshold 10 --myopic", table);
    let row = &rows(&run.stdout)[0];
    assert!(row.lower_bound < 2.0 && (Some(2.0)..=Some(10.0)).contains(&row.distance));
    assert_eq!(run.status, Some(3));
}

#[test]
fn a_cost_file_that_equals_a_model_does_not_get_its_output() {
    let costs = "[vertex]\ninsert = 0\ndelete = 0\nrelabel = 100000\n[edge]\nrelabel = 3";
    let folder = Folder::new()
        .with("own.toml", costs)
        .with("one.smi", "CC(=O)N\n");
    for (pricing, is_named) in [("--costs own.toml", false), ("--model common-bonds", true)] {
        folder.stdout(&format!("index one.smi -o saved {pricing}"));
        assert_eq!(folder.json("info saved").get("model").is_some(), is_named);
        for inputs in ["saved".into(), format!("one.smi {pricing}")] {
            let row = folder.json(&format!("ged --smiles CCO {inputs}"));
            assert_eq!(row["distance"], 3);
            assert_eq!(row.get("common_subgraph").is_some(), is_named);
        }
    }
}
