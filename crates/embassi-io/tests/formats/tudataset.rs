use std::io::{Cursor, Write};

use embassi_io::{Error, ReadOptions, Record};
use zip::write::{SimpleFileOptions, ZipWriter};

use crate::support::*;
use crate::variations::saved_forms;

const FILES: [(&str, &str); 5] = [
    ("D_A.txt", "1, 2\n2, 1\n3, 4\n4, 3\n4, 5\n5, 4\n"),
    ("D_graph_indicator.txt", "1\n1\n2\n2\n2\n"),
    ("D_node_labels.txt", "6\n7\n6\n6\n8\n"),
    ("D_edge_labels.txt", "1\n1\n2\n2\n3\n3\n"),
    ("D_graph_labels.txt", "-1\n1\n"),
];

fn load<T: AsRef<[u8]>>(files: &[(&str, T)]) -> Result<Vec<Record>, Error> {
    embassi_io::read(folder(files).path())
}

fn changed(part: usize, content: &str) -> Result<Vec<Record>, Error> {
    let mut files = FILES;
    files[part].1 = content;
    load(&files)
}

#[test]
fn reads_a_folder_a_zip_and_gzipped_parts_alike() {
    let folder = folder(&FILES);
    let records = embassi_io::read(folder.path()).unwrap();
    assert_eq!(
        records.iter().map(outline).collect::<Vec<_>>(),
        ["6 7 | 0-1:1", "6 6 8 | 0-1:2 1-2:3"]
    );
    assert_eq!(records[0].class().unwrap(), "-1");
    assert!(warnings(ReadOptions::new().open(folder.path())).is_empty());
    assert_eq!(
        embassi_io::read(folder.path().join("D_A.txt")).unwrap(),
        records
    );

    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in FILES {
        zip.start_file(format!("D/{name}"), SimpleFileOptions::default())
            .unwrap();
        zip.write_all(content.as_bytes()).unwrap();
        zip.start_file(format!("__MACOSX/D/._{name}"), SimpleFileOptions::default())
            .unwrap();
    }
    let zip = zip.finish().unwrap().into_inner();
    assert_eq!(read(&zip), records);
    assert_refused(&zip[..zip.len() / 2], 0, "cut short");

    let names = FILES.map(|(name, _)| format!("{name}.gz"));
    let gzipped: Vec<_> = names
        .iter()
        .zip(FILES)
        .map(|(name, file)| (name.as_str(), gzip(file.1)))
        .collect();
    assert_eq!(load(&gzipped).unwrap(), records);
}

#[test]
fn reads_files_as_people_save_them() {
    let clean = load(&FILES).unwrap();
    let forms = FILES.map(|(name, content)| (name, saved_forms(content)));
    for (at, (form, _)) in forms[0].1.iter().enumerate() {
        let files = forms.each_ref().map(|(name, forms)| (*name, &forms[at].1));
        assert_eq!(load(&files).unwrap(), clean, "{form}");
    }
    for (part, (_, content)) in FILES.iter().enumerate() {
        for text in [
            format!("My data\n\n{content}"),
            content.replace(", ", "\t"),
            content.replace(", ", ";"),
        ] {
            assert_eq!(changed(part, &text).unwrap(), clean, "{text}");
        }
    }
}

#[test]
fn finds_cut_and_inconsistent_files() {
    assert_fault(changed(0, "1, 2\n2, 1\n3,"), 3, "cut short");
    assert_fault(
        changed(2, "6\n7\n6\n"),
        3,
        "D_node_labels.txt:3: the file has 3 labels for 5 vertices",
    );
    assert_fault(changed(1, "1\n1\n2\n2\n0\n"), 5, "no graph 0");
    assert_fault(changed(1, "1\n1\n2\n2\n4000000000\n"), 5, "no graph");
    assert_fault(changed(3, "1\n1\n2\n2\n3\n4\n"), 6, "two different edges");
    assert_fault(
        changed(0, "1, 2\n2, 1\n3, 4\n4, 3\n4, 9\n9, 4\n"),
        5,
        "vertex `9`",
    );
    assert_fault(
        changed(0, "1, 3\n3, 1\n3, 4\n4, 3\n4, 5\n5, 4\n"),
        1,
        "vertex `3`",
    );
    assert_fault(
        load(&[("D_A.txt", "1, 2\n2, 1\n3, 4\n"), FILES[1]]),
        3,
        "cut short",
    );
    assert_fault(load(&FILES[..1]), 0, "D_graph_indicator.txt");
    assert_fault(
        load(&[FILES[0], FILES[1], ("E_A.txt", "")]),
        0,
        "several datasets",
    );
}

#[test]
fn reads_arcs_and_continuous_attributes_on_request() {
    let files = folder(&[
        ("D_A.txt", "2, 1\n"),
        ("D_graph_indicator.txt", "1\n1\n"),
        ("D_node_attributes.txt", "0.5, 1\n2, 3\n"),
    ]);
    assert!(
        warnings(ReadOptions::new().open(files.path()))[0].contains("--vertex-label attributes")
    );
    let options = ReadOptions::new().directed(true).vertex_label("attributes");
    assert_eq!(
        outline(&options.open(files.path()).unwrap().next().unwrap().unwrap()),
        "0.5,1 2,3 | 1>0:0"
    );
}

#[test]
fn labels_saved_as_floats_are_the_same_labels() {
    let floats = "6.000000e+00\n7.000000e+00\n6.0\n6\n8.000000e+00\n";
    assert_eq!(changed(2, floats).unwrap(), load(&FILES).unwrap());
}

#[test]
fn a_broken_first_edge_is_not_taken_for_a_title() {
    let edges = FILES[0].1.replacen("1, 2", "NaN, 2", 1);
    assert_fault(changed(0, &edges), 1, "`NaN, 2` is not two vertex numbers");
}

#[test]
fn labels_and_attributes_make_one_label() {
    let files = folder(&[
        ("D_A.txt", "1, 2\n2, 1\n"),
        ("D_graph_indicator.txt", "1\n1\n"),
        ("D_node_labels.txt", "7\n8\n"),
        ("D_node_attributes.txt", "0.5, 1\n2, 3\n"),
    ]);
    let options = ReadOptions::new().vertex_label("labels,attributes");
    let record = options.open(files.path()).unwrap().next().unwrap().unwrap();
    assert_eq!(outline(&record), "7,0.5,1 8,2,3 | 0-1:0");
}
