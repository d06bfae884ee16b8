//! bzip2, xz, Zstandard and bgzip.

use std::io::{Cursor, Write};

use embassi_io::{ErrorKind, ReadOptions};

use crate::support::*;

fn compressed(text: &str) -> [Vec<u8>; 3] {
    let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    bzip2.write_all(text.as_bytes()).unwrap();
    let mut xz =
        lzma_rust2::XzWriter::new(Vec::new(), lzma_rust2::XzOptions::with_preset(0)).unwrap();
    xz.write_all(text.as_bytes()).unwrap();
    let level = ruzstd::encoding::CompressionLevel::Fastest;
    let zstd = ruzstd::encoding::compress_to_vec(text.as_bytes(), level);
    [bzip2.finish().unwrap(), xz.finish().unwrap(), zstd]
}

#[test]
fn every_part_of_a_compressed_file_is_read() {
    let text = sample("graphs.txt");
    for bytes in compressed(&text) {
        assert_eq!(read(&bytes), read(&text));
        assert_eq!(read(bytes.repeat(2)), read(text.repeat(2)));
    }
    let [.., zstd] = compressed(&text);
    assert_eq!(
        read([b"\x50\x2A\x4D\x18\x02\0\0\0ab", &zstd[..]].concat()),
        read(&text)
    );
}

#[test]
fn no_cut_or_changed_file_is_misread() {
    let text = "t # a\nv 0 C\nv 1 O\ne 0 1 2\n";
    let skipping = ReadOptions::new().skip_invalid(true);
    for bytes in compressed(text) {
        for at in 8..bytes.len() {
            assert!(read_with(&skipping, &bytes[..at]).is_err(), "cut at {at}");
            let mut changed = bytes.clone();
            changed[at] ^= 1;
            assert!(
                read_with(&skipping, changed)
                    .ok()
                    .is_none_or(|records| records == read(text))
            );
        }
    }
}

#[test]
fn all_have_the_limit_on_expansion() {
    for part in compressed(&format!("#{}\n", "#".repeat(1 << 20))) {
        let reader = ReadOptions::new()
            .format("gspan".parse().unwrap())
            .open_stream("input", Cursor::new(part.repeat(200)));
        assert_eq!(
            reader.unwrap().next().unwrap().unwrap_err().kind(),
            ErrorKind::TooLarge
        );
    }
}

#[test]
fn bgzip_without_its_end_block_draws_a_warning() {
    let block = |text: &str| {
        let header = flate2::GzBuilder::new().extra(&b"BC\x02\0\0\0"[..]);
        let mut encoder = header.write(Vec::new(), flate2::Compression::fast());
        encoder.write_all(text.as_bytes()).unwrap();
        encoder.finish().unwrap()
    };
    assert_silent([block("CCO\nCC"), block("N\n"), block("")].concat());
    assert_warns(block("CCO\nCC"), "may be cut short");
}

#[test]
fn zeros_may_only_pad_the_end() {
    assert_warns("CCO\n\0\0\0", "zero bytes");
    assert_refused("CCO ethanol\n\0\0CCN amine\n", 2, "a zero byte");
    assert_refused(
        [gzip("CCO\n"), vec![0; 9], gzip("CCN\n")].concat(),
        2,
        "damaged",
    );
}
