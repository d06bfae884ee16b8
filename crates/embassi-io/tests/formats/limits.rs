//! Endless or enormous input is refused, and nothing recurses on its depth.

use std::io::{self, Read};

use embassi_io::{ErrorKind, ReadOptions};

use crate::support::*;

#[track_caller]
fn assert_too_large(input: impl Read + Send + 'static, cause: &str) {
    let reader = ReadOptions::new()
        .skip_invalid(true)
        .open_stream("input", input);
    let error = reader
        .and_then(Iterator::collect::<Result<Vec<_>, _>>)
        .unwrap_err();
    assert!(
        error.kind() == ErrorKind::TooLarge && error.to_string().contains(cause),
        "{error}"
    );
}

#[test]
fn endless_lines_tags_and_nesting() {
    assert_too_large(b"t # a\nv 0 ".chain(io::repeat(b'x')), "bytes in a line");
    assert_too_large(b"<gxl><graph id='".chain(io::repeat(b'x')), "XML tag");
    assert_too_large(b"{\"nodes\": ".chain(io::repeat(b'[')), "nesting");
    for (start, level) in [
        ("<graphml>", "<graph><node>"),
        ("<gxl><graph>", "<attr><seq>"),
        ("<gxl><graph>", "<a>"),
        ("graph [", " a ["),
    ] {
        assert_too_large(
            io::Cursor::new(start.to_owned() + &level.repeat(10_000)),
            "nesting",
        );
    }
}

#[test]
fn a_file_that_expands_a_thousandfold() {
    let member = gzip(format!("#{}\n", " ".repeat(1 << 20)));
    assert_too_large(
        io::Cursor::new([gzip("t # a\n"), member.repeat(10_000)].concat()),
        "decompressed size",
    );
}

#[test]
fn a_graph_of_too_many_vertices() {
    let lines: Vec<String> = (0..=1_000_000).map(|id| format!("v {id}\n")).collect();
    assert_too_large(io::Cursor::new(lines.concat()), "1000000 vertices");
}

#[test]
fn deep_and_intricate_molecules() {
    let smiles = |text: String| ReadOptions::new().parse_smiles(&text);
    let deep = smiles(format!("{}C{}", "C(".repeat(50_000), ")".repeat(50_000)));
    assert_eq!(deep.unwrap().graph().edge_count(), 50_000);
    assert_fault(smiles("C".repeat(100_001)), 0, "100000 atoms");

    let macrocycle = smiles(format!("C1{}C1", "c2ccc(cc2)".repeat(60))).unwrap();
    assert_eq!(
        macrocycle
            .graph()
            .edges()
            .iter()
            .filter(|bond| bond.label == "ar")
            .count(),
        360
    );
    assert_fault(
        smiles(format!("C1{}C1", "c2ccc(cc2)".repeat(300))),
        0,
        "past the limits",
    );
}
