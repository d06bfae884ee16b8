//! The four forms of output.

use crate::support::{Folder, HEADER};

#[test]
fn each_form_prints_the_same_row() {
    let folder = Folder::new()
        .with(
            "tenths.toml",
            "[vertex]\ninsert = 0.1\n[edge]\ninsert = 0.2\n",
        )
        .with("one.smi", "CCO 乙醇酒\n");
    let print = |form| {
        folder.stdout(&format!(
            "knn one.smi --smiles 'CC ethane' -k 1 --costs tenths.toml --output {form}"
        ))
    };
    assert_eq!(print("tsv"), format!("{HEADER}ethane\t乙醇酒\t0.3\t0.3\n"));
    assert_eq!(
        print("csv"),
        "query,graph,distance,lower_bound\nethane,乙醇酒,0.3,0.3\n"
    );
    assert_eq!(
        print("json"),
        "{\"query\":\"ethane\",\"graph\":\"乙醇酒\",\"distance\":0.3,\"lower_bound\":0.3}\n"
    );
    assert_eq!(
        print("table"),
        "query   graph   distance  lower_bound\nethane  乙醇酒       0.3          0.3\n"
    );
}

#[test]
fn json_has_whole_numbers_and_null_for_no_distance() {
    let line = Folder::new().stdout("ged --smiles C --smiles N --method llb --output json");
    assert_eq!(
        line,
        "{\"query\":\"1\",\"graph\":\"2\",\"distance\":null,\"lower_bound\":1}\n"
    );
}

#[test]
fn names_stay_text() {
    // Each name, as TSV and as CSV print it.
    let cases = [
        ("=1+1", "'=1+1", "'=1+1"),
        ("@sum", "'@sum", "'@sum"),
        ("-a1", "'-a1", "'-a1"),
        ("-17", "-17", "-17"),
        ("\"=1\"", "'\"=1\"", "\"\"\"=1\"\"\""),
        ("2,4-D", "2,4-D", "\"2,4-D\""),
        ("a;=1", "a;=1", "\"a;=1\""),
        ("a\tb\nc", r"a\tb\nc", r"a\tb\nc"),
        ("\u{1b}[1m\u{9b}", r"\u{1b}[1m\u{9b}", r"\u{1b}[1m\u{9b}"),
        ("a\u{202e}b", r"a\u{202e}b", r"a\u{202e}b"),
        (r"C/C=C\C", r"C/C=C\C", r"C/C=C\C"),
    ];
    for (name, tsv, csv) in cases {
        let graph = serde_json::json!({"graph": {"name": name}, "nodes": [{"id": 0}], "edges": []});
        let folder = Folder::new().with("named.json", graph.to_string());
        let search = "knn named.json named.json -k 1";
        let row = |form| {
            folder
                .stdout(&format!("{search} --output {form}"))
                .lines()
                .last()
                .unwrap()
                .to_owned()
        };
        assert_eq!(row("tsv"), format!("{tsv}\t{tsv}\t0\t0"));
        assert_eq!(row("csv"), format!("{csv},{csv},0,0"));
        assert_eq!(folder.json(search)["graph"], name);
        for form in ["table", "json"] {
            assert!(
                row(form).chars().all(|c| c == ' ' || c.is_ascii_graphic()),
                "{form}: {name:?}"
            );
        }
    }
}

#[test]
fn info_counts_a_file() {
    let folder = Folder::new();
    let expected = "\
        property\tvalue\nformat\tgspan\ngraphs\t6\nvertices\t25\nedges\t25\nmean_vertices\t4.17\nmean_edges\t4.17\n\
        max_vertices\t5\ndirected_graphs\t0\nvertex_labels\t3\ncommon_vertex_labels\tA B C\n\
        edge_labels\t2\ncommon_edge_labels\tx y\n";
    assert_eq!(folder.stdout("info shapes.txt"), expected);
    assert_eq!(
        folder.json("info shapes.txt --directed")["directed_graphs"],
        6
    );
}

#[test]
fn info_counts_a_file_that_a_search_finds_ambiguous() {
    let graph = r#"{"nodes": [{"id": 0, "colour": "red", "shape": "box"}], "edges": []}"#;
    let folder = Folder::new().with("two.json", graph);
    folder.fails(
        "ged two.json two.json",
        1,
        &["two.json", "colour", "shape", "--vertex-label"],
    );
    let run = folder.run("info two.json");
    assert!(run.stdout.contains("vertices\t1\n") && !run.stdout.contains("vertex_labels"));
    assert!(run.stderr.starts_with("warning") && run.stderr.contains("--vertex-label"));
    assert_eq!(
        folder.json("info two.json --vertex-label shape")["common_vertex_labels"][0],
        "box"
    );
    folder.fails("info two.json --vertex-label size", 1, &["size"]);
}

#[test]
fn a_refused_argument_cannot_drive_the_terminal() {
    let folder = Folder::new();
    let mut command = folder.command("ged drugs.smi drugs.smi '\x1B]0;title\x07\u{202E}.smi'");
    let output = command.env("CLICOLOR_FORCE", "1").output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(message.contains("\\u{202e}.smi"), "{message:?}");
    assert!(!message.contains(['\x1B', '\x07']), "{message:?}");
}
