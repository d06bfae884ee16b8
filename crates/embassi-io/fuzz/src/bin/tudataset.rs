//! The input is the dataset's files, separated by `|`.

#![no_main]

const PARTS: [&str; 5] = [
    "A",
    "graph_indicator",
    "node_labels",
    "edge_labels",
    "graph_labels",
];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let folder = tempfile::tempdir().unwrap();
    for (part, content) in PARTS.iter().zip(data.split(|&byte| byte == b'|')) {
        std::fs::write(folder.path().join(format!("D_{part}.txt")), content).unwrap();
    }
    embassi_io_fuzz::check_reader(embassi_io_fuzz::options(data).open(folder.path()));
});
