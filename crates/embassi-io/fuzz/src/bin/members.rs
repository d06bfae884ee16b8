//! The input is the files of a folder, separated by `|`. The first may be a collection of the others.

#![no_main]

const NAMES: [&str; 4] = ["all.xml", "a.txt", "b.gml", "c.smi"];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in NAMES.iter().zip(data.split(|&byte| byte == b'|')) {
        std::fs::write(folder.path().join(name), content).unwrap();
    }
    for path in [folder.path().to_owned(), folder.path().join(NAMES[0])] {
        embassi_io_fuzz::check_reader(embassi_io_fuzz::options(data).open(path));
    }
});
