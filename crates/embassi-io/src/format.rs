//! The graph formats.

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
    /// GXL.
    Gxl,
    /// GraphML.
    GraphMl,
    /// GML, with any number of graphs in a file.
    Gml,
    /// The node-link JSON of NetworkX.
    Json,
    /// GEXF, as Gephi and NetworkX write it.
    Gexf,
    /// The DOT language of Graphviz.
    Dot,
    /// One edge a line, bare or as a table with a header.
    EdgeList,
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
        Self::Gexf,
        Self::Dot,
        Self::EdgeList,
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
            Self::Gexf => "gexf",
            Self::Dot => "dot",
            Self::EdgeList => "edgelist",
        }
    }

    /// The format that an extension in lower case promises.
    pub(crate) fn of_extension(extension: &str) -> Option<Self> {
        Some(match extension {
            "gspan" | "lg" => Self::Gspan,
            "smi" | "smiles" | "cxsmiles" | "ism" | "can" => Self::Smiles,
            "sdf" | "sd" | "mol" => Self::Sdf,
            "gxl" => Self::Gxl,
            "graphml" => Self::GraphMl,
            "gml" => Self::Gml,
            "json" | "jsonl" => Self::Json,
            "gexf" => Self::Gexf,
            "dot" | "gv" => Self::Dot,
            "edgelist" | "edges" | "el" | "ncol" => Self::EdgeList,
            _ => return None,
        })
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
