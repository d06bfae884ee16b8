#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    embassi_io_fuzz::read(data, Some(embassi_io::Format::EdgeList));
});
