//! A perfect matching in a general graph, by Edmonds' blossom algorithm.

use super::effort::Effort;

pub const NONE: usize = usize::MAX;

/// An atom's state in the search for one augmenting path.
#[derive(Clone, Copy)]
struct Node {
    /// The atom from which an unmatched bond led here.
    parent: usize,
    /// The base of the blossom that has absorbed it, or itself.
    base: usize,
    /// It is at an even distance from the root.
    outer: bool,
    /// The last contraction that passed through it.
    stamp: usize,
}

impl Node {
    fn fresh(atom: usize) -> Self {
        Self {
            parent: NONE,
            base: atom,
            outer: false,
            stamp: 0,
        }
    }
}

#[derive(Default)]
pub struct Matching {
    pub mates: Vec<usize>,
    nodes: Vec<Node>,
    /// The atoms that the search has reached, and the outer ones among them.
    reached: Vec<usize>,
    queue: Vec<usize>,
    stamp: usize,
}

impl Matching {
    /// Matches all of `atoms`, which are below `count`, or says that it cannot be done.
    pub fn complete<I: Iterator<Item = usize>>(
        &mut self,
        count: usize,
        atoms: &[usize],
        neighbours: impl Fn(usize) -> I,
    ) -> Result<bool, String> {
        self.mates.clear();
        self.mates.resize(count, NONE);
        self.nodes.clear();
        for &atom in atoms {
            if self.mates[atom] == NONE
                && let Some(free) = neighbours(atom).find(|&other| self.mates[other] == NONE)
            {
                (self.mates[atom], self.mates[free]) = (free, atom);
            }
        }
        let mut effort = Effort::new();
        for &atom in atoms {
            if self.mates[atom] == NONE && !self.augment(atom, &neighbours, &mut effort)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn augment<I: Iterator<Item = usize>>(
        &mut self,
        root: usize,
        neighbours: &impl Fn(usize) -> I,
        effort: &mut Effort,
    ) -> Result<bool, String> {
        if self.nodes.is_empty() {
            self.nodes.extend((0..self.mates.len()).map(Node::fresh));
        } else {
            for &atom in &self.reached {
                self.nodes[atom] = Node::fresh(atom);
            }
        }
        self.reached.clear();
        self.queue.clear();
        self.reached.push(root);
        self.make_outer(root);
        let mut next = 0;
        while let Some(&atom) = self.queue.get(next) {
            next += 1;
            for other in neighbours(atom) {
                effort.spend(1)?;
                if self.nodes[atom].base == self.nodes[other].base {
                    continue;
                }
                if self.nodes[other].outer {
                    effort.spend(self.reached.len())?;
                    self.contract(atom, other);
                } else if self.nodes[other].parent == NONE {
                    self.nodes[other].parent = atom;
                    self.reached.push(other);
                    let mate = self.mates[other];
                    if mate == NONE {
                        self.flip(other);
                        return Ok(true);
                    }
                    self.reached.push(mate);
                    self.make_outer(mate);
                }
            }
        }
        Ok(false)
    }

    fn make_outer(&mut self, atom: usize) {
        if !std::mem::replace(&mut self.nodes[atom].outer, true) {
            self.queue.push(atom);
        }
    }

    /// Swaps matched and unmatched bonds along the path from a free atom back to the root.
    fn flip(&mut self, mut atom: usize) {
        while atom != NONE {
            let parent = self.nodes[atom].parent;
            self.mates[atom] = parent;
            atom = std::mem::replace(&mut self.mates[parent], atom);
        }
    }

    /// Shrinks the odd cycle that a bond between two outer atoms closes.
    fn contract(&mut self, one: usize, other: usize) {
        let base = self.common_base(one, other);
        self.stamp += 1;
        for (mut atom, mut across) in [(one, other), (other, one)] {
            while self.nodes[atom].base != base {
                let mate = self.mates[atom];
                for absorbed in [self.nodes[atom].base, self.nodes[mate].base] {
                    self.nodes[absorbed].stamp = self.stamp;
                }
                self.nodes[atom].parent = across;
                (atom, across) = (self.nodes[mate].parent, mate);
            }
        }
        for at in 0..self.reached.len() {
            let atom = self.reached[at];
            if self.nodes[self.nodes[atom].base].stamp == self.stamp {
                self.nodes[atom].base = base;
                self.make_outer(atom);
            }
        }
    }

    fn common_base(&mut self, one: usize, other: usize) -> usize {
        self.stamp += 1;
        let mut base = self.nodes[one].base;
        self.nodes[base].stamp = self.stamp;
        while self.mates[base] != NONE {
            base = self.base_above(base);
            self.nodes[base].stamp = self.stamp;
        }
        base = self.nodes[other].base;
        while self.nodes[base].stamp != self.stamp {
            base = self.base_above(base);
        }
        base
    }

    fn base_above(&self, base: usize) -> usize {
        self.nodes[self.nodes[self.mates[base]].parent].base
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn has_perfect_matching(neighbours: &[Vec<usize>], unmatched: u32) -> bool {
        let first = unmatched.trailing_zeros() as usize;
        let rest = unmatched & unmatched.wrapping_sub(1);
        unmatched == 0
            || neighbours[first].iter().any(|&other| {
                rest >> other & 1 == 1 && has_perfect_matching(neighbours, rest ^ 1 << other)
            })
    }

    #[test]
    fn agrees_with_brute_force() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut matching = Matching::default();
        for _ in 0..20_000 {
            let count = 2 * rng.usize(1..9);
            let mut neighbours = vec![Vec::new(); count];
            for _ in 0..rng.usize(count..2 * count + 2) {
                let (one, other) = (rng.usize(..count), rng.usize(..count));
                if one != other && !neighbours[one].contains(&other) {
                    neighbours[one].push(other);
                    neighbours[other].push(one);
                }
            }
            let atoms: Vec<usize> = (0..count).collect();
            let found = matching.complete(count, &atoms, |atom| neighbours[atom].iter().copied());
            let exists = has_perfect_matching(&neighbours, (1 << count) - 1);
            assert_eq!(found, Ok(exists), "{neighbours:?}");
            for (atom, &mate) in matching.mates.iter().enumerate().filter(|_| exists) {
                assert!(matching.mates[mate] == atom && neighbours[atom].contains(&mate));
            }
        }
    }
}
