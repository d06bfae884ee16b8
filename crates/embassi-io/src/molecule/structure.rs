//! Atoms and bonds.

use super::Element;
use crate::error::quote;
use crate::limits::ATOMS;

/// How a notation states an atom's hydrogens that are not atoms themselves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hydrogens {
    /// As many as complete a usual valence, but for some unpaired electrons.
    Implied {
        unpaired: u8,
    },
    Exactly(u8),
    /// As many as bring the valence to this.
    UpTo(u8),
}

#[derive(Clone, Copy, Debug)]
pub struct Atom {
    pub element: Element,
    pub charge: i8,
    pub hydrogens: Hydrogens,
    /// Written as aromatic, which perception may not confirm.
    pub aromatic: bool,
    /// The sum of its bonds' orders.
    pub(super) bonded: i32,
    pub(super) in_ring: bool,
}

impl Atom {
    pub fn new(element: Element) -> Self {
        Self {
            element,
            charge: 0,
            hydrogens: Hydrogens::Implied { unpaired: 0 },
            aromatic: false,
            bonded: 0,
            in_ring: false,
        }
    }

    /// The hydrogens that are settled.
    pub(super) fn hydrogen_count(&self) -> i32 {
        match self.hydrogens {
            Hydrogens::Exactly(count) => count.into(),
            _ => 0,
        }
    }

    pub(super) fn valence(&self) -> i32 {
        self.bonded + self.hydrogen_count()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Single,
    Double,
    Triple,
    Quadruple,
    Aromatic,
    /// The first atom gives both electrons.
    Dative,
}

impl Order {
    /// What the bond adds to the valence of its first and of its second atom.
    fn valences(self) -> [i32; 2] {
        match self {
            Self::Single | Self::Aromatic => [1, 1],
            Self::Double => [2, 2],
            Self::Triple => [3, 3],
            Self::Quadruple => [4, 4],
            Self::Dative => [0, 1],
        }
    }

    pub(super) fn is_multiple(self) -> bool {
        matches!(self, Self::Double | Self::Triple | Self::Quadruple)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Bond {
    pub ends: [usize; 2],
    pub order: Order,
    pub in_ring: bool,
}

/// A bond as seen from one of its atoms.
#[derive(Clone, Copy, Debug, Default)]
pub struct Link {
    pub atom: usize,
    pub bond: usize,
}

#[derive(Debug, Default)]
pub struct Molecule {
    pub atoms: Vec<Atom>,
    pub(super) bonds: Vec<Bond>,
    /// Aromatic bonds that have no Kekulé structure stay as they are. A molfile needs this: it
    /// does not say which nitrogen of a ring bears a hydrogen.
    pub trusts_aromatic_bonds: bool,
    /// Atoms whose text in the file may stand for a group.
    aliases: Vec<(usize, String)>,
    /// Where each atom's links start, and where the last one's end.
    starts: Vec<usize>,
    links: Vec<Link>,
}

impl Molecule {
    pub fn clear(&mut self) {
        self.atoms.clear();
        self.bonds.clear();
        self.aliases.clear();
    }

    /// Notes that the file shows an atom as `text`, unless that is only the atom itself, as `NH2`
    /// is, or a placeholder on a wildcard.
    pub fn add_alias(&mut self, atom: usize, text: &str) {
        let element = self.atoms[atom].element;
        let bare = text
            .trim()
            .trim_matches(|c: char| c == 'H' || !c.is_ascii_alphabetic());
        let is_placeholder = element == Element::ANY
            && (bare.len() <= 1
                || text.starts_with('_')
                || text.ends_with("_e")
                || text.ends_with("_p"));
        if !bare.is_empty() && !is_placeholder && !bare.eq_ignore_ascii_case(&element.label()) {
            self.aliases.push((atom, text.trim().into()));
        }
    }

    /// Notes an atom whose symbol is more often that of a group, as `Ts` is tosyl's and `CN` cyano's.
    #[inline]
    pub fn check_symbol(&mut self, atom: usize, symbol: &[u8]) {
        if matches!(
            symbol,
            b"Ac"
                | b"Am"
                | b"Ar"
                | b"Np"
                | b"Pr"
                | b"Ts"
                | b"CF"
                | b"CN"
                | b"CO"
                | b"CS"
                | b"HO"
                | b"HS"
                | b"NH"
                | b"NO"
                | b"OS"
                | b"PO"
                | b"SC"
        ) {
            self.aliases
                .push((atom, String::from_utf8_lossy(symbol).into()));
        }
    }

    /// A warning, if an atom that has a bond may stand for a group. The molecule must be linked.
    #[inline]
    pub fn doubt(&self) -> Option<String> {
        let (atom, text) = self
            .aliases
            .iter()
            .find(|(atom, _)| !self.links(*atom).is_empty())?;
        let (text, element) = (quote(text), self.atoms[*atom].element.label());
        Some(format!(
            "{text} was taken for one atom, {element}; if it stands for a group, expand it and save the file again"
        ))
    }

    /// Makes the `bond`-th bond dative, if `donor` is one of its atoms.
    pub fn make_dative(&mut self, bond: usize, donor: usize) -> Option<()> {
        let ends = self.bonds.get(bond)?.ends;
        let atom = ends[1 - ends.iter().position(|&end| end == donor)?];
        self.set_order(donor, Link { atom, bond }, Order::Dative);
        Some(())
    }

    /// Removes the bonds at these positions.
    pub fn remove_bonds(&mut self, mut bonds: Vec<usize>) {
        bonds.retain(|&bond| bond < self.bonds.len());
        bonds.sort_unstable();
        bonds.dedup();
        for &bond in &bonds {
            self.count_bond(bond, -1);
        }
        let mut positions = 0..;
        self.bonds.retain(|_| {
            positions
                .next()
                .is_some_and(|at| bonds.binary_search(&at).is_err())
        });
    }

    /// Removes the atoms at these positions, which ascend, with their bonds.
    pub fn remove_atoms(&mut self, atoms: &[usize]) {
        if atoms.is_empty() {
            return;
        }
        let is_kept = |atom: usize| atoms.binary_search(&atom).is_err();
        let moved = |atom: usize| atom - atoms.partition_point(|&removed| removed < atom);
        let loose =
            (0..self.bonds.len()).filter(|&bond| !self.bonds[bond].ends.into_iter().all(is_kept));
        self.remove_bonds(loose.collect());
        for bond in &mut self.bonds {
            bond.ends = bond.ends.map(moved);
        }
        self.aliases.retain(|(atom, _)| is_kept(*atom));
        for (atom, _) in &mut self.aliases {
            *atom = moved(*atom);
        }
        let mut positions = 0..;
        self.atoms.retain(|_| positions.next().is_some_and(is_kept));
    }

    #[inline]
    pub fn add_atom(&mut self, atom: Atom) -> Result<usize, String> {
        if self.atoms.len() == ATOMS {
            return Err(too_many("atoms"));
        }
        self.atoms.push(atom);
        Ok(self.atoms.len() - 1)
    }

    #[inline]
    pub fn add_bond(&mut self, ends: [usize; 2], order: Order) -> Result<(), String> {
        if self.bonds.len() == ATOMS {
            return Err(too_many("bonds"));
        }
        self.bonds.push(Bond {
            ends,
            order,
            in_ring: false,
        });
        self.count_bond(self.bonds.len() - 1, 1);
        Ok(())
    }

    /// Changes a bond's order. A dative bond then points away from `first`.
    #[inline]
    pub(super) fn set_order(&mut self, first: usize, link: Link, order: Order) {
        self.count_bond(link.bond, -1);
        let bond = &mut self.bonds[link.bond];
        bond.order = order;
        if order == Order::Dative {
            bond.ends = [first, link.atom];
        }
        self.count_bond(link.bond, 1);
    }

    #[inline]
    fn count_bond(&mut self, bond: usize, sign: i32) {
        let Bond { ends, order, .. } = self.bonds[bond];
        for (atom, valence) in ends.into_iter().zip(order.valences()) {
            self.atoms[atom].bonded += sign * valence;
        }
    }

    /// Lists the bonds by atom, and refuses loops and parallel bonds.
    pub(super) fn link(&mut self) -> Result<(), String> {
        self.starts.clear();
        self.starts.resize(self.atoms.len() + 1, 0);
        for atom in self.bonds.iter().flat_map(|bond| bond.ends) {
            self.starts[atom] += 1;
        }
        let mut end = 0;
        for start in &mut self.starts {
            end += *start;
            *start = end;
        }
        self.links.resize(end, Link::default());
        for (
            bond,
            &Bond {
                ends: [one, other], ..
            },
        ) in self.bonds.iter().enumerate()
        {
            for (from, atom) in [(one, other), (other, one)] {
                self.starts[from] -= 1;
                self.links[self.starts[from]] = Link { atom, bond };
            }
        }
        for (atom, range) in self.starts.windows(2).enumerate() {
            let links = &mut self.links[range[0]..range[1]];
            links.sort_unstable_by_key(|link| link.atom);
            if let Some(pair) = links.windows(2).find(|pair| pair[0].atom == pair[1].atom) {
                return Err(match (atom + 1, pair[0].atom + 1) {
                    (one, other) if one == other => format!("atom {one} is bonded to itself"),
                    (one, other) => format!("two bonds join atoms {one} and {other}"),
                });
            }
        }
        Ok(())
    }

    #[inline]
    pub(super) fn links(&self, atom: usize) -> &[Link] {
        &self.links[self.starts[atom]..self.starts[atom + 1]]
    }

    /// The first link of an atom whose bond has this order and whose other atom passes the test.
    pub(super) fn find_link(
        &self,
        atom: usize,
        order: Order,
        test: impl Fn(usize) -> bool,
    ) -> Option<Link> {
        let mut links = self.links(atom).iter().copied();
        links.find(|link| self.bonds[link.bond].order == order && test(link.atom))
    }
}

#[cold]
fn too_many(what: &str) -> String {
    format!("past the limit of {ATOMS} {what} in a molecule")
}
