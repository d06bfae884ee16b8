//! Turns bonds written as aromatic into single and double bonds.
//!
//! Writers disagree on what is aromatic, so perception starts from a Kekulé structure.

use super::matching::Matching;
use super::structure::Link;
use super::{Atom, Element, Hydrogens, Molecule, Order};

#[derive(Default)]
pub struct Kekuliser {
    /// The atoms that lack a double bond, as a list and as a set.
    unsaturated: Vec<usize>,
    is_unsaturated: Vec<bool>,
    matching: Matching,
    /// The bonds written as aromatic, in a notation that leaves the hydrogens on them unsaid.
    trusted: Vec<usize>,
}

impl Kekuliser {
    pub fn kekulise(&mut self, molecule: &mut Molecule) -> Result<(), String> {
        self.trusted.clear();
        if !molecule.atoms.iter().any(|atom| atom.aromatic) {
            return Ok(());
        }
        if molecule.trusts_aromatic_bonds {
            let is_aromatic = |&bond: &usize| molecule.bonds[bond].order == Order::Aromatic;
            self.trusted
                .extend((0..molecule.bonds.len()).filter(is_aromatic));
        }
        let stray = molecule
            .atoms
            .iter()
            .position(|atom| atom.aromatic && !atom.in_ring);
        if let Some(atom) = stray.filter(|_| !molecule.trusts_aromatic_bonds) {
            return Err(format!(
                "atom {} is written as aromatic, but is in no ring",
                atom + 1
            ));
        }
        // A wildcard takes a double bond only if its ring cannot do without.
        if self.pair_up(molecule, false)? || self.pair_up(molecule, true)? {
            self.apply(molecule);
        } else if molecule.trusts_aromatic_bonds {
            for &atom in &self.unsaturated {
                molecule.atoms[atom].bonded += 1;
            }
        } else {
            return Err(
                "its aromatic atoms have no Kekulé structure; is a `[nH]` written as `n`?".into(),
            );
        }
        Ok(())
    }

    /// Two nitrogens whose hydrogens are unsaid get double bonds instead, which makes another
    /// compound. If perception finds that one not aromatic, the bonds go back to how they were written.
    pub fn restore_trusted(&self, molecule: &mut Molecule) {
        let may_lack_hydrogen = |&atom: &usize| {
            let Atom {
                element, charge, ..
            } = molecule.atoms[atom];
            (element, charge) == (Element::N, 0)
                && self.is_unsaturated[atom]
                && molecule.links(atom).len() == 2
        };
        let is_doubtful = |&bond: &usize| {
            let bond = &molecule.bonds[bond];
            bond.order != Order::Aromatic && bond.ends.iter().any(may_lack_hydrogen)
        };
        if self.trusted.iter().any(is_doubtful) {
            for &bond in &self.trusted {
                molecule.bonds[bond].order = Order::Aromatic;
            }
        }
    }

    fn pair_up(&mut self, molecule: &Molecule, wildcards: bool) -> Result<bool, String> {
        let lacks_double_bond = |atom: &Atom| match atom.element {
            Element::ANY => wildcards && atom.in_ring,
            _ => atom.aromatic && atom.in_ring && has_free_valence(atom),
        };
        self.is_unsaturated.clear();
        self.is_unsaturated
            .extend(molecule.atoms.iter().map(lacks_double_bond));
        self.unsaturated.clear();
        let atoms = 0..molecule.atoms.len();
        self.unsaturated
            .extend(atoms.filter(|&atom| self.is_unsaturated[atom]));

        let is_unsaturated = &self.is_unsaturated;
        let partners = |atom: usize| {
            let may_double = move |link: &&Link| {
                let bond = &molecule.bonds[link.bond];
                let wild = |end: &usize| molecule.atoms[*end].element == Element::ANY;
                is_unsaturated[link.atom]
                    && bond.in_ring
                    && (bond.order == Order::Aromatic || bond.ends.iter().any(wild))
            };
            molecule
                .links(atom)
                .iter()
                .filter(may_double)
                .map(|link| link.atom)
        };
        self.matching
            .complete(molecule.atoms.len(), &self.unsaturated, partners)
    }

    fn apply(&self, molecule: &mut Molecule) {
        for at in 0..molecule.bonds.len() {
            let bond = &mut molecule.bonds[at];
            let [one, other] = bond.ends;
            if self.matching.mates[one] == other {
                molecule.set_order(
                    one,
                    Link {
                        atom: other,
                        bond: at,
                    },
                    Order::Double,
                );
            } else if bond.order == Order::Aromatic
                && (bond.in_ring || !molecule.trusts_aromatic_bonds)
            {
                bond.order = Order::Single;
            }
        }
    }
}

fn has_free_valence(atom: &Atom) -> bool {
    let used = match atom.hydrogens {
        Hydrogens::Implied { unpaired } => atom.bonded + i32::from(unpaired),
        Hydrogens::Exactly(_) => atom.valence(),
        Hydrogens::UpTo(valence) => return atom.bonded < valence.into(),
    };
    atom.element
        .valence_for(atom.charge, used)
        .is_some_and(|valence| valence > used)
}
