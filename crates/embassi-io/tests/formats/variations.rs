//! A file as people really save it gives the same records as a clean one.

use std::io::{self, Read};

use embassi_io::{Format, ReadOptions};

use crate::support::*;

const SAMPLES: [(&str, Format); 11] = [
    ("graphs.txt", Format::Gspan),
    ("molecules.smi", Format::Smiles),
    ("molecules.csv", Format::Smiles),
    ("molecules.sdf", Format::Sdf),
    ("graph.gxl", Format::Gxl),
    ("graph.graphml", Format::GraphMl),
    ("graph.gml", Format::Gml),
    ("graph.json", Format::Json),
    ("graph.gexf", Format::Gexf),
    ("graph.dot", Format::Dot),
    ("edges.csv", Format::EdgeList),
];

pub fn saved_forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{FEFF}{text}");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
    };
    let (front, back) = text.as_bytes().split_at(text.len() / 2);
    vec![
        ("byte-order mark", marked.clone().into()),
        (
            "UTF-16LE",
            utf16(&marked.replace('\n', "\r\n"), u16::to_le_bytes),
        ),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16 with no mark", utf16(text, u16::to_le_bytes)),
        (
            "Windows-1252",
            encoding_rs::WINDOWS_1252.encode(text).0.into(),
        ),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("CRLF twice", text.replace('\n', "\r\r\n").into()),
        ("trailing spaces", text.replace('\n', " \t\n").into()),
        ("blank lines around", format!("\n\n{text}\n \n").into()),
        ("blank lines between", text.replace('\n', "\n\n").into()),
        ("no last line end", text.trim_end().into()),
        ("DOS end mark", format!("{text}\x1A").into()),
        ("padded with zeros", format!("{text}\0\0\0").into()),
        (
            "gzip padded with zeros",
            [gzip(text), vec![0; 300]].concat(),
        ),
        ("gzip", gzip(text)),
        ("gzipped UTF-16", gzip(utf16(&marked, u16::to_le_bytes))),
        ("gzip in two members", [gzip(front), gzip(back)].concat()),
    ]
}

/// A pipe that delivers one byte at a time, which splits every character and line end.
struct Trickle(std::vec::IntoIter<u8>);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let byte = buffer
            .first_mut()
            .and_then(|slot| self.0.next().map(|byte| *slot = byte));
        Ok(usize::from(byte.is_some()))
    }
}

#[test]
fn every_format_survives_every_way_of_saving() {
    for (name, format) in SAMPLES {
        let clean = read(sample(name));
        assert!(clean.iter().any(|record| record.name().contains("café")));
        for (form, bytes) in saved_forms(&sample(name)) {
            let trickled =
                ReadOptions::new().open_stream("input", Trickle(bytes.clone().into_iter()));
            for reader in [open(&ReadOptions::new(), &bytes), trickled] {
                let reader = reader.unwrap();
                assert_eq!(reader.format(), format, "{name}, {form}");
                assert_eq!(
                    reader.collect::<Result<Vec<_>, _>>().as_ref(),
                    Ok(&clean),
                    "{name}, {form}"
                );
            }
        }
    }
}

#[test]
fn files_may_be_joined() {
    for (name, _) in SAMPLES
        .iter()
        .filter(|(_, format)| *format != Format::EdgeList)
    {
        let text = format!("\u{FEFF}{}", sample(name));
        let outlines = |text: &str| read(text).iter().map(outline).collect::<Vec<_>>();
        assert_eq!(
            outlines(&text.repeat(2)),
            [outlines(&text), outlines(&text)].concat(),
            "{name}"
        );
    }
}

#[test]
fn titles_and_tabs_change_nothing() {
    for name in ["graphs.txt", "molecules.smi", "molecules.csv", "graph.gml"] {
        for title in ["My data, March 2024", "# exported"] {
            assert_eq!(
                read(format!("{title}\n\n{}", sample(name))),
                read(sample(name)),
                "{name}"
            );
        }
    }
    assert_eq!(
        read("t\t#\ta\nv\t0\tC\n  v  1\u{A0}O\ne\t0\t1\t2\n"),
        read("t # a\nv 0 C\nv 1 O\ne 0 1 2\n")
    );
    let sdf = sample("molecules.sdf");
    assert_eq!(read(sdf.replace("  ", "\t")), read(sdf));
}

#[test]
fn a_guessed_code_page_draws_a_warning_and_can_be_named() {
    let bytes = encoding_rs::WINDOWS_1251.encode("CCO\nCCN амин\n").0;
    let warning = &warnings(open(&ReadOptions::new(), &bytes))[0];
    assert!(
        warning.starts_with("input:2:") && warning.contains("--encoding"),
        "{warning}"
    );

    let named = |name: &str| read_with(&ReadOptions::new().encoding(name.parse().unwrap()), &bytes);
    assert_eq!(named("windows-1251").unwrap()[1].name(), "амин");
    assert_fault(named("utf-8"), 2, "not valid UTF-8");
}

#[test]
fn both_encodings_of_an_accent_are_one_label() {
    assert_eq!(
        read("t # e\u{301}\nv 0 Ne\u{301}\n"),
        read("t # \u{E9}\nv 0 N\u{E9}\n")
    );
}

#[test]
fn xml_may_declare_its_code_page() {
    let text = r#"<?xml version="1.0" encoding="KOI8-R"?><gxl><graph id="граф"/></gxl>"#;
    assert_eq!(read(encoding_rs::KOI8_R.encode(text).0)[0].name(), "граф");
}
