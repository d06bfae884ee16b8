//! Weights by shares.
//!
//! Laying a link on a link pays a share to the cell at each end. Whatever the split, a mapping earns
//! no more at a cell than the best matching of that cell's shares. Equal halves give the Branch
//! bound, and the best split gives the linear relaxation.

use alloc::vec::Vec;
use core::ops::Range;

use embassi_core::Budget;

use crate::buffers::{Excerpt, grow, make_room, runs};
use crate::kernels::{
    Ascend, CloseSlots, Halve, Match, MatchMemory, Matrix, Precision, Shift, Split, Weigh,
    WeighWithLosses, lane,
};
use crate::model::Cell;
use crate::model::skeleton::Link;
use crate::prepared::{Instance, LinkProfits};
use crate::state::State;
use crate::stop::Stopped;

#[derive(Clone, Default)]
pub(crate) struct Shares<P> {
    /// Most pairs are refuted under equal halves, for which the instance's own profits serve.
    /// `None` until shares must move or close.
    written: Option<Written<P>>,
    /// The memory of the last ones.
    spare: Option<Written<P>>,
    matching: MatchMemory<P>,
}

/// Shares that can be moved.
#[derive(Clone, Default)]
pub(super) struct Written<P> {
    /// It has the links that were free when it was written.
    split: Split<P>,
    /// Where it has the shares of both ends of each of those, by the link's position in the target.
    starts: Vec<[u32; 2]>,
    /// Where the instance has their profits, in the order of the split.
    origins: Vec<[u32; 2]>,
    /// What each local matching loses if forced to use each share.
    losses: Vec<P>,
    two_rows: Vec<P>,
}

/// The shares of the links that were free.
#[derive(Clone, Default)]
pub(crate) struct SharesSnapshot<P> {
    is_written: bool,
    profits: Excerpt<P>,
    shares: Excerpt<P>,
}

impl<P: Precision> SharesSnapshot<P> {
    pub fn bytes(&self) -> usize {
        self.profits.bytes() + self.shares.bytes()
    }
}

fn profits<P: Precision>(instance: &Instance<P>) -> LinkProfits<'_, P> {
    instance
        .link_profits()
        .expect("only sparse pairs have shares")
}

impl<P: Precision> Shares<P> {
    /// Returns to equal halves.
    pub(super) fn reset(&mut self) {
        if self.written.is_some() {
            self.spare = self.written.take();
        }
    }

    /// Whether they are still the equal halves of a root.
    pub fn are_untouched(&self) -> bool {
        self.written.is_none()
    }

    /// The vectors that a snapshot may take.
    pub fn vectors(&self, instance: &Instance<P>) -> usize {
        let links = self
            .written
            .as_ref()
            .map_or(0, |written| written.split.links.len());
        3 * links * instance.columns.slots.width()
    }

    /// The shares, ready to be moved, and the memory for their matchings.
    pub(super) fn write(
        &mut self,
        instance: &Instance<P>,
        state: &State<P>,
        budget: &Budget,
    ) -> Result<(&mut Written<P>, &mut MatchMemory<P>), Stopped> {
        if self.written.is_none() {
            self.spare
                .get_or_insert_default()
                .halve(instance, state, budget)?;
            self.written = self.spare.take();
            self.close(instance, state);
        }
        Ok((self.written.get_or_insert_default(), &mut self.matching))
    }

    /// Drops the ways to lay a link that need a fixed column.
    pub fn close(&mut self, instance: &Instance<P>, state: &State<P>) {
        if let Some(written) = self.written.as_mut().filter(|_| state.has_fixed_cells()) {
            instance.run(CloseSlots {
                slots: &instance.columns.slots,
                row_is_free: state.row_is_free(),
                free_columns: state.free_columns(),
                split: &mut written.split,
                memory: &mut written.two_rows,
            });
        }
    }

    pub(super) fn weigh(
        &mut self,
        instance: &Instance<P>,
        state: &State<P>,
        weights: &mut Matrix<P>,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let is_whole = self.are_untouched() && !state.has_fixed_cells();
        let matchings = if is_whole {
            let LinkProfits {
                vectors, starts, ..
            } = profits(instance);
            matchings(
                instance,
                state,
                (vectors, starts),
                weights,
                &mut self.matching,
            )
        } else {
            let (written, memory) = self.write(instance, state, budget)?;
            written.matchings(instance, state, weights, memory).0
        };
        instance.run(Weigh {
            matchings,
            is_whole,
        });
        Ok(())
    }

    /// Moves shares towards the cells that have room for them, given the last elimination's reduced
    /// costs and margin. It writes the weights again, with that elimination's dead cells.
    pub fn ascend(
        &mut self,
        instance: &Instance<P>,
        state: &State<P>,
        weights: &mut Matrix<P>,
        reduced_costs: &Matrix<P>,
        margin: i64,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let (written, memory) = self.write(instance, state, budget)?;
        let (matchings, losses) = written.matchings(instance, state, weights, memory);
        instance.run(WeighWithLosses { matchings, losses });
        let shift = written.shift(instance, state, reduced_costs, budget);
        instance.run(Ascend { shift, margin })
    }

    /// Credits each cell of neighbours with the profit of its link, unless that is eliminated.
    pub(super) fn anchor(&self, instance: &Instance<P>, state: &mut State<P>, cell: Cell) {
        let (slots, whole) = (instance.columns.slots.of_halves(), profits(instance));
        for &half in instance.target().halves(cell.row.into()) {
            if !state.row_is_free()[usize::from(half.neighbour)] {
                continue;
            }
            let row = match &self.written {
                Some(written) => {
                    &written.split.profits[written.starts[half.link()][0] as usize / 2..]
                }
                None => &whole.vectors[whole.starts[half.link()][0] as usize..],
            };
            for &image in instance.source().halves(cell.column.into()) {
                let profit = lane(row, slots[image.id as usize ^ half.end()] as usize);
                state.credit(half.neighbour.into(), image.neighbour.into(), profit);
            }
        }
    }

    pub fn save(
        &self,
        instance: &Instance<P>,
        state: &State<P>,
        snapshot: &mut SharesSnapshot<P>,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        snapshot.is_written = self.written.is_some();
        if let Some(Written { split, .. }) = &self.written {
            let width = instance.columns.slots.width();
            snapshot.profits.take(
                &split.profits,
                free_runs(&split.links, state, width),
                budget,
            )?;
            snapshot.shares.take(
                &split.shares,
                free_runs(&split.links, state, 2 * width),
                budget,
            )?;
        }
        Ok(())
    }

    /// Returns to the shares of an ancestor, whose state is already restored.
    pub fn restore(
        &mut self,
        instance: &Instance<P>,
        state: &State<P>,
        snapshot: &SharesSnapshot<P>,
    ) {
        if !snapshot.is_written {
            return self.reset();
        }
        let Written { split, .. } = self
            .written
            .as_mut()
            .expect("shares stay written below a node that has them");
        let width = instance.columns.slots.width();
        snapshot
            .profits
            .put_back(&mut split.profits, free_runs(&split.links, state, width));
        snapshot
            .shares
            .put_back(&mut split.shares, free_runs(&split.links, state, 2 * width));
    }
}

fn free_runs<P: Precision>(
    links: &[Link],
    state: &State<P>,
    width: usize,
) -> impl Iterator<Item = Range<usize>> {
    runs(links.len(), width, |link| {
        links[link].is_free(state.row_is_free())
    })
}

fn matchings<'a, P: Precision>(
    instance: &'a Instance<P>,
    state: &'a State<P>,
    (shares, starts): (&'a [P], &'a [[u32; 2]]),
    weights: &'a mut Matrix<P>,
    memory: &'a mut MatchMemory<P>,
) -> Match<'a, P> {
    Match {
        stars: state.stars(),
        slots: &instance.columns.slots,
        shares,
        starts: starts.as_flattened(),
        base: state.base(),
        weights,
        memory,
    }
}

impl<P: Precision> Written<P> {
    /// Gives each end of each free link half the profit.
    fn halve(
        &mut self,
        instance: &Instance<P>,
        state: &State<P>,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        let (whole, width, split) = (
            profits(instance),
            instance.columns.slots.width(),
            &mut self.split,
        );
        split.links.clear();
        self.starts.clear();
        self.origins.clear();
        for (link, &origin) in instance.target().links.iter().zip(whole.starts) {
            let start = 2 * split.links.len() * width;
            self.starts.push([start as u32, (start + width) as u32]);
            if link.is_free(state.row_is_free()) {
                split.links.push(*link);
                self.origins.push(origin);
            }
        }
        let vectors = split.links.len() * width;
        make_room(&mut split.profits, vectors, P::ZERO, budget)?;
        make_room(&mut split.shares, 2 * vectors, P::ZERO, budget)?;
        make_room(&mut self.losses, 2 * vectors, P::ZERO, budget)?;
        grow(&mut self.two_rows, 2 * width, P::ZERO);
        instance.run(Halve {
            profits: whole.vectors,
            starts: &self.origins,
            width,
            split,
        });
        Ok(())
    }

    pub fn split(&self) -> &Split<P> {
        &self.split
    }

    /// The local matchings under these shares, and the place for their losses.
    pub fn matchings<'a>(
        &'a mut self,
        instance: &'a Instance<P>,
        state: &'a State<P>,
        weights: &'a mut Matrix<P>,
        memory: &'a mut MatchMemory<P>,
    ) -> (Match<'a, P>, &'a mut [P]) {
        (
            matchings(
                instance,
                state,
                (&self.split.shares, &self.starts),
                weights,
                memory,
            ),
            &mut self.losses,
        )
    }

    /// A move of these shares, by the losses that were last written.
    pub fn shift<'a>(
        &'a mut self,
        instance: &'a Instance<P>,
        state: &'a State<P>,
        reduced_costs: &'a Matrix<P>,
        budget: &'a Budget,
    ) -> Shift<'a, P> {
        Shift {
            slots: &instance.columns.slots,
            row_is_free: state.row_is_free(),
            degrees: &state.stars().degrees,
            reduced_costs,
            losses: &self.losses,
            split: &mut self.split,
            budget,
            memory: &mut self.two_rows,
        }
    }
}
