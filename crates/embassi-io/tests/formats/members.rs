//! Folders, archives and collections of files in any format.

use embassi_io::{ReadOptions, Reader};

use crate::support::*;

const GML: &str = "graph [ node [ id 1 ] ]\n";
const FILES: [(&str, &str); 8] = [
    ("README.txt", "C\n"),
    ("a.gml", GML),
    ("b.dot", "graph G { a } graph own { a } graph { a }"),
    ("c.txt", "t #\nv 0 C\n"),
    ("classes.csv", "a,x\nb,x\n"),
    ("d.smi", "CCO\n"),
    ("settings.json", "{\"seed\": 1}"),
    ("water.xyz", "1\n\nO 0.0 0.0 0.0\n"),
];

fn names_of(reader: &mut Reader) -> String {
    reader
        .map(|record| record.unwrap().name().into_owned())
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn a_folder_and_its_archive_give_the_same_graphs() {
    let (options, folder) = (ReadOptions::new(), folder(&FILES));
    for reader in [options.open(folder.path()), open(&options, zip(&FILES))] {
        let mut reader = reader.unwrap();
        assert_eq!(names_of(&mut reader), "a b own b#3 c d");
        let warnings: Vec<_> = reader.warnings().iter().map(ToString::to_string).collect();
        assert!(
            warnings[0].ends_with("passed over: `classes.csv`, `settings.json`, `water.xyz`"),
            "{warnings:?}"
        );
        assert!(warnings[1].contains("--format picks one"));
    }
    let only = options.format("gml".parse().unwrap());
    assert_eq!(names_of(&mut only.open(folder.path()).unwrap()), "a");
}

#[test]
fn subfolders_are_read_if_they_hold_the_graphs() {
    let mut files = vec![
        ("test/1.gml", GML),
        ("train/1.gml", GML),
        ("train/2.gml", GML),
    ];
    let read = |files: &[(&str, &str)]| {
        let folder = folder(files);
        let mut reader = ReadOptions::new().open(folder.path()).unwrap();
        (names_of(&mut reader), reader.warnings().len())
    };
    assert_eq!(read(&files), ("test/1 train/1 2".into(), 0));
    files.push(("top.gml", GML));
    assert_eq!(read(&files), ("top".into(), 1));
    let unpromising = [("top.txt", GML), ("train/1.txt", GML)];
    assert_eq!(read(&unpromising), ("top".into(), 1));
}

#[test]
fn a_collection_lists_any_format_and_a_broken_file_costs_only_itself() {
    let list =
        "<GraphCollection><print file='b.gml' class='x'/><print file='a.txt'/></GraphCollection>";
    let folder = folder(&[
        ("all.cxl", list),
        ("a.txt", "1 2\n2 3\n"),
        ("b.gml", GML),
        ("c.gml", "graph ["),
    ]);
    let records = embassi_io::read(folder.path().join("all.cxl")).unwrap();
    assert_eq!(
        (records[0].class().unwrap().as_str(), &*records[1].name()),
        ("x", "a")
    );
    assert_fault(embassi_io::read(folder.path()), 1, "c.gml");
    let skipping = ReadOptions::new().skip_invalid(true);
    assert_eq!(names_of(&mut skipping.open(folder.path()).unwrap()), "b");
}

#[test]
fn a_folder_of_no_graphs_says_why() {
    assert_fault(embassi_io::read(folder(&FILES[7..]).path()), 0, "XYZ");
    assert_fault(
        embassi_io::read(folder(&FILES[..1]).path()),
        0,
        "no graph file",
    );
}
