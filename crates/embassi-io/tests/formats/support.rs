//! Short ways to read text and to state what it should give.

use std::io::{Cursor, Write};

use embassi_io::{Error, ReadOptions, Reader, Record};
use flate2::Compression;
use flate2::write::GzEncoder;
use tempfile::TempDir;

pub fn sample(name: &str) -> String {
    let path = format!("{}/tests/samples/{name}", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(path).unwrap().replace("\r\n", "\n")
}

pub fn open(options: &ReadOptions, input: impl AsRef<[u8]>) -> Result<Reader, Error> {
    options.open_stream("input", Cursor::new(input.as_ref().to_vec()))
}

pub fn read_with(options: &ReadOptions, input: impl AsRef<[u8]>) -> Result<Vec<Record>, Error> {
    open(options, input)?.collect()
}

#[track_caller]
pub fn read(input: impl AsRef<[u8]>) -> Vec<Record> {
    read_with(&ReadOptions::new(), input).unwrap()
}

#[track_caller]
pub fn names(input: &str) -> Vec<String> {
    read(input)
        .iter()
        .map(|record| record.name().into())
        .collect()
}

/// The warnings that reading the whole input draws.
pub fn warnings(reader: Result<Reader, Error>) -> Vec<String> {
    let mut reader = reader.unwrap();
    reader.by_ref().collect::<Result<Vec<_>, _>>().unwrap();
    reader.warnings().iter().map(ToString::to_string).collect()
}

/// Checks that an input is read, with a warning that has this text.
#[track_caller]
pub fn assert_warns(input: impl AsRef<[u8]>, text: &str) {
    let warnings = warnings(open(&ReadOptions::new(), input));
    assert!(
        warnings.iter().any(|warning| warning.contains(text)),
        "{warnings:?}"
    );
}

#[track_caller]
pub fn assert_silent(input: impl AsRef<[u8]>) {
    assert_eq!(warnings(open(&ReadOptions::new(), input)), [""; 0]);
}

/// The outline of the first graph.
#[track_caller]
pub fn first(options: &ReadOptions, text: &str) -> String {
    outline(&read_with(options, text).unwrap()[0])
}

/// The same, with the default options.
#[track_caller]
pub fn plain(text: &str) -> String {
    first(&ReadOptions::new(), text)
}

/// The labels and the edges, as in `C O | 0-1:2`. An arc is `0>1:2`.
pub fn outline(record: &Record) -> String {
    let graph = record.graph();
    let link = if graph.is_directed() { '>' } else { '-' };
    let vertices = graph.vertex_labels().iter().map(ToString::to_string);
    let edges = graph
        .edges()
        .iter()
        .map(|edge| format!("{}{link}{}:{}", edge.from, edge.to, edge.label));
    vertices
        .chain(["|".into()])
        .chain(edges)
        .collect::<Vec<_>>()
        .join(" ")
}

#[track_caller]
pub fn assert_fault<T: std::fmt::Debug>(result: Result<T, Error>, line: usize, cause: &str) {
    let error = result.unwrap_err();
    assert!(error.to_string().contains(cause), "{error}");
    assert_eq!(error.line().unwrap_or(0), line, "{error}");
}

#[track_caller]
pub fn assert_refused(input: impl AsRef<[u8]>, line: usize, cause: &str) {
    assert_fault(read_with(&ReadOptions::new(), input), line, cause);
}

pub fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::default());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

pub fn folder<T: AsRef<[u8]>>(files: &[(&str, T)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (name, content) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, content).unwrap();
    }
    folder
}

pub fn zip(files: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        archive
            .start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}
