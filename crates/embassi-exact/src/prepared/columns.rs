//! The source, laid out across vector lanes. All of it is reused from one target to the next.
//!
//! A vertex of the source is a *column*, and a vector holds a *chunk* of columns. The links of a
//! column are its *slots*: a row of slots has, for each chunk, one vector for every column's first
//! link, one for every second link, and so on. Columns are sorted by degree so that few are empty.

use alloc::vec::Vec;

use embassi_core::CostTable;
use hashbrown::HashMap;

use super::Source;
use super::lanes::{Lanes, bits_before, set_lane};
use super::mirror::Mirror;
use crate::profits::{Profit, link_profit, vertex_profit};
use crate::skeleton::Class;

/// Cached rows are dropped once they hold more vectors than this.
const MOST_CACHED: usize = 1 << 16;

/// Classes with codes below this are found without a hash.
const FREQUENT: usize = 256;

/// Where the slots of a chunk lie in a row of slots.
#[derive(Clone, Copy, Debug)]
pub(super) struct Chunk {
    pub start: usize,
    /// The largest degree in the chunk.
    pub depth: usize,
}

#[derive(Clone)]
pub(super) struct Columns<V: Lanes> {
    pub source: Source,
    /// Lanes count in this fraction of a profit step, so that profits can be shared out finely.
    pub scale: i64,
    /// The most that one link can earn, in lane units.
    pub most_link: i64,
    pub chunks: Vec<Chunk>,
    /// The chunk of each vector in a row of slots.
    pub chunk_of: Vec<u32>,
    pub degrees: Vec<V>,
    /// 16 divided by each column's degree.
    pub reciprocals: Vec<V>,
    pub mirror: Mirror<V>,
    /// The slot of each half of a link.
    pub slots: Vec<u32>,
    pub vertex_rows: Rows<V>,
    pub link_rows: Rows<V>,
}

impl<V: Lanes> Columns<V> {
    pub fn new() -> Self {
        Self {
            source: Source::default(),
            scale: 0,
            most_link: 0,
            chunks: Vec::new(),
            chunk_of: Vec::new(),
            degrees: Vec::new(),
            reciprocals: Vec::new(),
            mirror: Mirror::new(),
            slots: Vec::new(),
            vertex_rows: Rows::new(),
            link_rows: Rows::new(),
        }
    }

    pub fn load(&mut self, zero: V, source: &mut Source) {
        core::mem::swap(&mut self.source, source);
        let source = &self.source;
        self.scale = source.scale(V::HEAVIEST);
        self.most_link = self
            .scaled(source.profits.most_link)
            .min(V::HEAVIEST.into()) as i64;
        let graph = &source.graph;
        self.chunks.clear();
        self.chunk_of.clear();
        for (chunk, first) in (0..graph.len()).step_by(V::LEN).enumerate() {
            let depth = graph.halves(first).len();
            self.chunks.push(Chunk {
                start: self.chunk_of.len(),
                depth,
            });
            self.chunk_of
                .extend(core::iter::repeat_n(chunk as u32, depth));
        }
        for row in [&mut self.degrees, &mut self.reciprocals] {
            row.clear();
            row.resize(self.chunks.len(), zero);
        }
        self.slots.resize(2 * graph.links.len(), 0);
        for column in 0..graph.len() {
            let halves = graph.halves(column);
            set_lane(&mut self.degrees, column, halves.len() as i64);
            set_lane(&mut self.reciprocals, column, reciprocal(halves.len()));
            for (vector, half) in (self.chunks[column / V::LEN].start..).zip(halves) {
                self.slots[half.id as usize] = (vector * V::LEN + column % V::LEN) as u32;
            }
        }
        self.mirror.load(
            zero,
            self.chunk_of.len(),
            self.slots.chunks(2).map(|ends| [ends[0], ends[1]]),
        );
        self.vertex_rows.clear();
        self.link_rows.clear();
    }

    /// The number of vectors in a row of slots.
    #[inline]
    pub fn slot_width(&self) -> usize {
        self.chunk_of.len()
    }

    /// A profit in lane units.
    #[inline]
    pub fn scaled(&self, profit: Profit) -> i128 {
        i128::from(profit / self.source.profits.step) * i128::from(self.scale)
    }

    pub fn trim_caches(&mut self) {
        for rows in [&mut self.vertex_rows, &mut self.link_rows] {
            if rows.vectors.len() > MOST_CACHED {
                rows.clear();
            }
        }
    }

    /// Where `vertex_rows` has the profits of a target vertex. One too negative to ever pay is dead.
    #[inline(always)]
    pub fn vertex_row(&mut self, zero: V, costs: &CostTable, class: Class) -> usize {
        self.vertex_rows
            .find(class)
            .unwrap_or_else(|| self.add_vertex_row(zero, costs, class))
    }

    #[cold]
    fn add_vertex_row(&mut self, zero: V, costs: &CostTable, class: Class) -> usize {
        let start = self.vertex_rows.add(class, zero, self.chunks.len());
        let mut row = core::mem::take(&mut self.vertex_rows.vectors);
        let classes = &self.source.graph.classes;
        let profit = |own| {
            (self
                .scaled(vertex_profit(costs, own, class))
                .max(V::DEAD.into())) as i64
        };
        // Under uniform costs, all columns with another label and no self-loop earn the same.
        let is_plain = |own: Class| own.is_single() & (own != class.first());
        let plain = classes
            .iter()
            .copied()
            .find(|&own| is_plain(own))
            .filter(|_| costs.vertex().is_uniform());

        if let Some(plain) = plain.map(profit) {
            for (chunk, vector) in row[start..].iter_mut().enumerate() {
                *vector = V::select(
                    zero.mask(bits_before::<V>(classes.len(), chunk)),
                    zero.splat(plain),
                    zero,
                );
            }
        }
        let mut last = (Class::DUMMY, 0);
        for (column, &own) in classes.iter().enumerate() {
            if plain.is_none() || !is_plain(own) {
                if own != last.0 {
                    last = (own, profit(own));
                }
                set_lane(&mut row[start..], column, last.1);
            }
        }
        self.vertex_rows.vectors = row;
        start
    }

    /// Where `link_rows` has the profits of a target link, slot by slot.
    #[inline(always)]
    pub fn link_row(&mut self, zero: V, costs: &CostTable, class: Class) -> usize {
        self.link_rows
            .find(class)
            .unwrap_or_else(|| self.add_link_row(zero, costs, class))
    }

    #[cold]
    fn add_link_row(&mut self, zero: V, costs: &CostTable, class: Class) -> usize {
        let start = self.link_rows.add(class, zero, self.slot_width());
        let mut last = (Class::DUMMY, 0);
        for (own, &slot) in self
            .source
            .graph
            .links
            .iter()
            .flat_map(|link| link.classes)
            .zip(&self.slots)
        {
            if own != last.0 {
                last = (own, self.scaled(link_profit(costs, own, class)) as i64);
            }
            set_lane(&mut self.link_rows.vectors[start..], slot as usize, last.1);
        }
        start
    }
}

/// 16 divided by a degree, and at least 1.
#[inline]
pub(super) fn reciprocal(degree: usize) -> i64 {
    const RECIPROCALS: [u8; 10] = [16, 16, 8, 5, 4, 3, 2, 2, 2, 1];
    RECIPROCALS[degree.min(9)].into()
}

/// Rows of profits, each computed when its class is first met.
#[derive(Clone)]
pub(super) struct Rows<V> {
    pub vectors: Vec<V>,
    /// The starts of the classes with the smallest codes.
    frequent: [u32; FREQUENT],
    others: HashMap<Class, u32>,
}

impl<V: Copy> Rows<V> {
    const ABSENT: u32 = u32::MAX;

    fn new() -> Self {
        Self {
            vectors: Vec::new(),
            frequent: [Self::ABSENT; FREQUENT],
            others: HashMap::new(),
        }
    }

    fn clear(&mut self) {
        self.vectors.clear();
        self.frequent.fill(Self::ABSENT);
        self.others.clear();
    }

    #[inline(always)]
    fn find(&self, class: Class) -> Option<usize> {
        let start = if class.code() < FREQUENT as u64 {
            self.frequent[class.code() as usize]
        } else {
            *self.others.get(&class)?
        };
        (start != Self::ABSENT).then_some(start as usize)
    }

    fn add(&mut self, class: Class, zero: V, width: usize) -> usize {
        let start = self.vectors.len();
        if class.code() < FREQUENT as u64 {
            self.frequent[class.code() as usize] = start as u32;
        } else {
            self.others.insert(class, start as u32);
        }
        self.vectors.resize(start + width, zero);
        start
    }
}
