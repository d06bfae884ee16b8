//! The steps of perception, in their order.

use embassi_core::Graph;

use super::aromaticity::Aromaticity;
use super::kekule::Kekuliser;
use super::ring_systems::RingSystems;
use super::{Molecule, graph, valence};
use crate::{Label, ReadOptions};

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
