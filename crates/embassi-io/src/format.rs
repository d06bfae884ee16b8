//! The graph formats, and how their first lines tell them apart.

use std::fmt;
use std::str::FromStr;

use crate::Error;
use crate::error::{quote, quote_all};

/// A graph file format. It displays as, and parses from, the name of its feature.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// gSpan text: `t # name`, `v id label` and `e from to label` lines.
    Gspan,
    /// A TUDataset folder or zip archive.
    TuDataset,
    /// SMILES, one a line or in a column of a table.
    Smiles,
    /// SDF and molfiles, V2000 and V3000.
    Sdf,
    /// GXL: a file, a folder, or an `.xml` or `.cxl` collection.
    Gxl,
    /// GraphML.
    GraphMl,
    /// GML, with any number of graphs in a file.
    Gml,
    /// The node-link JSON of NetworkX.
    Json,
}

impl Format {
    /// Every format, whether or not its feature is on.
    pub const ALL: &[Self] = &[
        Self::Gspan,
        Self::TuDataset,
        Self::Smiles,
        Self::Sdf,
        Self::Gxl,
        Self::GraphMl,
        Self::Gml,
        Self::Json,
    ];

    /// The name, in lower case.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Gspan => "gspan",
            Self::TuDataset => "tudataset",
            Self::Smiles => "smiles",
            Self::Sdf => "sdf",
            Self::Gxl => "gxl",
            Self::GraphMl => "graphml",
            Self::Gml => "gml",
            Self::Json => "json",
        }
    }

    /// The format that the start of a text announces. SMILES announce nothing.
    pub(crate) fn detect(start: &str) -> Option<Self> {
        let text = start.trim_start();
        let lines = || text.lines().map(str::trim).filter(|line| !line.is_empty());
        if text.is_empty() {
            Some(Self::Gspan)
        } else if let Some(format) = detect_xml(text) {
            Some(format)
        } else if opens_json(text) {
            Some(Self::Json)
        } else if lines().any(marks_molfile) {
            Some(Self::Sdf)
        } else if opens_gml(text) {
            Some(Self::Gml)
        } else if lines().take(200).any(marks_gspan) {
            Some(Self::Gspan)
        } else {
            None
        }
    }
}

fn detect_xml(text: &str) -> Option<Format> {
    let mut rest = text;
    while let Some(tag) = rest.strip_prefix('<') {
        let name = tag.split([' ', '\t', '\n', '/', '>']).next()?;
        match name.rsplit(':').next()? {
            "graphml" => return Some(Format::GraphMl),
            "gxl" | "GraphCollection" => return Some(Format::Gxl),
            _ if tag.starts_with("!--") => rest = tag.split_once("-->")?.1,
            _ if tag.starts_with(['?', '!']) => rest = tag,
            _ => return None,
        }
        rest = &rest[rest.find('<')?..];
    }
    None
}

fn opens_json(text: &str) -> bool {
    let inner = text.strip_prefix('[').unwrap_or(text).trim_start();
    let object = inner.strip_prefix('{').map(str::trim_start);
    object.is_some_and(|rest| rest.starts_with(['"', '}'])) || inner.trim_end() == "]"
}

fn marks_molfile(line: &str) -> bool {
    let counts = line.starts_with(|c: char| c.is_ascii_digit())
        && (line.ends_with(" V2000") || line.ends_with(" V3000"));
    counts || line.split_whitespace().eq(["M", "END"])
}

fn opens_gml(text: &str) -> bool {
    text.match_indices("graph").take(200).any(|(at, word)| {
        let before = text[..at].rsplit('\n').next().unwrap_or_default().trim();
        (before.is_empty()
            || ["Creator", "Version", "comment"]
                .iter()
                .any(|key| before.starts_with(key)))
            && text[at + word.len()..].trim_start().starts_with('[')
    })
}

fn marks_gspan(line: &str) -> bool {
    let mut words = line.split_whitespace();
    match (words.next(), words.next()) {
        (Some("t"), Some(word)) => word.starts_with('#'),
        (Some("v"), Some(word)) => word.parse::<u64>().is_ok(),
        _ => false,
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let mut formats = Self::ALL.iter().copied();
        formats
            .find(|format| format.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| {
                let known = quote_all(Self::ALL.iter().map(|format| format.name()));
                Error::unsupported(format!("{} is not one of the formats {known}", quote(name)))
            })
    }
}
