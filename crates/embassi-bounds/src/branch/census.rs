//! Branch between one graph and many, with the work on each kind of branch shared.

use alloc::boxed::Box;
use alloc::vec::Vec;

use embassi_assign::Solver;
use embassi_core::{CodedGraph, CostTable, LabelId, LabelTable, Scratch, Ticks};
use hashbrown::HashMap;

use super::kinds::{Kind, Kinds, Spoke};
use crate::transport::Transport;

/// Many targets, each as a count of its branches by kind.
///
/// It gives the [`Branch`](crate::Branch) bound among the mappings that keep every vertex label,
/// unrounded. That bounds the distance only where relabelling a vertex never pays. Molecules have
/// few kinds of branch, so a pair takes a microsecond or two, whatever its size.
#[derive(Debug, Default)]
pub struct BranchCensus {
    kinds: HashMap<(LabelId, Box<[Spoke]>), u32>,
    targets: Vec<Box<[Count]>>,
}

/// How many vertices of a graph are of one kind. Lists of these are sorted by label.
#[derive(Clone, Copy, Debug)]
struct Count {
    label: LabelId,
    kind: u32,
    vertices: u32,
}

/// The bounds from one source to each target of a [`BranchCensus`].
#[derive(Debug)]
pub struct CensusBounds<'a> {
    census: &'a BranchCensus,
    source: Vec<Count>,
    /// In half ticks, as are the rest.
    deletion: i64,
    insertions: Vec<i64>,
    /// By kind of target and then kind of source.
    profits: Vec<i64>,
}

impl BranchCensus {
    /// Adds a target. Its position is the number of those before it.
    pub fn push(&mut self, target: &CodedGraph) {
        let kinds = Kinds::rigid(target);
        let counts = count(&kinds, |kind| {
            let next = self.kinds.len() as u32;
            let key = (kind.label, kind.spokes.into());
            *self.kinds.entry(key).or_insert(next)
        });
        self.targets.push(counts.into());
    }

    /// Prepares a source, whose `costs` must cover the labels of all targets.
    pub fn bounds(&self, source: &CodedGraph, costs: &CostTable) -> CensusBounds<'_> {
        let (own, solver) = (Kinds::rigid(source), &mut Solver::default());
        let mut positions = 0..;
        let source = count(&own, |_| positions.next().unwrap_or_default());
        let mut insertions = alloc::vec![0; self.kinds.len()];
        let mut profits = alloc::vec![0; self.kinds.len() * source.len()];
        for (&(label, ref spokes), &id) in &self.kinds {
            let to = Kind { label, spokes };
            insertions[id as usize] = price(to, costs, LabelTable::insert);
            for (from, profit) in own.iter().zip(&mut profits[id as usize * source.len()..]) {
                if from.label == to.label {
                    *profit = from.profit(to, costs, None, solver);
                }
            }
        }
        let deletions = own.iter().zip(&source).map(|(kind, count)| {
            price(kind, costs, LabelTable::delete) * i64::from(count.vertices)
        });
        CensusBounds {
            census: self,
            deletion: deletions.sum(),
            source,
            insertions,
            profits,
        }
    }
}

fn count(kinds: &Kinds, mut id: impl FnMut(Kind<'_>) -> u32) -> Vec<Count> {
    let count = |(kind, vertices): (Kind<'_>, _)| Count {
        label: kind.label,
        kind: id(kind),
        vertices,
    };
    kinds.iter().zip(kinds.sizes()).map(count).collect()
}

/// What it costs to delete or insert a branch.
fn price(kind: Kind<'_>, costs: &CostTable, edit: fn(&LabelTable, LabelId) -> Ticks) -> i64 {
    let half = |spoke: &Spoke| spoke.halves() * edit(costs.edge(), spoke.label).get();
    (2 * edit(costs.vertex(), kind.label).get() + kind.spokes.iter().map(half).sum::<u64>()) as i64
}

impl CensusBounds<'_> {
    /// Twice the bound to a target, since the bound itself may fall between two ticks.
    ///
    /// # Panics
    ///
    /// If there is no target at this position.
    pub fn doubled(&self, position: usize, scratch: &mut Scratch) -> Ticks {
        let target = &self.census.targets[position];
        let inserted =
            |count: &Count| self.insertions[count.kind as usize] * i64::from(count.vertices);
        let mut total = self.deletion + target.iter().map(inserted).sum::<i64>();
        scratch.with(|transport: &mut Transport, _| {
            for to in target.chunk_by(|one, other| one.label == other.label) {
                let from =
                    &self.source[self.source.partition_point(|own| own.label < to[0].label)..];
                let from = &from[..from.partition_point(|own| own.label == to[0].label)];
                let profit = |row: usize, column: usize| {
                    self.profits
                        [to[column].kind as usize * self.source.len() + from[row].kind as usize]
                };
                let [rows, columns] =
                    [from, to].map(|side| side.iter().map(|count| count.vertices));
                total -= transport.best(rows, columns, profit);
            }
        });
        Ticks::new(total as u64)
    }
}
