//! Euclidean costs against brute force.

use std::fmt::Write;

use embassi::{Costs, FnCosts, Uniform};
use embassi_io::{Label, ReadOptions};
use embassi_testkit::oracle;

use crate::support::{Folder, by_query, nearest};

const COSTS: &str = "[vertex]\ninsert = 0.675\ndelete = 0.675\neuclidean = 0.75\n[edge]\ninsert = 0.425\ndelete = 0.425";

/// Compares `ged`, and searches of a file and of an index, with the oracle.
fn check(folder: &Folder, graphs: &str) {
    let options = ReadOptions::new().vertex_label("x,y");
    let records: Vec<_> = options
        .open(folder.path(graphs))
        .unwrap()
        .map(Result::unwrap)
        .collect();
    let point = |label: &Label| {
        label
            .split(',')
            .map(|number| number.parse().unwrap())
            .collect::<Vec<f64>>()
    };
    let apart = |one: &Label, other: &Label| {
        let (one, other) = (point(one), point(other));
        0.75 * (one[0] - other[0]).hypot(one[1] - other[1])
    };
    let costs = Costs::new(
        FnCosts::new(|_| 0.675, |_| 0.675, apart),
        Uniform::new(0.425, 1.0),
    );
    let graph = |name: &str| {
        records
            .iter()
            .find(|record| record.name() == name)
            .unwrap()
            .graph()
    };

    let reading = "--vertex-label x,y --costs points.toml";
    let all = folder.rows(&format!("ged {graphs} {graphs} {reading}"));
    assert_eq!(all.len(), records.len().pow(2));
    for row in &all {
        let expected = oracle::distance(graph(&row.query), graph(&row.graph), &costs);
        assert!(
            (row.distance.unwrap() - expected).abs() < 1e-12,
            "{row:?} is not {expected}"
        );
    }
    folder.stdout(&format!("index {graphs} -o saved {reading}"));
    for search in [
        format!("{graphs} {graphs} {reading}"),
        format!("saved {graphs}"),
    ] {
        let found = folder.rows(&format!("knn {search} -k 3"));
        assert_eq!(
            found,
            by_query(&all)
                .flat_map(|rows| nearest(rows, 3))
                .collect::<Vec<_>>()
        );
    }
}

#[test]
fn drawings_have_the_distances_of_brute_force() {
    let (mut random, mut text) = (fastrand::Rng::with_seed(1), String::new());
    for _ in 0..12 {
        let order = random.usize(1..=5);
        text += "graph [\n";
        for id in 0..order {
            writeln!(
                text,
                "node [ id {id} x {:.4} y {:.4} ]",
                3.0 * random.f64(),
                3.0 * random.f64()
            )
            .unwrap();
            if id > 0 && random.bool() {
                writeln!(text, "edge [ source {} target {id} ]", random.usize(0..id)).unwrap();
            }
        }
        text += "]\n";
    }
    check(
        &Folder::new()
            .with("drawings.gml", text)
            .with("points.toml", COSTS),
        "drawings.gml",
    );
}

#[test]
#[ignore = "needs EMBASSI_DATA"]
fn letters_have_the_distances_of_brute_force() {
    check(
        &Folder::new().with("points.toml", COSTS),
        &crate::real_data::data("formats/gxl/letter"),
    );
}

#[test]
fn a_dataset_is_searched_by_its_coordinates() {
    let folder = Folder::new()
        .with("tu/D_A.txt", "1, 2\n2, 1\n3, 4\n4, 3\n")
        .with("tu/D_graph_indicator.txt", "1\n1\n2\n2\n")
        .with("tu/D_node_attributes.txt", "0.1, 0\n5, 5\n0.3, 0\n5, 5\n")
        .with("points.toml", "[vertex]\neuclidean = 1")
        .with("line.txt", "t # a\nv 0 0.5\n");
    assert_eq!(
        folder.distances("join tu -r 0.2 --vertex-label attributes --costs points.toml"),
        [0.2]
    );
    folder.fails(
        "ged tu line.txt --vertex-label attributes --costs points.toml",
        1,
        &["equally many numbers"],
    );
    folder.fails(
        "join drugs.smi -r 1 --costs points.toml",
        1,
        &["drugs.smi", "not a number"],
    );
}
