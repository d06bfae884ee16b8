//! Hückel's rule, applied to rings and to groups of fused rings.

use std::ops::Range;

use super::cycles::Cycles;
use super::effort::Effort;
use super::ring_systems::RingSystems;
use super::{Element, Molecule, Order};

/// Larger rings are judged only by themselves.
const LARGEST_FUSED_RING: usize = 24;
const MOST_FUSED_RINGS: usize = 6;

/// The π electrons that an atom gives to a ring.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Donation {
    Exactly(u8),
    /// A wildcard may be like carbon or like oxygen.
    OneOrTwo,
}

#[derive(Default)]
pub struct Aromaticity {
    cycles: Cycles,
    rings: Rings,
    /// Whether the ring system that begins at an atom has an atom that can be aromatic.
    promising: Vec<bool>,
}

/// The smallest rings whose atoms can all be aromatic.
#[derive(Default)]
struct Rings {
    donations: Vec<Option<Donation>>,
    bonds: Vec<usize>,
    ranges: Vec<Range<usize>>,
    /// Pairs of rings that share just one bond, both ways round and sorted.
    fusions: Vec<(usize, usize)>,
    /// The bonds, and the atoms twice over, of the group being judged.
    group_bonds: Vec<usize>,
    group_atoms: Vec<usize>,
    /// The rings by which the groups being enumerated can grow, as a stack of lists.
    frontier: Vec<usize>,
}

impl Aromaticity {
    /// Marks the aromatic bonds of a molecule in Kekulé form.
    pub fn perceive(
        &mut self,
        molecule: &mut Molecule,
        systems: &RingSystems,
    ) -> Result<(), String> {
        let rings = &mut self.rings;
        rings.donations.clear();
        rings
            .donations
            .extend((0..molecule.atoms.len()).map(|atom| donation(molecule, atom)));
        let donates = |bond: usize| {
            molecule.bonds[bond]
                .ends
                .iter()
                .all(|&end| rings.donations[end].is_some())
        };

        // A ring of such atoms holds a closure, so a system with no such closure has none.
        self.promising.clear();
        self.promising.resize(molecule.atoms.len(), false);
        for closures in systems.systems() {
            self.promising[closures[0].system] =
                closures.iter().any(|closure| donates(closure.bond));
        }
        rings.bonds.clear();
        rings.ranges.clear();
        let wild = |&bond: &usize| {
            let is_wild = |&end: &usize| molecule.atoms[end].element == Element::ANY;
            molecule.bonds[bond].ends.iter().all(is_wild)
        };
        self.cycles.find(
            molecule,
            systems,
            |system| self.promising[system],
            |ring| {
                if ring.iter().all(|&bond| donates(bond)) && !ring.iter().all(wild) {
                    rings
                        .ranges
                        .push(rings.bonds.len()..rings.bonds.len() + ring.len());
                    rings.bonds.extend(ring);
                }
            },
        )?;
        rings.judge_all(molecule)
    }
}

impl Rings {
    fn judge_all(&mut self, molecule: &mut Molecule) -> Result<(), String> {
        let mut all_aromatic = true;
        for ring in 0..self.ranges.len() {
            all_aromatic &= self.judge_ring(molecule, ring);
        }
        if all_aromatic || self.ranges.len() == 1 {
            return Ok(());
        }
        let mut effort = Effort::new();
        self.find_fusions(&mut effort)?;
        for ring in 0..self.ranges.len() {
            self.frontier.clear();
            self.grow(molecule, &mut [ring; MOST_FUSED_RINGS], 1, 0, &mut effort)?;
        }
        Ok(())
    }

    fn judge_ring(&self, molecule: &mut Molecule, ring: usize) -> bool {
        let bonds = &self.bonds[self.ranges[ring].clone()];
        let ends = bonds.iter().flat_map(|&bond| molecule.bonds[bond].ends);
        let aromatic = self.obeys_huckel(ends, 2);
        if aromatic {
            for &bond in bonds {
                mark(molecule, bond);
            }
        }
        aromatic
    }

    fn find_fusions(&mut self, effort: &mut Effort) -> Result<(), String> {
        let small = self
            .ranges
            .iter()
            .enumerate()
            .filter(|(_, range)| range.len() <= LARGEST_FUSED_RING);
        let mut memberships: Vec<(usize, usize)> = small
            .flat_map(|(ring, range)| {
                self.bonds[range.clone()]
                    .iter()
                    .map(move |&bond| (bond, ring))
            })
            .collect();
        memberships.sort_unstable();
        let mut sharing = Vec::new();
        for rings in memberships.chunk_by(|one, other| one.0 == other.0) {
            effort.spend(rings.len() * rings.len())?;
            for &(_, one) in rings {
                sharing.extend(
                    rings
                        .iter()
                        .map(|&(_, other)| (one, other))
                        .filter(|pair| pair.0 != pair.1),
                );
            }
        }
        sharing.sort_unstable();
        self.fusions.clear();
        self.fusions.extend(
            sharing
                .chunk_by(PartialEq::eq)
                .filter(|run| run.len() == 1)
                .map(|run| run[0]),
        );
        Ok(())
    }

    /// Judges, once each, the connected groups that extend `group[..size]` and whose lowest ring
    /// is its first. The rings in `frontier[..tried]` are in the group or have been ruled out.
    fn grow(
        &mut self,
        molecule: &mut Molecule,
        group: &mut [usize; MOST_FUSED_RINGS],
        size: usize,
        tried: usize,
        effort: &mut Effort,
    ) -> Result<(), String> {
        let (newest, inherited) = (group[size - 1], self.frontier.len());
        let first = self.fusions.partition_point(|&(ring, _)| ring < newest);
        for &(_, other) in self.fusions[first..]
            .iter()
            .take_while(|(ring, _)| *ring == newest)
        {
            effort.spend(1)?;
            if other > group[0] && !self.frontier.contains(&other) {
                self.frontier.push(other);
            }
        }
        for at in tried..self.frontier.len() {
            effort.spend(size)?;
            group[size] = self.frontier[at];
            self.judge_group(molecule, &group[..=size]);
            if size + 1 < MOST_FUSED_RINGS {
                self.grow(molecule, group, size + 1, at + 1, effort)?;
            }
        }
        self.frontier.truncate(inherited);
        Ok(())
    }

    /// If the rim of a group obeys the rule, the bonds on that rim are aromatic.
    fn judge_group(&mut self, molecule: &mut Molecule, group: &[usize]) {
        let bonds = group
            .iter()
            .flat_map(|&ring| &self.bonds[self.ranges[ring].clone()]);
        if bonds
            .clone()
            .all(|&bond| molecule.bonds[bond].order == Order::Aromatic)
        {
            return;
        }
        self.group_bonds.clear();
        self.group_bonds.extend(bonds);
        self.group_atoms.clear();
        self.group_atoms.extend(
            self.group_bonds
                .iter()
                .flat_map(|&bond| molecule.bonds[bond].ends),
        );
        self.group_atoms.sort_unstable();
        // An atom in three of the rings is inside the rim.
        let rim = self
            .group_atoms
            .chunk_by(PartialEq::eq)
            .filter(|run| run.len() <= 4);
        if self.obeys_huckel(rim.map(|run| run[0]), 1) {
            self.group_bonds.sort_unstable();
            for run in self
                .group_bonds
                .chunk_by(PartialEq::eq)
                .filter(|run| run.len() == 1)
            {
                mark(molecule, run[0]);
            }
        }
    }

    /// Whether atoms, each listed `times` times, give 4n + 2 electrons.
    #[inline]
    fn obeys_huckel(&self, atoms: impl Iterator<Item = usize>, times: usize) -> bool {
        let (mut fixed, mut wildcards) = (0, 0);
        for atom in atoms {
            match self.donations[atom] {
                Some(Donation::Exactly(electrons)) => fixed += usize::from(electrons),
                _ => wildcards += 1,
            }
        }
        match (fixed / times, wildcards / times) {
            (electrons, 0) => electrons % 4 == 2,
            (electrons, 1) => electrons == 0 || electrons >= 4 && electrons % 4 <= 1,
            _ => false,
        }
    }
}

/// A triple bond in an aromatic ring, as in benzyne, stays triple.
#[inline]
fn mark(molecule: &mut Molecule, bond: usize) {
    let order = &mut molecule.bonds[bond].order;
    if matches!(order, Order::Single | Order::Double) {
        *order = Order::Aromatic;
    }
}

/// What an atom gives to a ring, or `None` if it keeps its rings from being aromatic.
#[inline]
fn donation(molecule: &Molecule, at: usize) -> Option<Donation> {
    let atom = &molecule.atoms[at];
    let element = atom.element;
    if !atom.in_ring || !(element.may_be_aromatic() || element == Element::ANY) {
        return None;
    }
    let mut degree = atom.hydrogen_count();
    let mut multiple = None;
    for link in molecule.links(at) {
        let bond = &molecule.bonds[link.bond];
        degree += i32::from(bond.order != Order::Dative || bond.ends[1] == at);
        if bond.order == Order::Aromatic
            || bond.order.is_multiple() && multiple.replace((link, bond)).is_some()
        {
            return None;
        }
    }
    if element == Element::ANY {
        let unsaturated = multiple.is_some_and(|(_, bond)| bond.in_ring);
        return Some(if unsaturated {
            Donation::Exactly(1)
        } else {
            Donation::OneOrTwo
        });
    }

    let unpaired = element.normal_valence(atom.charge)? - atom.valence();
    let tolerates_radical = element == Element::C && atom.charge == 0;
    if degree > 3 || unpaired < 0 || unpaired > 0 && !tolerates_radical {
        return None;
    }
    let neutral_valence = element.normal_valence(0)?;
    let lone = (element.outer_electrons()? - neutral_valence - i32::from(atom.charge)).max(0);
    let mut free = neutral_valence - degree + lone - unpaired;
    if multiple.is_some_and(|(_, bond)| bond.order != Order::Double) {
        free = free.min(1);
    }
    // A double bond out of the ring takes the electron along, if it leads to a greedier atom.
    let outside = multiple
        .filter(|(_, bond)| !bond.in_ring)
        .map(|(link, _)| molecule.atoms[link.atom].element);
    let withdrawn = outside.is_some_and(|other| other.is_more_electronegative_than(element));
    let electrons = match free {
        0 if outside.is_some() => 0,
        0 | 1 if multiple.is_some() => u8::from(!withdrawn),
        1 if atom.charge == 1 => 0,
        2.. if (free - i32::from(withdrawn)) % 2 == 1 => 1,
        2.. => 2,
        _ => return None,
    };
    Some(Donation::Exactly(electrons))
}
