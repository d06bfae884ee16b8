//! The input is read as a cost file, and as the matrix of one.

#![no_main]

use embassi_io::ReadOptions;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let folder = tempfile::tempdir().unwrap();
    let (direct, indirect) = (folder.path().join("data"), folder.path().join("costs.toml"));
    std::fs::write(&direct, data).unwrap();
    std::fs::write(&indirect, "[edge]\nmatrix = 'data'").unwrap();
    // A mutated path must not lead the reader out of the folder.
    let names_a_file = data.windows(6).any(|word| word == b"matrix") || data.contains(&b'\\');
    for path in [indirect, direct]
        .iter()
        .take(if names_a_file { 1 } else { 2 })
    {
        if let Err(error) = ReadOptions::new().read_cost_model(path) {
            embassi_io_fuzz::check_error(&error);
        }
    }
});
