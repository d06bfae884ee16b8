//! The linear program of a node, written out variable by variable.
//!
//! It has a variable between 0 and 1 for each live cell, and for each *way* to lay a link on a link.
//! A row or a column holds at most one cell. The ways that lay one link at one cell form a *group*,
//! and add up to at most that cell. That is the relaxation of the FORI integer program, which
//! shares only approach. It also takes *cuts*, and it shrinks with each elimination.

mod certificate;
mod choice;
mod cuts;
mod pdhg;
mod writing;

use alloc::vec;
use alloc::vec::Vec;

use crate::kernels::Precision;
use crate::model::Cell;
use crate::model::profits::{Profit, Profits};
use crate::state::State;
pub(crate) use certificate::Certifier;
pub(crate) use cuts::Separator;
pub(crate) use pdhg::Pdhg;

/// The units in the most that one cell can earn with its links.
const UNITS: i128 = 1 << 24;
/// The group of a way that needs none. Its multiplier stays zero.
const NO_GROUP: u32 = 0;
/// In place of the position of something that was removed.
const GONE: u32 = u32::MAX;

/// The variable of a cell.
#[derive(Clone, Copy)]
pub(crate) struct Placement {
    pub cell: Cell,
    pub value: f32,
    pub is_fixed: bool,
    profit: i32,
}

/// The variable of a way to lay a link.
#[derive(Clone, Copy)]
pub(crate) struct Way {
    /// The placements of its two ends.
    pub ends: [u32; 2],
    pub value: f32,
    /// The link of the target, and that of the source.
    links: [u32; 2],
    /// At each end in turn, the group of each of those links.
    groups: [u32; 4],
    profit: i32,
}

#[derive(Clone, Copy, Default)]
struct Group {
    placement: u32,
    multiplier: f32,
}

/// A further constraint: these ways add up to at most these placements.
#[derive(Clone)]
struct Cut {
    ways: Vec<u32>,
    placements: Vec<u32>,
    multiplier: f32,
}

/// Values and multipliers are estimates, and only a [`Certifier`] proves anything from them.
/// Profits are in units, rounded up, and multipliers are in the profits of one link.
#[derive(Clone)]
pub(crate) struct Program {
    placements: Vec<Placement>,
    ways: Vec<Way>,
    groups: Vec<Group>,
    cuts: Vec<Cut>,
    /// The multipliers of the rows, and then of the columns.
    lines: Vec<f32>,
    /// How much faster multipliers move than values.
    balance: f32,
    /// What pinned cells lose beyond their placements' profits.
    penalty: Profit,
    profits: Profits,
}

impl Program {
    pub fn placements(&self) -> &[Placement] {
        &self.placements
    }

    pub fn ways(&self) -> &[Way] {
        &self.ways
    }

    pub fn bytes(&self) -> usize {
        let cuts = self
            .cuts
            .iter()
            .map(|cut| size_of_val(&cut.ways[..]) + size_of_val(&cut.placements[..]));
        size_of_val(&self.placements[..])
            + size_of_val(&self.ways[..])
            + size_of_val(&self.groups[..])
            + cuts.sum::<usize>()
    }

    /// The units in the profit of one link.
    fn link_units(&self) -> f32 {
        UNITS as f32 * self.profits.most_link as f32 / self.profits.most_star as f32
    }

    /// Takes in what a descendant of its node has decided and eliminated.
    pub fn follow<P: Precision>(&mut self, state: &State<P>) {
        let placements = retain(&mut self.placements, |placement| {
            placement.is_fixed = !state.row_is_free()[usize::from(placement.cell.row)];
            state.admits(placement.cell)
        });
        let ways = retain(&mut self.ways, |way| {
            way.ends = way.ends.map(|end| placements[end as usize]);
            way.profit > 0 && !way.ends.contains(&GONE)
        });
        for cut in &mut self.cuts {
            renumber(&mut cut.ways, &ways);
            renumber(&mut cut.placements, &placements);
        }
        self.regroup(&placements);
    }

    /// Drops the groups that say nothing: those with no way, and those with one that the other group
    /// at its end holds too.
    fn regroup(&mut self, placements: &[u32]) {
        let mut sizes = vec![0_u32; self.groups.len()];
        for &group in self.ways.iter().flat_map(|way| &way.groups) {
            sizes[group as usize] += 1;
        }
        for way in &mut self.ways {
            for at in 0..4 {
                let [own, other] = [at, at ^ 1].map(|at| way.groups[at] as usize);
                if sizes[own] == 1 && own.min(other) != NO_GROUP as usize {
                    self.groups[other].multiplier += self.groups[own].multiplier;
                    (sizes[own], way.groups[at]) = (0, NO_GROUP);
                }
            }
        }
        sizes[NO_GROUP as usize] = 1;
        let mut sizes = sizes.into_iter();
        let groups = retain(&mut self.groups, |_| sizes.next() > Some(0));
        for group in &mut self.groups[1..] {
            group.placement = placements[group.placement as usize];
        }
        for way in &mut self.ways {
            way.groups = way.groups.map(|group| groups[group as usize]);
        }
    }
}

impl Way {
    /// The next [`Program::follow`] removes it.
    fn kill(&mut self) {
        self.profit = 0;
    }
}

/// Keeps some items, and returns where each has gone.
fn retain<T>(items: &mut Vec<T>, mut keeps: impl FnMut(&mut T) -> bool) -> Vec<u32> {
    let (mut places, mut kept) = (Vec::with_capacity(items.len()), 0);
    items.retain_mut(|item| {
        let is_kept = keeps(item);
        places.push(if is_kept { kept } else { GONE });
        kept += u32::from(is_kept);
        is_kept
    });
    places
}

fn renumber(list: &mut Vec<u32>, places: &[u32]) {
    list.retain_mut(|item| {
        *item = places[*item as usize];
        *item != GONE
    });
}
