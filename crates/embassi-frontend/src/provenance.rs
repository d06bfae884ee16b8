//! What a saved index remembers of how its graphs were read.

use embassi::SavedIndex;
use serde::{Deserialize, Serialize};

use crate::Conventions;

/// How some graphs were read. A saved index holds this as its metadata, in JSON.
#[derive(Clone, Default, Deserialize, Serialize)]
#[serde(default)]
pub struct Provenance {
    pub conventions: Conventions,
    /// The attributes that gave the labels, whether they were named or detected.
    pub vertex_attribute: Option<String>,
    pub edge_attribute: Option<String>,
    /// Whether there are vertices, and whether there are edges, none of which has a label.
    pub unlabelled: [bool; 2],
    /// Whether any are molecules.
    pub molecules: bool,
    /// Whether the costs were chosen by the name of a model, and not by a cost file.
    pub has_named_costs: bool,
    /// The columns of `--with` that the graphs are stored with.
    pub columns: Vec<String>,
    /// How many records there were, invalid ones included.
    pub records: usize,
}

impl Provenance {
    /// That of a saved index. One that a program saved through the library has other metadata, or none.
    pub fn of(index: &SavedIndex) -> Self {
        serde_json::from_slice(index.metadata()).unwrap_or_default()
    }

    /// Adds the options that these graphs were read with, so that others are read alike.
    pub fn impose_on(&self, wanted: &mut Conventions) {
        let own = &self.conventions;
        wanted.directed |= own.directed;
        wanted.undirected |= own.undirected;
        wanted.multigraph |= own.multigraph;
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

    /// Takes in the graphs that follow these.
    pub fn extend(&mut self, later: Self) {
        for (own, other) in self.unlabelled.iter_mut().zip(later.unlabelled) {
            *own = other && (*own || self.records == 0);
        }
        self.vertex_attribute = self.vertex_attribute.take().or(later.vertex_attribute);
        self.edge_attribute = self.edge_attribute.take().or(later.edge_attribute);
        self.molecules |= later.molecules;
        self.records += later.records;
    }

    /// A warning for each side on which two inputs take their labels from different attributes.
    pub fn compare(&self, name: &str, other: &Self, other_name: &str) -> Vec<String> {
        let compare = |(side, noun): (usize, &str)| {
            let source = |input: &Self| {
                let attribute = [&input.vertex_attribute, &input.edge_attribute][side].as_ref();
                let nothing = input.unlabelled[side].then(|| "nothing".into());
                nothing.or_else(|| attribute.map(|attribute| format!("`{attribute}`")))
            };
            let (one, another) = (source(self)?, source(other)?);
            (one != another).then(|| {
                format!(
                    "the {noun} labels come from {one} in {name}, and from {another} in {other_name}; \
                     --{noun}-label chooses one attribute, and --ignore-{noun}-labels none"
                )
            })
        };
        ["vertex", "edge"]
            .into_iter()
            .enumerate()
            .filter_map(compare)
            .collect()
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
