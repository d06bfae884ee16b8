//! The labelled graph of a molecule whose perception is done.

use embassi_core::Graph;

use super::{Element, Molecule, Order};
use crate::side::Side;
use crate::{Label, ReadOptions};

/// Atoms keep the order of the file. Implied hydrogens, if they are wanted, follow them.
pub fn build(molecule: &Molecule, options: &ReadOptions) -> Graph<Label, Label> {
    let vertex = |element: Element| options.label(Side::Vertex, element.label());
    let edge = |order| options.label(Side::Edge, bond_label(order));
    let has_hydrogen_atoms = molecule.atoms.iter().any(|atom| atom.element == Element::H);
    let graph = if has_hydrogen_atoms || options.keep_hydrogens || options.largest_fragment {
        let mut vertices = Vec::new();
        let mut positions = vec![None; molecule.atoms.len()];
        let kept = kept_atoms(molecule, options);
        for &atom in &kept {
            positions[atom] = Some(vertices.len());
            vertices.push(vertex(molecule.atoms[atom].element));
        }
        let mut edges: Vec<_> = (molecule.bonds.iter())
            .filter_map(|bond| {
                Some((
                    positions[bond.ends[0]]?,
                    positions[bond.ends[1]]?,
                    edge(bond.order),
                ))
            })
            .collect();
        for (position, &atom) in kept.iter().enumerate().filter(|_| options.keep_hydrogens) {
            for _ in 0..molecule.atoms[atom].hydrogen_count() {
                edges.push((position, vertices.len(), edge(Order::Single)));
                vertices.push(vertex(Element::H));
            }
        }
        Graph::undirected_from(vertices, edges)
    } else {
        let edges = molecule
            .bonds
            .iter()
            .map(|bond| (bond.ends[0], bond.ends[1], edge(bond.order)));
        Graph::undirected_from(
            molecule.atoms.iter().map(|atom| vertex(atom.element)),
            edges,
        )
    };
    graph.expect("every bond joins two atoms of its molecule")
}

#[inline]
fn bond_label(order: Order) -> Label {
    match order {
        Order::Single | Order::Dative => const { Label::short("1") },
        Order::Double => const { Label::short("2") },
        Order::Triple => const { Label::short("3") },
        Order::Quadruple => const { Label::short("4") },
        Order::Aromatic => const { Label::short("ar") },
    }
}

fn kept_atoms(molecule: &Molecule, options: &ReadOptions) -> Vec<usize> {
    let mut atoms = if options.largest_fragment {
        largest_fragment(molecule)
    } else {
        (0..molecule.atoms.len()).collect()
    };
    atoms.retain(|&atom| options.keep_hydrogens || molecule.atoms[atom].element != Element::H);
    atoms
}

fn largest_fragment(molecule: &Molecule) -> Vec<usize> {
    let mut seen = vec![false; molecule.atoms.len()];
    let mut largest = (None, Vec::new());
    for root in 0..molecule.atoms.len() {
        if std::mem::replace(&mut seen[root], true) {
            continue;
        }
        let mut fragment = vec![root];
        let mut next = 0;
        while let Some(&atom) = fragment.get(next) {
            let neighbours = molecule.links(atom).iter().map(|link| link.atom);
            fragment.extend(neighbours.filter(|&other| !std::mem::replace(&mut seen[other], true)));
            next += 1;
        }
        let size = Some(size(molecule, &fragment));
        if size > largest.0 {
            largest = (size, fragment);
        }
    }
    largest.1.sort_unstable();
    largest.1
}

/// An atom, with its neighbours and the orders of the bonds to them.
type Surroundings = (Element, Vec<(Element, u8)>);

/// The count of heavy atoms, then their surroundings, which break ties whatever the spelling.
fn size(molecule: &Molecule, fragment: &[usize]) -> (usize, Vec<Surroundings>) {
    let element = |atom: usize| molecule.atoms[atom].element;
    let surroundings = |&atom: &usize| {
        let links = molecule.links(atom).iter();
        let mut bonds: Vec<_> = links
            .map(|link| (element(link.atom), molecule.bonds[link.bond].order as u8))
            .filter(|(other, _)| *other != Element::H)
            .collect();
        bonds.sort_unstable();
        (element(atom), bonds)
    };
    let heavy = fragment.iter().filter(|&&atom| element(atom) != Element::H);
    let mut atoms: Vec<_> = heavy.map(surroundings).collect();
    atoms.sort_unstable();
    (atoms.len(), atoms)
}
