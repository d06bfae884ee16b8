//! The lower bound for uniform costs and few edge labels, as in molecules.
//!
//! A branch then fits one integer. Uniform costs obey the triangle inequality, so some optimal
//! assignment pairs off equal branches, and only the few that remain need the solver.

use alloc::vec::Vec;

use embassi_assign::Solver;
use embassi_core::{CodedGraph, Edge, LabelId, Pair, Ticks};

use crate::assignment::Profits;
use crate::labels::PairLabels;

/// The low bytes of a branch count its edges of each label, and the next one counts them all.
const EDGE_LABELS: usize = 5;
const DEGREE_SHIFT: usize = 8 * EDGE_LABELS;
const LABEL_SHIFT: usize = DEGREE_SHIFT + 8;
const VERTEX_LABELS: usize = 1 << (64 - LABEL_SHIFT);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct PackedBranch(u64);

impl PackedBranch {
    fn label(self) -> u64 {
        self.0 >> LABEL_SHIFT
    }

    fn degree(self) -> usize {
        self.0.to_le_bytes()[EDGE_LABELS].into()
    }

    fn common_edges(self, other: Self) -> usize {
        let (ours, theirs) = (self.0.to_le_bytes(), other.0.to_le_bytes());
        (0..EDGE_LABELS)
            .map(|label| usize::from(ours[label].min(theirs[label])))
            .sum()
    }
}

#[derive(Debug, Default)]
pub(super) struct Packed {
    source: Vec<PackedBranch>,
    target: Vec<PackedBranch>,
}

impl Packed {
    /// Returns `None` if the pair, with these vertex and edge labels, does not fit.
    pub fn lower_bound(
        &mut self,
        pair: &Pair<'_>,
        [vertices, edges]: &[PairLabels; 2],
        cutoff: Ticks,
        solver: &mut Solver,
    ) -> Option<Ticks> {
        let Self { source, target } = self;
        let below = |labels: &PairLabels, limit| {
            let fits = |label: &LabelId| label.index() < limit;
            labels.source.last().is_none_or(fits) && labels.target.last().is_none_or(fits)
        };
        let vertex = vertices.uniform(pair.costs().vertex());
        let vertex = vertex.filter(|_| below(vertices, VERTEX_LABELS))?;
        let edge = edges.uniform(pair.costs().edge());
        let edge = edge.filter(|_| below(edges, EDGE_LABELS))?;
        pack(pair.source(), source)?;
        pack(pair.target(), target)?;
        cancel(source, target);

        let deleted =
            |branch: &PackedBranch| 2 * vertex.delete.get() + edge.between(branch.degree(), 0, 0);
        let inserted =
            |branch: &PackedBranch| 2 * vertex.insert.get() + edge.between(0, branch.degree(), 0);
        let at = |row: usize, column: usize| {
            let (from, to) = (source[row], target[column]);
            let mapped = 2 * vertex.relabel.get() * u64::from(from.label() != to.label())
                + edge.between(from.degree(), to.degree(), from.common_edges(to));
            (deleted(&from) + inserted(&to)) as i64 - mapped as i64
        };
        let full = source
            .iter()
            .map(deleted)
            .chain(target.iter().map(inserted))
            .sum::<u64>() as i64;
        let profits = Profits {
            rows: source.len(),
            columns: target.len(),
            greatest: full,
            at,
        };
        Some(super::solve(full, &profits, cutoff, solver))
    }
}

/// Returns `None` for arcs, self-loops, or a graph in which a degree could overflow its byte.
fn pack(graph: &CodedGraph, branches: &mut Vec<PackedBranch>) -> Option<()> {
    if graph.is_directed() || graph.vertex_count() > 256 {
        return None;
    }
    let labels = graph.vertex_labels().iter();
    branches.clear();
    branches.extend(labels.map(|label| PackedBranch((label.index() as u64) << LABEL_SHIFT)));
    for &Edge { from, to, label } in graph.edges() {
        if from == to {
            return None;
        }
        let one = 1 << DEGREE_SHIFT | 1 << (8 * label.index());
        branches[from.index()].0 += one;
        branches[to.index()].0 += one;
    }
    branches.sort_unstable();
    Some(())
}

/// Removes what two sorted multisets have in common.
fn cancel(source: &mut Vec<PackedBranch>, target: &mut Vec<PackedBranch>) {
    let (mut read, mut kept) = ([0; 2], [0; 2]);
    while let (Some(&from), Some(&to)) = (source.get(read[0]), target.get(read[1])) {
        // Writing every time avoids a jump that the processor could not predict.
        (source[kept[0]], target[kept[1]]) = (from, to);
        kept = [
            kept[0] + usize::from(from < to),
            kept[1] + usize::from(to < from),
        ];
        read = [
            read[0] + usize::from(from <= to),
            read[1] + usize::from(to <= from),
        ];
    }
    source.drain(kept[0]..read[0]);
    target.drain(kept[1]..read[1]);
}
