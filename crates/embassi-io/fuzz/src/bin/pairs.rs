#![no_main]

use std::io::Cursor;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let options = embassi_io_fuzz::options(data).skip_invalid(data.len().is_multiple_of(3));
    match options.read_pairs_stream("input", Cursor::new(data.to_vec())) {
        Ok(table) => {
            let mut places = table.pairs().iter().flat_map(|pair| pair.molecules);
            assert!(places.all(|place| place < table.molecules().len()));
        }
        Err(error) => embassi_io_fuzz::check_error(&error),
    }
});
