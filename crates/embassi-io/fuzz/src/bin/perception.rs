//! One SMILES, with no table around it, so that the time goes into rings and aromaticity.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Err(error) = embassi_io_fuzz::options(text.as_bytes()).parse_smiles(text) {
        embassi_io_fuzz::check_error(&error);
    }
});
