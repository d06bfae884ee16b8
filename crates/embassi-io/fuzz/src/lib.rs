//! What the fuzz targets check, beyond that no input panics or hangs.

use std::collections::HashSet;
use std::io::Cursor;

use embassi_io::{Error, Format, ReadOptions, Reader, Record, Writer};

/// Options that vary with the input's length, so that samples serve as seeds unchanged.
pub fn options(data: &[u8]) -> ReadOptions {
    let bit = |at: usize| data.len() >> at & 1 == 1;
    ReadOptions::new()
        .threads(1)
        .directed(bit(0))
        .keep_hydrogens(bit(1))
        .largest_fragment(bit(2))
        .ignore_edge_labels(bit(3))
        .multigraph(bit(4))
        .undirected(bit(5) && bit(6))
        .columns(["smiles", "id", "2"].into_iter().filter(|_| bit(7)))
}

/// Reads the data in one format, or in whichever is detected.
pub fn read(data: &[u8], format: Option<Format>) {
    let options = format.into_iter().fold(options(data), ReadOptions::format);
    check_reader(options.open_stream("input", Cursor::new(data.to_vec())));
}

/// Checks every record and every error.
pub fn check_reader(reader: Result<Reader, Error>) {
    let Ok(mut reader) = reader.inspect_err(check_error) else {
        return;
    };
    while let Some(item) = reader.next() {
        match item {
            Ok(record) => check_record(&record, reader.has_parallel_edges()),
            Err(error) => check_error(&error),
        }
    }
}

/// A message is one line that cannot drive a terminal.
pub fn check_error(error: &Error) {
    assert!(!error.to_string().contains(char::is_control));
}

/// A graph has parallel edges only if its reader says so, and survives being written and read.
fn check_record(record: &Record, is_multigraph: bool) {
    let graph = record.graph();
    let mut seen = HashSet::new();
    for edge in graph.edges().iter().filter(|_| !is_multigraph) {
        assert!(seen.insert((edge.from, edge.to)));
        assert!(graph.is_directed() || edge.from == edge.to || seen.insert((edge.to, edge.from)));
    }
    let mut writer = Writer::new(Vec::new(), Format::Gspan).unwrap();
    writer.write(record).unwrap();
    let options = ReadOptions::new()
        .directed(graph.is_directed())
        .multigraph(is_multigraph);
    let mut reader = options
        .open_stream("output", Cursor::new(writer.finish().unwrap()))
        .unwrap();
    let again = reader.next().unwrap().unwrap();
    assert_eq!((again.graph(), again.name()), (graph, record.name()));
}
