//! The ring systems: what stays connected when all bridges are cut.

use super::structure::Link;
use super::{Molecule, Order};

const UNSEEN: usize = usize::MAX;

/// An atom's place in a depth-first forest.
#[derive(Clone, Copy)]
struct Visit {
    /// Its rank in preorder.
    rank: usize,
    /// The lowest rank that its subtree reaches by one closure.
    low: usize,
    /// The way to its parent. A root links to itself by no bond.
    up: Link,
    /// How many of its links have been followed.
    followed: usize,
    /// The first atom of its ring system.
    system: usize,
}

/// A bond outside the forest. Each closes one independent ring.
#[derive(Clone, Copy)]
pub struct Closure {
    pub system: usize,
    pub bond: usize,
    descendant: usize,
    ancestor: usize,
}

#[derive(Default)]
pub struct RingSystems {
    visits: Vec<Visit>,
    preorder: Vec<usize>,
    closures: Vec<Closure>,
}

impl RingSystems {
    /// Finds the systems, and marks the atoms and bonds that are in a ring.
    pub fn find(&mut self, molecule: &mut Molecule) {
        let up = Link {
            atom: UNSEEN,
            bond: UNSEEN,
        };
        let unseen = Visit {
            rank: UNSEEN,
            low: UNSEEN,
            up,
            followed: 0,
            system: UNSEEN,
        };
        self.visits.clear();
        self.visits.resize(molecule.atoms.len(), unseen);
        self.preorder.clear();
        self.closures.clear();
        for root in 0..molecule.atoms.len() {
            if self.visits[root].rank == UNSEEN {
                self.explore(molecule, root);
            }
        }
        for &atom in &self.preorder {
            let Visit { rank, low, up, .. } = self.visits[atom];
            self.visits[atom].system = atom;
            if low < rank {
                self.visits[atom].system = self.visits[up.atom].system;
                molecule.bonds[up.bond].in_ring = true;
                molecule.atoms[atom].in_ring = true;
                molecule.atoms[up.atom].in_ring = true;
            }
        }
        for closure in &mut self.closures {
            closure.system = self.visits[closure.ancestor].system;
            molecule.bonds[closure.bond].in_ring = true;
        }
        self.closures.sort_unstable_by_key(|closure| closure.system);
    }

    fn explore(&mut self, molecule: &Molecule, root: usize) {
        let mut atom = root;
        self.enter(
            root,
            Link {
                atom: root,
                bond: UNSEEN,
            },
        );
        loop {
            let Visit {
                rank,
                low,
                up,
                followed,
                ..
            } = self.visits[atom];
            let Some(&link) = molecule.links(atom).get(followed) else {
                if atom == root {
                    return;
                }
                atom = up.atom;
                self.visits[atom].low = self.visits[atom].low.min(low);
                continue;
            };
            self.visits[atom].followed += 1;
            if link.bond == up.bond || molecule.bonds[link.bond].order == Order::Dative {
                continue;
            }
            let reached = self.visits[link.atom].rank;
            if reached == UNSEEN {
                self.enter(
                    link.atom,
                    Link {
                        atom,
                        bond: link.bond,
                    },
                );
                atom = link.atom;
            } else if reached < rank {
                self.visits[atom].low = low.min(reached);
                self.closures.push(Closure {
                    system: UNSEEN,
                    bond: link.bond,
                    descendant: atom,
                    ancestor: link.atom,
                });
            }
        }
    }

    #[inline]
    fn enter(&mut self, atom: usize, up: Link) {
        let visit = &mut self.visits[atom];
        (visit.rank, visit.low, visit.up) = (self.preorder.len(), self.preorder.len(), up);
        self.preorder.push(atom);
    }

    /// The closures of each system.
    pub fn systems(&self) -> impl Iterator<Item = &[Closure]> {
        self.closures
            .chunk_by(|one, other| one.system == other.system)
    }

    /// The bonds of the ring that a closure makes with the forest.
    pub fn ring(&self, closure: Closure) -> impl Iterator<Item = usize> {
        let first = Link {
            atom: closure.descendant,
            bond: closure.bond,
        };
        let climb =
            move |link: &Link| (link.atom != closure.ancestor).then(|| self.visits[link.atom].up);
        std::iter::successors(Some(first), climb).map(|link| link.bond)
    }
}
