//! The smallest rings of a ring system: those that are no sum of shorter ones.
//!
//! Unlike one smallest set of smallest rings, these *relevant cycles* (Vismara, 1997) do not depend
//! on the order of the atoms. Each is two shortest paths from any one of its atoms.

use super::Molecule;
use super::effort::{Effort, too_intricate};
use super::ring_systems::{Closure, RingSystems};
use super::structure::Link;

/// A ring as the set of closures on it, which identifies it in the cycle space.
type Signature = [u64; 4];
const MOST_CLOSURES: usize = 64 * 4;
/// A macrocycle through k para-linked rings has 2^k equally short paths, and they are all alike.
const MOST_PATHS_TO_AN_ATOM: usize = 4;
const NONE: usize = usize::MAX;

/// A shortest path from the current root.
#[derive(Clone, Copy)]
struct Path {
    /// The last atom, and the bond into it.
    end: Link,
    length: usize,
    /// The path without its last bond.
    shorter: usize,
    /// Its first bond. Two paths that share it make no ring.
    first: usize,
    /// The previous path to the same atom, and how many there are up to this one.
    sibling: usize,
    count: usize,
}

/// Two paths, and the bond between their ends.
#[derive(Clone, Copy)]
struct Candidate {
    length: usize,
    paths: [usize; 2],
    bond: usize,
}

#[derive(Default)]
pub struct Cycles {
    /// For each bond, its position among the closures of its system.
    coordinates: Vec<usize>,
    /// For each atom, the last path to it.
    last_path: Vec<usize>,
    /// Former roots. Every ring through one has been seen.
    removed: Vec<bool>,
    roots: Vec<usize>,
    paths: Vec<Path>,
    candidates: Vec<Candidate>,
    /// Independent rings in echelon form, shortest first.
    basis: Vec<Signature>,
    ring: Vec<usize>,
}

impl Cycles {
    /// Calls `found` with the bonds of each smallest ring of the systems that are `wanted`.
    pub fn find(
        &mut self,
        molecule: &Molecule,
        systems: &RingSystems,
        wanted: impl Fn(usize) -> bool,
        mut found: impl FnMut(&[usize]),
    ) -> Result<(), String> {
        self.removed.clear();
        let mut effort = Effort::new();
        for closures in systems
            .systems()
            .filter(|closures| wanted(closures[0].system))
        {
            if let [only] = closures {
                self.ring.clear();
                self.ring.extend(systems.ring(*only));
                found(&self.ring);
                continue;
            }
            self.prepare(molecule, closures)?;
            while let Some(root) = self.roots.pop() {
                self.grow_paths(molecule, root, &mut effort)?;
                self.removed[root] = true;
            }
            self.select(closures.len(), &mut effort, &mut found)?;
        }
        Ok(())
    }

    fn prepare(&mut self, molecule: &Molecule, closures: &[Closure]) -> Result<(), String> {
        if closures.len() > MOST_CLOSURES {
            return Err(too_intricate());
        }
        if self.removed.is_empty() {
            self.removed.resize(molecule.atoms.len(), false);
            self.last_path.clear();
            self.last_path.resize(molecule.atoms.len(), NONE);
            self.coordinates.clear();
            self.coordinates.resize(molecule.bonds.len(), NONE);
        }
        self.paths.clear();
        self.candidates.clear();
        self.roots.clear();
        for (at, closure) in closures.iter().enumerate() {
            self.coordinates[closure.bond] = at;
            // Every ring holds a closure, so one end of each closure makes enough roots.
            self.roots.push(molecule.bonds[closure.bond].ends[0]);
        }
        Ok(())
    }

    /// Searches breadth first from the root, and notes where two paths meet.
    fn grow_paths(
        &mut self,
        molecule: &Molecule,
        root: usize,
        effort: &mut Effort,
    ) -> Result<(), String> {
        if self.removed[root] {
            return Ok(());
        }
        let start = self.paths.len();
        let end = Link {
            atom: root,
            bond: NONE,
        };
        self.paths.push(Path {
            end,
            length: 0,
            shorter: NONE,
            first: NONE,
            sibling: NONE,
            count: 1,
        });
        self.last_path[root] = start;
        let mut at = start;
        while let Some(&path) = self.paths.get(at) {
            let links = molecule.links(path.end.atom);
            effort.spend(links.len())?;
            for &link in links {
                if link.bond != path.end.bond
                    && molecule.bonds[link.bond].in_ring
                    && !self.removed[link.atom]
                {
                    self.follow(at, link);
                }
            }
            at += 1;
        }
        for path in &self.paths[start..] {
            self.last_path[path.end.atom] = NONE;
        }
        Ok(())
    }

    #[inline]
    fn follow(&mut self, at: usize, link: Link) {
        let Path { length, first, .. } = self.paths[at];
        let first = if length == 0 { link.bond } else { first };
        let sibling = self.last_path[link.atom];
        let last = self.paths.get(sibling).copied();
        let mut other = sibling;
        while let Some(path) = self.paths.get(other) {
            // Paths of one length meet from both sides, and count once.
            if path.first != first && (path.length > length || path.length == length && other < at)
            {
                let length = length + 1 + path.length;
                self.candidates.push(Candidate {
                    length,
                    paths: [at, other],
                    bond: link.bond,
                });
            }
            other = path.sibling;
        }
        if last.is_none_or(|last| last.length > length && last.count < MOST_PATHS_TO_AN_ATOM) {
            let count = last.map_or(1, |last| last.count + 1);
            self.last_path[link.atom] = self.paths.len();
            self.paths.push(Path {
                end: link,
                length: length + 1,
                shorter: at,
                first,
                sibling,
                count,
            });
        }
    }

    /// Keeps the candidates that are independent of all shorter ones. That also drops a candidate
    /// whose two paths cross, since it is a sum of shorter rings.
    fn select(
        &mut self,
        rank: usize,
        effort: &mut Effort,
        found: &mut impl FnMut(&[usize]),
    ) -> Result<(), String> {
        self.candidates
            .sort_unstable_by_key(|candidate| candidate.length);
        self.basis.clear();
        for equals in self
            .candidates
            .chunk_by(|one, other| one.length == other.length)
        {
            let shorter = self.basis.len();
            if shorter == rank {
                break;
            }
            for candidate in equals {
                effort.spend(candidate.length + self.basis.len() / 8)?;
                self.ring.clear();
                self.ring.push(candidate.bond);
                for mut at in candidate.paths {
                    while self.paths[at].length > 0 {
                        self.ring.push(self.paths[at].end.bond);
                        at = self.paths[at].shorter;
                    }
                }
                let mut signature = Signature::default();
                let coordinates = self.ring.iter().map(|&bond| self.coordinates[bond]);
                for at in coordinates.filter(|&at| at != NONE) {
                    signature[at / 64] ^= 1 << (at % 64);
                }
                if reduce(&mut signature, &self.basis[..shorter]) {
                    found(&self.ring);
                    if reduce(&mut signature, &self.basis[shorter..]) {
                        self.basis.push(signature);
                    }
                }
            }
        }
        Ok(())
    }
}

/// Gaussian elimination over two elements. Says whether anything is left.
fn reduce(signature: &mut Signature, basis: &[Signature]) -> bool {
    for row in basis {
        let sum: Signature = std::array::from_fn(|word| signature[word] ^ row[word]);
        // The sum is smaller just if it clears the row's leading bit.
        *signature = sum.min(*signature);
    }
    *signature != Signature::default()
}
