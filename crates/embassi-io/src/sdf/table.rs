//! What the two versions of the connection table share.

use crate::error::quote;
use crate::molecule::{Atom, Element, Hydrogens, Molecule, Order};

/// A molecule as its table lists it.
pub struct Table<'a> {
    pub molecule: &'a mut Molecule,
    /// The whole record.
    text: &'a str,
    /// The positions of the entries that are lone pairs. They are atoms until the table ends.
    lone_pairs: Vec<usize>,
}

impl<'a> Table<'a> {
    pub fn new(molecule: &'a mut Molecule, text: &'a str) -> Self {
        molecule.clear();
        molecule.trusts_aromatic_bonds = true;
        Self {
            molecule,
            text,
            lone_pairs: Vec::new(),
        }
    }

    pub fn add_atom(&mut self, symbol: &str) -> Result<&mut Atom, String> {
        let is_lone_pair = symbol.eq_ignore_ascii_case("LP");
        let at = self
            .molecule
            .add_atom(atom(if is_lone_pair { "*" } else { symbol })?)?;
        self.lone_pairs.extend(is_lone_pair.then_some(at));
        self.molecule.check_symbol(at, symbol.as_bytes());
        Ok(&mut self.molecule.atoms[at])
    }

    pub fn add_bond(&mut self, mut ends: [usize; 2], kind: i32) -> Result<(), String> {
        let is_metal = ends.map(|end| self.molecule.atoms[end].element.is_metal());
        let order = match kind {
            1 => Order::Single,
            2 => Order::Double,
            3 => Order::Triple,
            4 => {
                for end in ends {
                    self.molecule.atoms[end].aromatic = true;
                }
                Order::Aromatic
            }
            9 => Order::Dative,
            // V2000 has no type for a coordinate bond, so Marvin and others write "any".
            8 if is_metal.contains(&true) || self.has_marvins_mark() => {
                if is_metal[0] {
                    ends.reverse();
                }
                Order::Dative
            }
            // A hydrogen bond is no part of the structure.
            10 => return Ok(()),
            5..=8 => return Err(format!("bond type {kind} belongs in a substructure query")),
            _ => return Err(format!("there is no bond type {kind}")),
        };
        self.molecule.add_bond(ends, order)
    }

    /// The record is searched at most once, since without the mark it ends in an error.
    fn has_marvins_mark(&mut self) -> bool {
        const MARK: &str = "MRV_COORDINATE_BOND_TYPE";
        self.text = self.text.find(MARK).map_or("", |at| &self.text[at..]);
        !self.text.is_empty()
    }

    pub fn finish(self) {
        self.molecule.remove_atoms(&self.lone_pairs);
    }
}

fn atom(symbol: &str) -> Result<Atom, String> {
    let is_group = |symbol: &str| {
        symbol
            .strip_prefix('R')
            .is_some_and(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()))
    };
    let element = match symbol {
        "D" | "T" => Element::H,
        "A" | "Q" | "X" | "M" | "L" | "R#" | "AH" | "QH" | "XH" | "MH" | "Pol" | "Mod" => {
            Element::ANY
        }
        _ if is_group(symbol) => Element::ANY,
        _ => Element::named(symbol.as_bytes())
            .ok_or_else(|| format!("{} is not an element", quote(symbol)))?,
    };
    Ok(Atom::new(element))
}

/// Applies a `RAD` value: 2 is a doublet; 1 and 3 are a singlet and a triplet.
pub fn set_radical(atom: &mut Atom, multiplicity: i32) {
    if let Hydrogens::Implied { unpaired } = &mut atom.hydrogens {
        *unpaired = match multiplicity {
            2 => 1,
            1 | 3 => 2,
            _ => 0,
        };
    }
}

pub fn set_charge(atom: &mut Atom, charge: i32) -> Result<(), String> {
    if !(-15..=15).contains(&charge) {
        return Err(format!("a charge of {charge} is out of range"));
    }
    atom.charge = charge as i8;
    Ok(())
}

pub fn unknown_atom(number: impl std::fmt::Display) -> String {
    format!("the line names atom {number}, which the molecule lacks")
}
