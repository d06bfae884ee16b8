//! One spelling for hypervalent groups, and the count of hydrogens.

use super::structure::Link;
use super::{Element, Hydrogens, Molecule, Order};

/// Rewrites nitro groups, N-oxides, azides, halogen oxyacids and ylides with separated charges,
/// and makes a surplus bond to a metal dative.
pub fn separate_charges(molecule: &mut Molecule) {
    for atom in 0..molecule.atoms.len() {
        let centre = molecule.atoms[atom];
        // A ring written as aromatic hides one unit of each atom's valence.
        let valence = centre.valence() + i32::from(centre.aromatic);
        match (centre.element, centre.charge, valence) {
            (Element::N, 0, 5) => {
                if let Some(oxo) = neutral(molecule, atom, Order::Double, Element::O) {
                    polarise(molecule, atom, oxo, Order::Single);
                } else if let Some(diazo) = neutral(molecule, atom, Order::Triple, Element::N) {
                    polarise(molecule, atom, diazo, Order::Double);
                }
            }
            (Element::P, 0, 5) if is_ylide(molecule, atom) => {
                if let Some(oxo) = neutral(molecule, atom, Order::Double, Element::O) {
                    polarise(molecule, atom, oxo, Order::Single);
                }
            }
            (Element::CL | Element::BR | Element::I, 0, 3 | 5 | 7) => {
                let is_oxygen = |link: &Link| molecule.atoms[link.atom].element == Element::O;
                if molecule.links(atom).iter().all(is_oxygen) {
                    while let Some(oxo) = neutral(molecule, atom, Order::Double, Element::O) {
                        polarise(molecule, atom, oxo, Order::Single);
                    }
                }
            }
            _ => {}
        }
    }
    if molecule.atoms.iter().any(|atom| atom.element.is_metal()) {
        (0..molecule.atoms.len()).for_each(|atom| donate_to_metal(molecule, atom));
    }
}

fn neutral(molecule: &Molecule, atom: usize, order: Order, element: Element) -> Option<Link> {
    molecule.find_link(atom, order, |other| {
        (molecule.atoms[other].element, molecule.atoms[other].charge) == (element, 0)
    })
}

fn is_ylide(molecule: &Molecule, atom: usize) -> bool {
    let substituted = |other: usize| {
        matches!(molecule.atoms[other].element, Element::C | Element::N)
            && molecule.links(other).len() >= 2
    };
    molecule.links(atom).len() == 3
        && molecule
            .find_link(atom, Order::Double, substituted)
            .is_some()
}

fn polarise(molecule: &mut Molecule, atom: usize, link: Link, order: Order) {
    molecule.set_order(atom, link, order);
    molecule.atoms[atom].charge += 1;
    molecule.atoms[link.atom].charge -= 1;
}

fn donate_to_metal(molecule: &mut Molecule, atom: usize) {
    let donor = molecule.atoms[atom];
    let hypervalent = donor
        .element
        .valence_for(donor.charge, donor.valence())
        .is_none();
    let is_metal = |other: usize| molecule.atoms[other].element.is_metal();
    if hypervalent
        && !is_metal(atom)
        && let Some(link) = molecule.find_link(atom, Order::Single, is_metal)
    {
        molecule.set_order(atom, link, Order::Dative);
    }
}

/// Settles every atom's hydrogens. An atom past its highest valence, or a metal, implies none.
pub fn fill_hydrogens(molecule: &mut Molecule) {
    for atom in &mut molecule.atoms {
        let count = match atom.hydrogens {
            Hydrogens::Exactly(_) => continue,
            Hydrogens::UpTo(valence) => i32::from(valence) - atom.bonded,
            Hydrogens::Implied { unpaired } => {
                let used = atom.bonded + i32::from(unpaired);
                let valence = atom.element.valence_for(atom.charge, used);
                valence.map_or(0, |valence| valence - used)
            }
        };
        atom.hydrogens = Hydrogens::Exactly(count.max(0) as u8);
    }
}
