use embassi_core::Graph;
use embassi_io::{Format, Label, ReadOptions, Record, Writer};

use crate::support::*;

const AWKWARD: [&str; 14] = [
    "C",
    "two words",
    "\"",
    "a\"b",
    "back\\slash",
    "<&>]]>",
    "line\nend",
    "tab\there",
    "-1",
    "a * 5",
    "é漢字",
    "1.0",
    "x V2000",
    "graph [",
];

fn write(records: &[Record], format: Format) -> std::io::Result<Vec<u8>> {
    let mut writer = Writer::new(Vec::new(), format)?;
    records.iter().try_for_each(|record| writer.write(record))?;
    writer.finish()
}

#[test]
fn what_is_written_reads_back_the_same() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut text = || AWKWARD[rng.usize(..AWKWARD.len())];
    for directed in [false, true].repeat(20) {
        let mut record = |count: usize| {
            let vertices: Vec<Label> = (0..count).map(|_| text().into()).collect();
            let edges: Vec<_> = (0..count)
                .map(|from| (from, from / 2, Label::from(text())))
                .collect();
            let graph = if directed {
                Graph::directed_from(vertices, edges)
            } else {
                Graph::undirected_from(vertices, edges)
            };
            Record::new(graph.unwrap())
                .with_name(text())
                .with_class(text())
        };
        let records: Vec<Record> = (0..6).map(&mut record).collect();
        for format in [Format::Gspan, Format::GraphMl] {
            let options = ReadOptions::new().directed(directed && format == Format::Gspan);
            let again = read_with(&options, write(&records, format).unwrap()).unwrap();
            assert_eq!(again.len(), records.len());
            for (again, record) in again.iter().zip(&records) {
                assert_eq!(
                    (again.graph(), again.name()),
                    (record.graph(), record.name())
                );
                assert!(format == Format::Gspan || again.class() == record.class());
            }
        }
    }
}

#[test]
fn control_characters_never_reach_the_output() {
    let records = [Record::new(Graph::undirected()).with_name("\x1B[2J")];
    assert_eq!(
        write(&records, Format::Gspan).unwrap(),
        b"t # \"\\u{1b}[2J\"\n"
    );
    assert!(write(&records, Format::GraphMl).is_err());
    assert!(write(&[], Format::Sdf).is_err());
}

#[test]
fn text_direction_is_spelled_out_and_reads_back() {
    let records = [Record::new(Graph::undirected()).with_name("a\u{202E}b")];
    for format in [Format::Gspan, Format::GraphMl] {
        let bytes = write(&records, format).unwrap();
        assert!(bytes.is_ascii());
        assert_eq!(read(bytes), records);
    }
}

#[test]
fn a_refused_record_leaves_the_document_whole() {
    let named = |name| Record::new(Graph::undirected()).with_name(name);
    let mut writer = Writer::new(Vec::new(), Format::GraphMl).unwrap();
    assert!(writer.write(&named("a\x07")).is_err());
    writer.write(&named("b")).unwrap();
    assert_eq!(read(writer.finish().unwrap()), [named("b")]);
}
