//! From a molecule as it is written to the one graph that all its spellings share.
//!
//! The steps, a file each: find the ring systems, put charge-separated groups in one form, give
//! bonds written as aromatic a Kekulé structure, fill in hydrogens, find the smallest rings, and
//! apply Hückel's rule to them. The rules follow the default model of RDKit.

mod aromaticity;
mod batches;
mod cycles;
mod element;
mod graph;
mod kekule;
mod matching;
mod ring_systems;
mod structure;
mod valence;

use embassi_core::Graph;

use self::aromaticity::Aromaticity;
pub use self::batches::{Batches, Notation, Splitter};
pub use self::element::Element;
use self::kekule::Kekuliser;
use self::ring_systems::RingSystems;
pub use self::structure::{Atom, Hydrogens, Molecule, Order};
use crate::{Label, ReadOptions};

/// The titles, in lower case, of a column or data item that is taken for the class label.
pub const CLASS_TITLES: [&str; 4] = ["class", "label", "activity", "value"];

/// A molecule, and the memory that its perception reuses.
#[derive(Default)]
pub struct Workspace {
    pub molecule: Molecule,
    systems: RingSystems,
    kekuliser: Kekuliser,
    aromaticity: Aromaticity,
}

impl Workspace {
    /// The graph of the molecule, or why it has none.
    pub fn graph(&mut self, options: &ReadOptions) -> Result<Graph<Label, Label>, String> {
        let molecule = &mut self.molecule;
        molecule.link()?;
        valence::separate_charges(molecule);
        self.systems.find(molecule);
        self.kekuliser.kekulise(molecule)?;
        valence::fill_hydrogens(molecule);
        self.aromaticity.perceive(molecule, &self.systems)?;
        self.kekuliser.restore_trusted(molecule);
        Ok(graph::build(molecule, options))
    }
}

/// Bounds the searches whose worst case is far from linear, so that no input can stall a read.
struct Effort(usize);

impl Effort {
    fn new() -> Self {
        Self(4_000_000)
    }

    #[inline]
    fn spend(&mut self, steps: usize) -> Result<(), String> {
        self.0 = self.0.checked_sub(steps).ok_or_else(too_intricate)?;
        Ok(())
    }
}

fn too_intricate() -> String {
    "its rings are past the limits within which aromaticity is perceived".into()
}
