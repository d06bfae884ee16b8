//! The SMILES grammar. Stereochemistry, isotopes and atom classes are checked and dropped.

use hashbrown::HashMap;

use crate::error::quote;
use crate::molecule::{Atom, Element, Hydrogens, Molecule, Order};

/// A bond symbol.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Symbol {
    Of(Order),
    /// `<-`: the later atom is the donor.
    DativeBack,
    /// `/` or `\`, which says no more about the order than no symbol does.
    Slash,
}

/// A ring bond whose second atom is still to come.
#[derive(Clone, Copy)]
struct Opening {
    atom: usize,
    symbol: Option<Symbol>,
}

struct Parser<'a> {
    text: &'a [u8],
    at: usize,
    molecule: &'a mut Molecule,
    /// The atom that the next one bonds to, and the symbol read since.
    previous: Option<usize>,
    symbol: Option<Symbol>,
    branches: Vec<usize>,
    /// The open ring bonds: those numbered with one digit, and the rest.
    small_rings: [Option<Opening>; 10],
    large_rings: Option<HashMap<u32, Opening>>,
}

/// Replaces `molecule` by the one that a SMILES spells.
pub fn parse(smiles: &str, molecule: &mut Molecule) -> Result<(), String> {
    molecule.clear();
    molecule.trusts_aromatic_bonds = false;
    let mut parser = Parser {
        text: smiles.as_bytes(),
        at: 0,
        molecule,
        previous: None,
        symbol: None,
        branches: Vec::new(),
        small_rings: [None; 10],
        large_rings: None,
    };
    while parser.at < smiles.len() {
        let start = parser.at;
        parser.token().map_err(|cause| {
            let here = smiles[start..].chars().next().unwrap_or_default();
            format!(
                "{cause}, at character {} ({})",
                start + 1,
                quote(&here.to_string())
            )
        })?;
    }
    parser.finish()
}

impl Parser<'_> {
    #[inline]
    fn token(&mut self) -> Result<(), String> {
        let byte = self.text[self.at];
        self.at += 1;
        let element = match byte.to_ascii_uppercase() {
            b'C' if byte == b'C' && self.eat(b'l') => Element::CL,
            b'B' if byte == b'B' && self.eat(b'r') => Element::BR,
            b'C' => Element::C,
            b'N' => Element::N,
            b'O' => Element::O,
            b'S' => Element::S,
            b'P' => Element::P,
            b'B' => Element::B,
            b'F' if byte == b'F' => Element::F,
            b'I' if byte == b'I' => Element::I,
            b'*' => Element::ANY,
            b'[' => {
                let symbol = self
                    .text
                    .get(self.at..self.at + 3)
                    .and_then(|rest| rest.strip_suffix(b"]"));
                let atom = self.bracket_atom()?;
                self.add_atom(atom)?;
                self.molecule
                    .check_symbol(self.molecule.atoms.len() - 1, symbol.unwrap_or_default());
                return Ok(());
            }
            b'A'..=b'Z' => return Err("no such atom outside brackets".into()),
            _ => return self.punctuation(byte),
        };
        let mut atom = Atom::new(element);
        atom.aromatic = byte.is_ascii_lowercase();
        self.add_atom(atom)
    }

    #[inline]
    fn punctuation(&mut self, byte: u8) -> Result<(), String> {
        let Some(atom) = self.previous else {
            return Err("an atom is expected".into());
        };
        let symbol = match byte {
            b'0'..=b'9' => return self.ring_bond(atom, u32::from(byte - b'0')),
            b'%' => {
                let number = self.long_ring_number().ok_or("a bad ring number")?;
                return self.ring_bond(atom, number);
            }
            b'(' | b')' | b'.' if self.symbol.is_some() => {
                return Err("a bond leads to no atom".into());
            }
            b'(' => {
                self.branches.push(atom);
                return Ok(());
            }
            b')' if self.text[self.at - 2] == b'(' => return Err("an empty branch".into()),
            b')' => {
                self.previous = Some(self.branches.pop().ok_or("no branch is open")?);
                return Ok(());
            }
            b'.' => {
                self.previous = None;
                return Ok(());
            }
            b'-' if self.eat(b'>') => Symbol::Of(Order::Dative),
            b'<' if self.eat(b'-') => Symbol::DativeBack,
            b'-' => Symbol::Of(Order::Single),
            b'=' => Symbol::Of(Order::Double),
            b'#' => Symbol::Of(Order::Triple),
            b'$' => Symbol::Of(Order::Quadruple),
            b':' => Symbol::Of(Order::Aromatic),
            b'/' => Symbol::Slash,
            b'\\' => {
                // Exports from JSON and SQL leave it doubled.
                self.eat(b'\\');
                Symbol::Slash
            }
            b'>' => return Err("it is a reaction; keep its reactants or its products".into()),
            _ => return Err("a character that SMILES does not use".into()),
        };
        match self.symbol.replace(symbol) {
            Some(_) => Err("two bonds in a row".into()),
            None => Ok(()),
        }
    }

    #[inline]
    fn add_atom(&mut self, atom: Atom) -> Result<(), String> {
        let atom = self.molecule.add_atom(atom)?;
        let symbol = self.symbol.take();
        match self.previous.replace(atom) {
            Some(previous) => self.add_bond([previous, atom], symbol),
            None => Ok(()),
        }
    }

    #[inline]
    fn add_bond(&mut self, [one, other]: [usize; 2], symbol: Option<Symbol>) -> Result<(), String> {
        let atoms = &mut self.molecule.atoms;
        let order = match symbol {
            Some(Symbol::DativeBack) => return self.molecule.add_bond([other, one], Order::Dative),
            Some(Symbol::Of(Order::Aromatic)) => {
                (atoms[one].aromatic, atoms[other].aromatic) = (true, true);
                Order::Aromatic
            }
            Some(Symbol::Of(order)) => order,
            _ if atoms[one].aromatic && atoms[other].aromatic => Order::Aromatic,
            _ => Order::Single,
        };
        self.molecule.add_bond([one, other], order)
    }

    fn ring_bond(&mut self, atom: usize, number: u32) -> Result<(), String> {
        let symbol = self.symbol.take();
        let opening = Opening { atom, symbol };
        let earlier = if let Some(slot) = self.small_rings.get_mut(number as usize) {
            let earlier = slot.take();
            *slot = earlier.is_none().then_some(opening);
            earlier
        } else {
            let rings = self.large_rings.get_or_insert_default();
            rings
                .remove(&number)
                .or_else(|| rings.insert(number, opening))
        };
        let Some(earlier) = earlier else {
            return Ok(());
        };
        // An arrow is read from the atom that it is written at.
        let is_arrow = |symbol| matches!(symbol, Symbol::DativeBack | Symbol::Of(Order::Dative));
        match (earlier.symbol, symbol) {
            (None | Some(Symbol::Slash), Some(_)) => self.add_bond([atom, earlier.atom], symbol),
            (Some(one), Some(other @ Symbol::Of(_))) if one != other && !is_arrow(one) => {
                Err("the two ends of a ring bond disagree".into())
            }
            _ => self.add_bond([earlier.atom, atom], earlier.symbol),
        }
    }

    /// What follows `%`: two digits, or up to five in parentheses.
    fn long_ring_number(&mut self) -> Option<u32> {
        if self.eat(b'(') {
            return self.number(5).filter(|_| self.eat(b')'));
        }
        Some(10 * self.number(1)? + self.number(1)?)
    }

    fn bracket_atom(&mut self) -> Result<Atom, &'static str> {
        self.number(3);
        let rest = &self.text[self.at..];
        let length = 1 + usize::from(rest.get(1).is_some_and(u8::is_ascii_lowercase));
        let element = rest.get(..length).and_then(Element::named);
        let mut atom = Atom::new(element.ok_or("an unknown element in brackets")?);
        atom.aromatic = rest[0].is_ascii_lowercase();
        if atom.aromatic
            && atom
                .element
                .outer_electrons()
                .is_none_or(|electrons| electrons == 1)
        {
            return Err("an element that cannot be aromatic is in lower case");
        }
        self.at += length;

        if self.eat(b'@') && !self.eat(b'@') {
            let classes = [b"TH", b"AL", b"SP", b"TB", b"OH"];
            if classes
                .iter()
                .any(|class| self.text[self.at..].starts_with(*class))
            {
                self.at += 2;
                self.number(2);
            }
        }
        let hydrogens = if self.eat(b'H') {
            self.number(1).unwrap_or(1)
        } else {
            0
        };
        atom.hydrogens = Hydrogens::Exactly(hydrogens as u8);
        for (byte, sign) in [(b'+', 1), (b'-', -1)] {
            if atom.charge == 0 && self.eat(byte) {
                let repeated =
                    |parser: &mut Self| 1 + (0..3).take_while(|_| parser.eat(byte)).count() as u32;
                atom.charge = sign * self.number(2).unwrap_or_else(|| repeated(self)) as i8;
            }
        }
        if self.eat(b':') && self.number(9).is_none() || !self.eat(b']') {
            return Err("a malformed or unclosed bracket atom");
        }
        Ok(atom)
    }

    #[inline]
    fn eat(&mut self, byte: u8) -> bool {
        let found = self.text.get(self.at) == Some(&byte);
        self.at += usize::from(found);
        found
    }

    fn number(&mut self, most_digits: usize) -> Option<u32> {
        let digits = self.text[self.at..]
            .iter()
            .take(most_digits)
            .take_while(|byte| byte.is_ascii_digit());
        self.at += digits.clone().count();
        digits
            .map(|digit| u32::from(digit - b'0'))
            .reduce(|number, digit| 10 * number + digit)
    }

    fn finish(self) -> Result<(), String> {
        let small = self
            .small_rings
            .iter()
            .position(Option::is_some)
            .map(|number| number as u32);
        if let Some(number) = small.or_else(|| self.large_rings?.into_keys().min()) {
            return Err(format!("ring {number} is never closed"));
        }
        match (self.previous, self.symbol, self.branches.is_empty()) {
            (Some(_), None, true) => Ok(()),
            (_, _, false) => Err("a branch is never closed".into()),
            _ => Err("it ends where an atom is expected".into()),
        }
    }
}
