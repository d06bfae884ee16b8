use embassi_core::VertexId;
use embassi_io::{ErrorKind, Format, ReadOptions};

use crate::support::*;

#[test]
fn takes_any_ids_and_a_closing_line() {
    let records = read(sample("graphs.txt"));
    assert_eq!(
        records.iter().map(outline).collect::<Vec<_>>(),
        ["C O Né | 0-1:2 0-2:1", "C New York | 1-0:1"]
    );
    assert_eq!(records[1].name(), "second one");
    assert_eq!(records[1].vertex_name(VertexId::new(1)), "a");
    assert_eq!(records[0].vertex_name(VertexId::new(1)), "1");
}

#[test]
fn takes_missing_labels_loops_and_empty_graphs() {
    let records = read("t #\nv 0 A\nv 1 B\ne 0 1\ne 1 1\nt # 5 * 12\nx 1 2\n");
    assert_eq!(outline(&records[0]), "A B | 0-1:0 1-1:0");
    assert_eq!(
        (records[0].name(), records[0].given_name()),
        ("1".into(), None)
    );
    assert_eq!(
        (outline(&records[1]), records[1].name()),
        ("|".into(), "5".into())
    );
}

#[test]
fn merges_repeated_edges_with_one_warning() {
    let text = "t # a\nv 0 A\nv 1 B\ne 0 1 x\ne 1 0 x\n".repeat(2);
    assert_eq!(outline(&read(&text)[1]), "A B | 0-1:x");
    assert_eq!(
        warnings(open(&ReadOptions::new(), &text)),
        [
            "input:5: the edge between `1` and `0` is repeated; repeats are merged, unless --multigraph is given"
        ]
    );
    let arcs = read_with(&ReadOptions::new().directed(true), &text).unwrap();
    assert_eq!(outline(&arcs[0]), "A B | 0>1:x 1>0:x");
}

#[test]
fn ignores_labels_on_request() {
    let options = ReadOptions::new()
        .ignore_vertex_labels(true)
        .ignore_edge_labels(true);
    let records = read_with(&options, "t # a\nv 0 A\nv 1 B\ne 0 1 x\ne 0 1 y\n").unwrap();
    assert_eq!(outline(&records[0]), "0 0 | 0-1:0");
}

#[test]
fn names_the_line_and_the_cause() {
    for (end, cause) in [
        ("e 0 9 x\n", "input:5: the edge names vertex `9`"),
        ("e 1 0 y\n", "two different edges"),
        ("v 1 C\n", "listed twice"),
        ("v 2 C 3\n", "too many fields"),
        ("v 2 \"C\n", "unclosed quote"),
        ("e 0\n", "lacks a vertex id"),
        ("q\x1B[2J\n", "`q\\u{1b}[2J` is not"),
        ("e 0", "cut short"),
        ("e 1 1 ", "cut short"),
        ("v 2", "cut short"),
        ("t #", "cut short"),
    ] {
        assert_refused(format!("t # a\nv 0 A\nv 1 B\ne 0 1 x\n{end}"), 5, cause);
    }
}

#[test]
fn refuses_every_cut_of_a_gzipped_file_even_when_skipping() {
    let bytes = gzip(sample("graphs.txt"));
    for length in 2..bytes.len() {
        let error =
            read_with(&ReadOptions::new().skip_invalid(true), &bytes[..length]).unwrap_err();
        assert!(error.to_string().contains("cut short"), "{length}: {error}");
        assert!(error.line().is_some(), "{length}: {error}");
    }
}

#[test]
fn skipping_keeps_names_and_positions() {
    let text = "t #\nv 0 A\nt #\nv 0 A\ne 0 1\nt #\nrubbish\nv 0 A\nt #\nv 0 B\n";
    let mut reader = open(&ReadOptions::new().skip_invalid(true), text).unwrap();
    let names: Vec<String> = reader
        .by_ref()
        .map(|record| record.unwrap().name().into())
        .collect();
    assert_eq!(names, ["1", "4"]);
    assert_eq!((reader.skipped(), reader.warnings().len()), (2, 2));

    let outcomes = open(&ReadOptions::new(), text)
        .unwrap()
        .map(|record| record.is_ok());
    assert!(outcomes.eq([true, false, false, true]));
}

#[test]
fn tells_empty_from_unknown_and_missing_input() {
    assert_eq!(
        warnings(open(&ReadOptions::new(), "\n")),
        ["input: it holds no graph"]
    );
    assert_refused("Dear reader,\nthis is a letter.\n", 1, "--format");
    assert_refused(b"\x89PNG\r\n\x1A\n\0\0\0\rIHDR", 3, "not text");
    assert_refused(b"\xFD7zXZ\0", 1, "cut short");
    assert_fault(
        read_with(&ReadOptions::new().format(Format::Gspan), "CCO\nCCN\n"),
        1,
        "no `t`",
    );
    assert_eq!(
        embassi_io::read("no such file").unwrap_err().kind(),
        ErrorKind::Io
    );
}

#[test]
fn format_names_parse_back() {
    for format in Format::ALL {
        assert_eq!(format.to_string().to_uppercase().parse(), Ok(*format));
    }
    assert_fault("pajek".parse::<Format>(), 0, "`gspan`");
}
