//! Graphs that the benchmark makes itself.

use std::collections::BTreeSet;
use std::fmt::Write;

use anyhow::Result;
use fastrand::Rng;

#[derive(Clone)]
pub struct Graph {
    labels: Vec<u8>,
    pub edges: BTreeSet<(usize, usize)>,
}

impl Graph {
    /// Asks of each two vertices, the lower first, whether they are adjacent.
    pub fn new(order: usize, mut adjacent: impl FnMut(usize, usize) -> bool) -> Self {
        let pairs = (0..order).flat_map(|v| (0..v).map(move |u| (u, v)));
        Self {
            labels: vec![0; order],
            edges: pairs.filter(|&(u, v)| adjacent(u, v)).collect(),
        }
    }

    /// Makes one edit of unit cost.
    pub fn edit(&mut self, rng: &mut Rng) {
        let v = rng.usize(1..self.labels.len());
        let pair = (rng.usize(..v), v);
        match rng.u8(..6) {
            0 => self.labels[v] += 1,
            1 => self.labels.push(0),
            2 | 3 if !self.edges.is_empty() => {
                let edge = self
                    .edges
                    .iter()
                    .nth(rng.usize(..self.edges.len()))
                    .copied();
                self.edges.retain(|&other| Some(other) != edge);
            }
            _ if self.edges.insert(pair) => {}
            _ => _ = self.edges.remove(&pair),
        }
    }

    pub fn write_shuffled(&self, title: &str, rng: &mut Rng, out: &mut String) -> Result<()> {
        let mut order: Vec<_> = (0..self.labels.len()).collect();
        rng.shuffle(&mut order);
        let mut place = vec![0; order.len()];
        writeln!(out, "t # {title}")?;
        for (new, &old) in order.iter().enumerate() {
            place[old] = new;
            writeln!(out, "v {new} {}", self.labels[old])?;
        }
        // Sorted by their new ends, the edges do not give the shuffle away.
        let edges: BTreeSet<_> = self
            .edges
            .iter()
            .map(|&(u, v)| (place[u].min(place[v]), place[u].max(place[v])))
            .collect();
        for (u, v) in edges {
            writeln!(out, "e {u} {v} 0")?;
        }
        Ok(())
    }
}
