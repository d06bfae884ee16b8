//! Aligning a graph with a copy or a near copy, without the matrix of cells.
//!
//! Two vertices have the same colour at some depth if their graphs look alike that far around them.
//! The mapping starts from colours that each graph has once, and grows along the links. Deep colours
//! go first, so the vertices near an edit are mapped last, when their neighbours show where.

use alloc::vec;
use alloc::vec::Vec;

use embassi_core::{Budget, Mapping, Pair, VertexId};

use crate::model::profits::vertex_profit;
use crate::model::skeleton::Skeleton;
use crate::model::symmetry::{Colours, scatter};
use crate::stop::Stopped;
use crate::tuning::size::{ALIGNMENT_WORK, BALL};

/// The colours of the source's vertices, and of the target's.
type Level = [Colours; 2];

pub(crate) fn align(pair: &Pair<'_>, budget: &Budget) -> Result<Mapping, Stopped> {
    let graphs = [pair.source(), pair.target()].map(|graph| {
        let mut skeleton = Skeleton::default();
        skeleton.load(graph);
        skeleton
    });
    let levels = levels(&graphs, budget)?;
    let mut aligner = Aligner {
        graphs: &graphs,
        mapping: pair.pinned_mapping(),
        fresh: Vec::new(),
        is_hopeless: Vec::new(),
        budget,
    };
    for is_bold in [false, true] {
        for level in levels.iter().rev() {
            aligner.extend(level, is_bold)?;
        }
    }
    let pays = |own: usize, other: usize| {
        vertex_profit(pair.costs(), graphs[0].class(own), graphs[1].class(other)) >= 0
    };
    aligner.wake();
    aligner.grow(pays)?;
    let vacant: Vec<_> = aligner.unmapped(1).collect();
    for (own, other) in aligner.unmapped(0).zip(vacant).collect::<Vec<_>>() {
        if pays(own, other) {
            aligner.map(own, other);
        }
    }
    Ok(aligner.mapping)
}

/// Colours at ever greater depths, until they split no further or the work runs out.
fn levels(graphs: &[Skeleton; 2], budget: &Budget) -> Result<Vec<Level>, Stopped> {
    let pass: usize = graphs
        .iter()
        .map(|graph| graph.len() + 2 * graph.links.len())
        .sum();
    let mut passes = ALIGNMENT_WORK / pass.max(1);
    let mut level = Level::default();
    level
        .iter_mut()
        .zip(graphs)
        .for_each(|(colours, graph)| colours.start(graph));
    let (mut levels, mut depth, mut has_balls) = (vec![level.clone()], 0, false);
    let mut distinct = [0; 2];
    while passes > 0 {
        let more = (1 + depth / 3).min(passes);
        (depth, passes) = (depth + more, passes - more);
        for (colours, graph) in level.iter_mut().zip(graphs) {
            Stopped::check(budget)?;
            (0..more).for_each(|_| colours.mix(graph));
        }
        levels.push(level.clone());
        let last = core::mem::replace(&mut distinct, level.each_mut().map(Colours::distinct));
        if distinct == last {
            // Refinement cannot split a regular graph, but the short cycles near a vertex can.
            let is_coarse = 2 * distinct[0] < graphs[0].len() && passes > BALL;
            if !is_coarse || core::mem::replace(&mut has_balls, true) {
                break;
            }
            for (colours, graph) in level.iter_mut().zip(graphs) {
                colours.tint(|vertex| ball(graph, vertex));
            }
            depth = 0;
        }
    }
    Ok(levels)
}

/// A hash of how many vertices lie at each distance, as far as a small ball reaches.
fn ball(graph: &Skeleton, centre: usize) -> u64 {
    let (mut reached, mut inner, mut hash) = (vec![centre as u16], 0, 0);
    loop {
        let outer = reached.len();
        let halves = |&vertex: &u16| graph.halves(vertex.into());
        let rim: usize = reached[inner..].iter().map(|own| halves(own).len()).sum();
        if rim == 0 || outer + rim > BALL {
            return hash;
        }
        for next in inner..outer {
            for half in halves(&reached[next]) {
                if !reached.contains(&half.neighbour) {
                    reached.push(half.neighbour);
                }
            }
        }
        (inner, hash) = (outer, scatter(hash ^ reached.len() as u64));
    }
}

struct Aligner<'a> {
    graphs: &'a [Skeleton; 2],
    mapping: Mapping,
    /// The mapped vertices of the source whose neighbours have yet to be tried.
    fresh: Vec<usize>,
    /// The vertices that have many mapped neighbours, and that nothing fits at this level. In a
    /// dense graph, trying them again from each neighbour would take cubic time.
    is_hopeless: Vec<bool>,
    budget: &'a Budget,
}

impl Aligner<'_> {
    fn partner(&self, side: usize, vertex: usize) -> Option<usize> {
        let find = [Mapping::image, Mapping::preimage][side];
        find(&self.mapping, VertexId::new(vertex)).map(VertexId::index)
    }

    fn unmapped(&self, side: usize) -> impl Iterator<Item = usize> {
        (0..self.graphs[side].len()).filter(move |&vertex| self.partner(side, vertex).is_none())
    }

    fn map(&mut self, own: usize, other: usize) {
        self.mapping.map(VertexId::new(own), VertexId::new(other));
        self.fresh.push(own);
    }

    fn wake(&mut self) {
        self.is_hopeless = vec![false; self.graphs[0].len()];
        self.fresh = self
            .mapping
            .pairs()
            .map(|pair| pair.source.index())
            .collect();
    }

    /// Maps what the colours of one level allow. Unless it `is_bold`, it starts a new part only from
    /// a colour that is left once in each graph.
    fn extend(&mut self, level: &Level, is_bold: bool) -> Result<(), Stopped> {
        if self.unmapped(0).next().is_none() {
            return Ok(());
        }
        let fits = |own: usize, other: usize| level[0].of(own) == level[1].of(other);
        self.wake();
        self.grow(fits)?;
        let coloured = |side| {
            self.unmapped(side)
                .map(move |own| (level[side].of(own), side, own))
        };
        let mut left: Vec<_> = coloured(0).chain(coloured(1)).collect();
        left.sort_unstable();
        let mut sets: Vec<_> = left.chunk_by(|one, other| one.0 == other.0).collect();
        sets.sort_by_key(|set| set.len());
        let is_even = |set: &&[_]| 2 * set.partition_point(|&(_, side, _)| side == 0) == set.len();
        // Between exact copies, vertices of one colour are most likely symmetric.
        let is_bold = is_bold || sets.iter().all(is_even) && left.len() == 2 * self.graphs[0].len();
        for set in sets.into_iter().take_while(|set| is_bold || set.len() <= 2) {
            let (ours, theirs) = set.split_at(set.partition_point(|&(_, side, _)| side == 0));
            let mut theirs = theirs.iter().map(|&(.., other)| other);
            for &(.., own) in ours {
                if self.partner(0, own).is_none()
                    && let Some(other) = theirs.find(|&other| self.partner(1, other).is_none())
                {
                    self.map(own, other);
                    self.grow(fits)?;
                }
            }
        }
        Ok(())
    }

    /// Maps neighbours to neighbours that fit. A vertex with a choice waits until none is without.
    fn grow(&mut self, fits: impl Fn(usize, usize) -> bool) -> Result<(), Stopped> {
        let mut waiting = Vec::new();
        loop {
            while let Some(vertex) = self.fresh.pop() {
                for half in self.graphs[0].halves(vertex) {
                    let own = usize::from(half.neighbour);
                    match self.best_image(own, &fits)? {
                        Some((other, true)) => self.map(own, other),
                        Some((_, false)) => waiting.push(own),
                        None => {}
                    }
                }
            }
            let Some(own) = waiting.pop() else {
                return Ok(());
            };
            if let Some((other, _)) = self.best_image(own, &fits)? {
                self.map(own, other);
            }
        }
    }

    /// The vacant vertex on which an unmapped one keeps the most links, and whether it is the only one.
    fn best_image(
        &mut self,
        own: usize,
        fits: impl Fn(usize, usize) -> bool,
    ) -> Result<Option<(usize, bool)>, Stopped> {
        if self.partner(0, own).is_some() || self.is_hopeless[own] {
            return Ok(None);
        }
        let [source, target] = self.graphs;
        let (mut votes, mut anchors) = (Vec::new(), 0);
        for &half in source.halves(own) {
            let Some(anchor) = self.partner(0, half.neighbour.into()) else {
                continue;
            };
            let class = source.links[half.link()].classes[1 - half.end()];
            for &image in target.halves(anchor) {
                let other = usize::from(image.neighbour);
                if self.partner(1, other).is_none() && fits(own, other) {
                    votes.push((other, 1 + usize::from(target.half_class(image) == class)));
                }
            }
            anchors += 1;
            if target.halves(anchor).len() > BALL {
                Stopped::check(self.budget)?;
            }
            if votes.len().max(anchors) > BALL {
                self.is_hopeless[own] = votes.is_empty();
                break;
            }
        }
        votes.sort_unstable();
        let (mut most, mut best) = (0, None);
        for same in votes.chunk_by(|one, other| one.0 == other.0) {
            let sum = same.iter().map(|vote| vote.1).sum();
            if sum >= most {
                (most, best) = (sum, Some((same[0].0, sum > most)));
            }
        }
        Ok(best)
    }
}
