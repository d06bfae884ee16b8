//! Several inputs, and what is said about them.

use crate::support::Folder;

#[test]
fn several_inputs_are_one_database_named_by_file() {
    let folder = Folder::new()
        .with("a.smi", "CCO\nCCN amine\nCCC\n")
        .with("b.txt", "t #\nv 0 C\nv 1 C\nv 2 C\ne 0 1 1\ne 1 2 1\n");
    let info = folder.json("info a.smi b.txt");
    assert_eq!(
        (info["graphs"].as_u64(), info["format"].as_str()),
        (Some(4), Some("smiles gspan"))
    );
    let expected = "query\tgraph\tdistance\tlower_bound\tposition\na#3\tb\t0\t0\t4\n";
    folder.stdout("index a.smi b.txt -o saved");
    folder.stdout("index a.smi -o first");
    folder.stdout("convert a.smi b.txt -o both.graphml");
    for inputs in ["a.smi b.txt", "saved", "both.graphml"] {
        assert_eq!(
            folder.stdout(&format!("join {inputs} -r 0 --with position")),
            expected
        );
    }
    assert_eq!(folder.rows("join first b.txt -r 0")[0].graph, "b");
    folder.fails("convert a.smi b.txt -o b.txt", 2, &["is an input"]);
    folder.fails("info a.smi absent.txt", 1, &["absent.txt"]);
}

#[test]
fn only_an_error_about_one_record_mentions_skipping() {
    let folder = Folder::new()
        .with("bad.smi", "CCO\nC1CC\n")
        .with("cut.gml", "graph [ node [");
    folder.fails("info bad.smi", 1, &["bad.smi:2", "--skip-invalid"]);
    assert!(!folder.run("info cut.gml").stderr.contains("--skip-invalid"));
}

#[test]
fn labels_from_different_attributes_draw_a_warning() {
    let graph = |edge: &str| {
        format!("graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 {edge} ] ]")
    };
    let folder = Folder::new()
        .with("plain.gml", graph(""))
        .with("weight.gml", graph("weight 1"))
        .with("value.gml", graph("value 1"));
    folder.stdout("index weight.gml -o saved");
    for command in [
        "ged plain.gml weight.gml",
        "knn weight.gml plain.gml -k 1",
        "knn saved value.gml -k 1",
        "join weight.gml value.gml -r 1",
        "index plain.gml -o saved --append",
    ] {
        folder.warns(command, &["edge labels come from", "`weight`"]);
    }
    assert_eq!(
        folder.distances("ged plain.gml weight.gml --ignore-edge-labels"),
        [0.0]
    );
}

#[cfg(target_os = "linux")]
#[test]
fn defaults_are_not_copied_into_every_node() {
    let keys =
        (0..250).map(|key| format!("<key id='k{key}' for='node'><default>x</default></key>"));
    let nodes = (0..30_000).map(|id| format!("<node id='{id}'/>"));
    let parts: Vec<_> = keys.chain(["<graph>".into()]).chain(nodes).collect();
    let folder = Folder::new().with(
        "wide.graphml",
        format!("<graphml>{}</graph></graphml>", parts.concat()),
    );
    // The copies would take 240 MB.
    let script = r#"ulimit -d 80000 && exec "$0" info "$1" --vertex-label k7 --threads 1"#;
    let mut shell = std::process::Command::new("sh");
    shell
        .args(["-c", script, env!("CARGO_BIN_EXE_embassi")])
        .arg(folder.path("wide.graphml"));
    let output = String::from_utf8(shell.output().unwrap().stdout).unwrap();
    assert!(output.contains("vertices\t30000\n") && output.contains("common_vertex_labels\tx\n"));
}

#[test]
fn appended_graphs_are_found_by_the_options_that_read_them() {
    let folder = Folder::new()
        .with("water.smi", "O\n")
        .with("k.gml", "graph [ node [ id 1 k 7 ] ]")
        .with("w.gml", "graph [ node [ id 1 w 7 ] ]");
    folder.stdout("index shapes.txt -o saved");
    folder.warns("index water.smi -o saved --append --keep-hydrogens", &[]);
    folder.warns("index k.gml -o saved --append --vertex-label k", &[]);
    assert!(folder.json("info saved").get("vertex_attribute").is_none());
    for query in [
        "water.smi",
        "water.smi --keep-hydrogens",
        "w.gml --vertex-label w",
    ] {
        let found = folder.warns(&format!("range saved {query} -r 0"), &[]);
        assert_eq!(crate::support::rows(&found).len(), 1, "{query}");
    }
}
