//! From a molecule as it is written to the one graph that all its spellings share.
//!
//! The steps, a file each: find the ring systems, put charge-separated groups in one form, give
//! bonds written as aromatic a Kekulé structure, fill in hydrogens, find the smallest rings, and
//! apply Hückel's rule to them. The rules follow the default model of RDKit.

mod aromaticity;
mod batches;
mod cycles;
mod effort;
mod element;
mod graph;
pub mod headings;
mod kekule;
mod matching;
mod ring_systems;
mod structure;
mod valence;
mod workspace;

pub use self::batches::{Batches, Notation, Splitter};
pub use self::element::Element;
pub use self::structure::{Atom, Hydrogens, Molecule, Order};
pub use self::workspace::Workspace;
