//! What a saved index remembers of how its graphs were read.

use serde::{Deserialize, Serialize};

use crate::args::Conventions;

/// How some graphs were read. A saved index holds this as its metadata, in JSON.
#[derive(Clone, Default, Deserialize, Serialize)]
#[serde(default)]
pub struct Provenance {
    pub conventions: Conventions,
    /// The attributes that gave the labels, whether they were named or detected.
    pub vertex_attribute: Option<String>,
    pub edge_attribute: Option<String>,
    pub molecules: bool,
    /// How many records there were, invalid ones included.
    pub records: usize,
}

impl Provenance {
    /// Adds the options that these graphs were read with, so that others are read alike.
    pub fn impose_on(&self, wanted: &mut Conventions) {
        let own = &self.conventions;
        wanted.directed |= own.directed;
        wanted.ignore_vertex_labels |= own.ignore_vertex_labels;
        wanted.ignore_edge_labels |= own.ignore_edge_labels;
        wanted.keep_hydrogens |= own.keep_hydrogens;
        wanted.largest_fragment |= own.largest_fragment;
        wanted.vertex_label = wanted
            .vertex_label
            .take()
            .or_else(|| own.vertex_label.clone());
        wanted.edge_label = wanted.edge_label.take().or_else(|| own.edge_label.clone());
    }

    /// An option that would have given other graphs, in a way that cannot be made up for now.
    pub fn missed_option(&self, wanted: &Conventions) -> Option<&'static str> {
        let own = &self.conventions;
        let differs = |wanted: &Option<String>, used: &Option<String>, ignored: bool| {
            wanted.is_some() && (ignored || used.is_some() && used != wanted)
        };
        let checks = [
            (
                self.molecules && wanted.keep_hydrogens && !own.keep_hydrogens,
                "--keep-hydrogens",
            ),
            (
                self.molecules && wanted.largest_fragment && !own.largest_fragment,
                "--largest-fragment",
            ),
            (
                differs(
                    &wanted.vertex_label,
                    &self.vertex_attribute,
                    own.ignore_vertex_labels,
                ),
                "this --vertex-label",
            ),
            (
                differs(
                    &wanted.edge_label,
                    &self.edge_attribute,
                    own.ignore_edge_labels,
                ),
                "this --edge-label",
            ),
        ];
        checks
            .into_iter()
            .find_map(|(is_missed, option)| is_missed.then_some(option))
    }

    /// An option that ignores labels which these graphs have.
    pub fn ignoring_option(&self, wanted: &Conventions) -> Option<&'static str> {
        if wanted.ignore_vertex_labels && !self.conventions.ignore_vertex_labels {
            Some("--ignore-vertex-labels")
        } else if wanted.ignore_edge_labels && !self.conventions.ignore_edge_labels {
            Some("--ignore-edge-labels")
        } else {
            None
        }
    }
}
