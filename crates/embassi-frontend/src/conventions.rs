//! The reading options that a saved index remembers.

use embassi_io::ReadOptions;
use serde::{Deserialize, Serialize};

/// The options that decide which graph a record becomes. A saved index remembers them.
#[derive(Clone, Default, Deserialize, Serialize)]
#[cfg_attr(feature = "clap", derive(clap::Args))]
#[serde(default)]
#[allow(clippy::struct_excessive_bools, reason = "independent switches")]
pub struct Conventions {
    /// Read edges as arcs, in formats that do not say
    #[cfg_attr(feature = "clap", arg(long))]
    pub directed: bool,
    /// Read arcs as edges, whatever the file says
    #[cfg_attr(feature = "clap", arg(long, conflicts_with = "directed"))]
    pub undirected: bool,
    /// Keep parallel edges, in files that do not declare a multigraph
    #[cfg_attr(feature = "clap", arg(long))]
    pub multigraph: bool,
    /// Treat all vertices as alike
    #[cfg_attr(feature = "clap", arg(long, conflicts_with = "vertex_label"))]
    pub ignore_vertex_labels: bool,
    /// Treat all edges as alike
    #[cfg_attr(feature = "clap", arg(long, conflicts_with = "edge_label"))]
    pub ignore_edge_labels: bool,
    /// The attribute that labels vertices, or several, such as x,y
    #[cfg_attr(feature = "clap", arg(long, value_name = "NAME"))]
    pub vertex_label: Option<String>,
    /// The attribute that labels edges, or several, such as type,weight
    #[cfg_attr(feature = "clap", arg(long, value_name = "NAME"))]
    pub edge_label: Option<String>,
    /// Make each hydrogen of a molecule a vertex
    #[cfg_attr(feature = "clap", arg(long))]
    pub keep_hydrogens: bool,
    /// Keep only the largest fragment of a molecule, which strips salts
    #[cfg_attr(feature = "clap", arg(long))]
    pub largest_fragment: bool,
}

impl Conventions {
    /// The options that read graphs by these conventions.
    pub fn read_options(&self) -> ReadOptions {
        let mut options = ReadOptions::new()
            .directed(self.directed)
            .undirected(self.undirected)
            .multigraph(self.multigraph)
            .ignore_vertex_labels(self.ignore_vertex_labels)
            .ignore_edge_labels(self.ignore_edge_labels)
            .keep_hydrogens(self.keep_hydrogens)
            .largest_fragment(self.largest_fragment);
        if let Some(attribute) = &self.vertex_label {
            options = options.vertex_label(attribute);
        }
        if let Some(attribute) = &self.edge_label {
            options = options.edge_label(attribute);
        }
        options
    }
}
