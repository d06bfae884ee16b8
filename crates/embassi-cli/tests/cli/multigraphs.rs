//! Parallel edges, and arcs as edges.

use crate::support::{BACKENDS, Folder};

const ONE: &str = "digraph one { p -> q [label=owns] }";
const THREE: &str =
    "digraph three { p -> q [label=runs]; p -> q [label=owns]; p -> q [label=runs] }";

#[test]
fn parallel_edges_are_edited_one_by_one() {
    let folder = Folder::new().with("one.dot", ONE).with("three.dot", THREE);
    let explained = folder.stdout("ged one.dot three.dot --explain --svg edits.svg");
    assert!(
        explained.ends_with(
            "\t2\t2\tinsert edge p->q (runs), cost 1; insert edge p->q (runs), cost 1\n"
        )
    );
    let picture = folder.read("edits.svg");
    assert!(picture.contains("2 edits, distance 2") && picture.matches(">runs<").count() == 2);
    assert_eq!(folder.json("info three.dot")["edges"], 3);
}

#[test]
fn every_way_to_a_database_knows_of_its_bundles() {
    let folder = Folder::new()
        .with("one.dot", ONE)
        .with("three.dot", THREE)
        .with("both.dot", [ONE, THREE].concat());
    folder.stdout("index both.dot -o saved");
    folder.stdout("index one.dot -o simple");
    folder.stdout("index one.dot -o appended");
    folder.stdout("index three.dot -o appended --append");
    folder.stdout("convert saved -o both.graphml");
    for backend in BACKENDS {
        for database in [
            "both.dot",
            "saved",
            "appended",
            "both.graphml",
            "saved --ignore-edge-labels",
        ] {
            for query in ["one.dot", "three.dot"] {
                let search = format!("range {database} {query} -r 2 --backend {backend}");
                assert_eq!(folder.distances(&search), [0.0, 2.0], "{search}");
            }
        }
    }
    assert_eq!(folder.distances("knn simple three.dot -k 1"), [2.0]);
    folder.warns("convert three.dot -o three.txt", &["--multigraph"]);
    assert_eq!(
        folder.distances("ged three.txt three.dot --directed --multigraph"),
        [0.0]
    );
}

#[test]
fn arcs_become_edges_on_request() {
    let folder = Folder::new()
        .with("in.dot", "digraph { a -> b; c -> b }")
        .with("out.dot", "digraph { b -> a; b -> c }");
    assert_eq!(folder.distances("ged in.dot out.dot"), [2.0]);
    assert_eq!(folder.distances("ged in.dot out.dot --undirected"), [0.0]);
    folder.stdout("index in.dot -o edges --undirected");
    assert_eq!(folder.distances("knn edges out.dot -k 1"), [0.0]);
    folder.stdout("index in.dot -o arcs");
    folder.fails(
        "knn arcs out.dot -k 1 --undirected",
        1,
        &["--undirected", "rebuild"],
    );
}
