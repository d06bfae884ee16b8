//! Known answers on public data, which `EMBASSI_DATA` points to.
//!
//! The tests named `exhaustive_*` take minutes. The others are a quick part of them.

use std::fs;

use crate::support::{BACKENDS, Folder, Row, by_query, nearest, rows};

/// Each set, and the radius of its answers.
const SETS: [(&str, u32); 7] = [
    ("aids", 7),
    ("pubchem", 7),
    ("nci1", 7),
    ("mutag", 7),
    ("ptc_fm", 7),
    ("kki", 15),
    ("imdb-binary", 3),
];

pub fn data(file: &str) -> String {
    let folder = std::env::var("EMBASSI_DATA").expect("EMBASSI_DATA names the data folder");
    fs::canonicalize(format!("{folder}/{file}"))
        .unwrap()
        .display()
        .to_string()
}

/// A table of `query`, `graph` and `distance`, as the rows that prove it.
fn known(file: &str) -> Vec<Row> {
    let parse = |line: &str| {
        let fields: Vec<_> = line.split('\t').collect();
        let distance = fields[2].parse().unwrap();
        Row {
            query: fields[0].into(),
            graph: fields[1].into(),
            distance: Some(distance),
            lower_bound: distance,
        }
    };
    let known: Vec<_> = fs::read_to_string(data(file))
        .unwrap()
        .lines()
        .skip(1)
        .map(parse)
        .collect();
    assert!(!known.is_empty());
    known
}

fn answers(set: &str, radius: u32) -> Vec<Row> {
    known(&format!("answers/{set}.r{radius}.tsv"))
}

#[track_caller]
fn check(folder: &Folder, arguments: &str, expected: &[Row]) {
    let run = folder.run(arguments);
    assert_eq!(run.status, Some(0), "{arguments}: {}", run.stderr);
    let found = rows(&run.stdout);
    assert_eq!(
        found.iter().zip(expected).find(|(a, b)| a != b),
        None,
        "{arguments}"
    );
    assert_eq!(found.len(), expected.len(), "{arguments}");
}

fn check_range(set: &str, answers: &[Row], radius: u32, backend: &str, threads: usize) {
    let (graphs, queries) = (
        data(&format!("graphs/{set}.txt.gz")),
        data(&format!("queries/{set}.txt")),
    );
    let arguments = format!(
        "range '{graphs}' '{queries}' --radius {radius} --backend {backend} --threads {threads}"
    );
    check(&Folder::new(), &arguments, answers);
}

/// The answers settle the k nearest of each query that has k rows in them.
fn check_knn(set: &str, answers: &[Row], k: usize, backend: &str, threads: usize) {
    let settled: Vec<_> = by_query(answers).filter(|rows| rows.len() >= k).collect();
    let all = fs::read_to_string(data(&format!("queries/{set}.txt"))).unwrap();
    let is_settled = |record: &&str| {
        settled
            .iter()
            .any(|rows| record.lines().next() == Some(&rows[0].query))
    };
    let records: Vec<_> = all
        .split("t # ")
        .filter(is_settled)
        .flat_map(|record| ["t # ", record])
        .collect();
    let expected: Vec<_> = settled.iter().flat_map(|rows| nearest(rows, k)).collect();
    let graphs = data(&format!("graphs/{set}.txt.gz"));
    let arguments =
        format!("knn '{graphs}' settled.txt -k {k} --backend {backend} --threads {threads}");
    check(
        &Folder::new().with("settled.txt", records.concat()),
        &arguments,
        &expected,
    );
}

fn check_pairs(set: &str) {
    let [a, b] = ["a", "b"].map(|side| data(&format!("pairs/{set}.{side}.txt")));
    let costs = if set.starts_with("chem") {
        format!("--costs '{}'", data("pairs/chem-costs.toml"))
    } else {
        String::new()
    };
    check(
        &Folder::new(),
        &format!("ged '{a}' '{b}' --paired {costs}"),
        &known(&format!("pairs/{set}.tsv")),
    );
}

#[test]
#[ignore = "needs EMBASSI_DATA"]
fn range_and_knn_reproduce_each_set_once() {
    for (index, (set, radius)) in SETS.into_iter().enumerate() {
        let answers = answers(set, radius);
        check_range(set, &answers, radius, BACKENDS[index % 4], 2 - index % 2);
        check_knn(set, &answers, 2, BACKENDS[(index + 1) % 4], 1 + index % 2);
    }
}

#[test]
#[ignore = "needs EMBASSI_DATA"]
fn ged_reproduces_the_pairs_of_up_to_30_vertices() {
    for set in ["unit-11-15", "unit-16-20", "unit-21-25", "chem-21-30"] {
        check_pairs(set);
    }
}

#[test]
#[ignore = "needs EMBASSI_DATA"]
fn exhaustive_range_with_each_backend_and_thread_count() {
    for (set, radius) in SETS {
        for (backend, threads) in BACKENDS
            .into_iter()
            .flat_map(|backend| [(backend, 1), (backend, 2)])
        {
            check_range(set, &answers(set, radius), radius, backend, threads);
        }
    }
}

#[test]
#[ignore = "needs EMBASSI_DATA"]
fn exhaustive_knn_wherever_the_answers_settle_it() {
    for (set, radius) in SETS {
        for (index, k) in [1, 2, 3, 4, 5, 10].into_iter().enumerate() {
            check_knn(
                set,
                &answers(set, radius),
                k,
                BACKENDS[index % 4],
                2 - index % 2,
            );
        }
    }
}

#[test]
#[ignore = "needs EMBASSI_DATA"]
fn exhaustive_pairs_of_up_to_50_vertices() {
    for set in ["chem-31-40", "chem-41-50"] {
        check_pairs(set);
    }
}

#[test]
#[ignore = "needs EMBASSI_DATA"]
fn exhaustive_moses_from_smiles_and_from_a_saved_index() {
    let (folder, graphs, expected) = (
        Folder::new(),
        data("graphs/moses.smi.gz"),
        known("answers/moses.r3.tsv"),
    );
    folder.stdout(&format!("index '{graphs}' -o saved"));
    for (database, queries) in [(&*graphs, "smi"), ("saved", "smi"), ("saved", "txt")] {
        let queries = data(&format!("queries/moses.{queries}"));
        check(
            &folder,
            &format!("range '{database}' '{queries}' --radius 3"),
            &expected,
        );
    }
}
