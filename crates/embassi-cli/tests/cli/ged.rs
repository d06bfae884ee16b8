//! `ged`, its methods and its explanations.

use serde_json::json;

use crate::support::{Folder, HEADER, Row};

/// One edit of each kind joins these two. Their vertex ids differ from their positions.
pub fn before_and_after() -> Folder {
    let before = "t # before\nv 11 A\nv 12 B\nv 13 C\nv 14 D\ne 11 12 x\ne 12 13 x\ne 11 14 x\n";
    let after = "t # after\nv 21 A\nv 22 B\nv 23 E\nv 24 F\ne 21 22 y\ne 22 23 x\ne 23 24 x\n";
    let costs = "[vertex]\nrelabel = 9\npairs = [{ from = \"C\", to = \"E\", cost = 0.25 }]\n[edge]\nrelabel = 0.5\n";
    Folder::new()
        .with("before.txt", before)
        .with("after.txt", after)
        .with("edits.toml", costs)
}

#[test]
fn a_matrix_is_sorted_within_each_query() {
    let expected = "\
        path\tpath\t0\t0\npath\tsquare\t1\t1\npath\tdiamond\t2\t2\n\
        square\tsquare\t0\t0\nsquare\tdiamond\t1\t1\nsquare\tpath\t1\t1\n";
    let arguments = "ged shapes.txt shapes.txt --query path --query square --graph diamond --graph square --graph path";
    assert_eq!(
        Folder::new().stdout(arguments),
        format!("{HEADER}{expected}")
    );
}

#[test]
fn a_square_matrix_computes_each_pair_once() {
    let folder = Folder::new();
    let shapes = folder.read("shapes.txt");
    let folder = folder.with("copy.txt", &shapes);
    let whole = folder.run("ged shapes.txt copy.txt --stats --threads 1");
    let half = folder.pipe("ged - - --stats --threads 3", &shapes);
    assert_eq!(half.stdout, whole.stdout);
    assert_eq!(
        [&whole.stats()["verified"], &half.stats()["verified"]],
        [36, 21]
    );
}

#[test]
fn paired_takes_the_graphs_by_position() {
    let folder = Folder::new()
        .with("a.smi", "CCO\nC\n")
        .with("b.smi", "CCCO\nN\n");
    assert_eq!(
        folder.stdout("ged a.smi b.smi --paired"),
        format!("{HEADER}1\t1\t2\t2\n2\t2\t1\t1\n")
    );
    folder.fails(
        "ged a.smi shapes.txt --paired",
        1,
        &["a.smi has 2", "shapes.txt has 6"],
    );
}

#[test]
fn every_method_brackets_the_distance() {
    let folder = Folder::new();
    let matrix = |method: &str| {
        let mut rows = folder.rows(&format!("ged shapes.txt shapes.txt --method {method}"));
        rows.sort_by_key(|row: &Row| (row.query.clone(), row.graph.clone()));
        rows
    };
    let exact = matrix("exact");
    let lower = [
        "llb",
        "dlb",
        "clb",
        "slf",
        "edge-labels",
        "labelled-degrees",
        "branch-tree",
        "lagrangian",
    ];
    let both = ["branch", "star", "star-refined", "local-search"];
    let upper = ["lind", "beam", "beam --beam-width 1"];
    for method in lower.iter().chain(&both).chain(&upper) {
        let rows = matrix(method);
        assert_eq!(rows.len(), 36);
        assert_eq!(
            rows.iter().any(|row| row.lower_bound > 0.0),
            !upper.contains(method),
            "{method}"
        );
        for (row, exact) in rows.iter().zip(&exact) {
            assert!(row.lower_bound <= exact.lower_bound, "{method}: {row:?}");
            assert_eq!(
                row.distance >= exact.distance,
                !lower.contains(method),
                "{method}: {row:?}"
            );
        }
    }
}

#[test]
fn the_papers_bounds_have_its_values() {
    let folder = Folder::new();
    for (method, bound) in [("llb", 1), ("dlb", 1), ("clb", 2), ("slf", 1)] {
        let row = folder.stdout(&format!(
            "ged shapes.txt shapes.txt --query paw --graph square --method {method}"
        ));
        assert_eq!(row, format!("{HEADER}paw\tsquare\t\t{bound}\n"), "{method}");
    }
}

#[test]
fn explain_lists_the_edits_in_words() {
    let folder = before_and_after();
    let explain = |form| {
        folder.stdout(&format!(
            "ged before.txt after.txt --costs edits.toml --explain --output {form}"
        ))
    };
    let table = "\
query   graph  distance  lower_bound
before  after      4.75         4.75
    relabel edge 11-12 (x) to 21-22 (y)  cost 0.5
    delete edge 11-14 (x)                cost 1
    relabel vertex 13 (C) to 23 (E)      cost 0.25
    delete vertex 14 (D)                 cost 1
    insert vertex 24 (F)                 cost 1
    insert edge 23-24 (x)                cost 1
";
    assert_eq!(explain("table"), table);
    let tsv = explain("tsv");
    assert!(tsv.starts_with(
        "query\tgraph\tdistance\tlower_bound\toperations\nbefore\tafter\t4.75\t4.75\trelabel"
    ));
    assert!(tsv.ends_with("; insert vertex 24 (F), cost 1; insert edge 23-24 (x), cost 1\n"));
}

#[test]
fn json_carries_the_mapping_and_the_operations() {
    let row = before_and_after().json("ged before.txt after.txt --costs edits.toml");
    assert_eq!(
        row["mapping"],
        json!([["11", "21"], ["12", "22"], ["13", "23"]])
    );
    let relabel = json!({
        "operation": "relabel_vertex",
        "query": {"vertex": "13", "label": "C"},
        "graph": {"vertex": "23", "label": "E"},
        "cost": 0.25,
    });
    let insert = json!({"operation": "insert_edge", "graph": {"from": "23", "to": "24", "label": "x"}, "cost": 1});
    assert_eq!(
        [&row["operations"][2], &row["operations"][5]],
        [&relabel, &insert]
    );
}
