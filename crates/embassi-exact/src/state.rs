//! What differs between the nodes of a search, and so is saved and restored.

use alloc::vec::Vec;
use core::ops::Range;

use embassi_core::Budget;

use super::Stopped;
use super::assignment::Assignment;
use super::buffers::append;
use super::columns::Columns;
use super::lanes::Lanes;
use crate::skeleton::Link;

#[derive(Clone)]
pub(super) struct State<V> {
    /// What each pair earns for certain: its own profit and that of its links to fixed pairs.
    /// An eliminated pair has [`Lanes::DEAD`].
    pub base: Vec<V>,
    /// For each shared link, a row of slots: what laying it there earns, or zero if that is
    /// eliminated. The link's first end goes to the slot's column.
    pub link_profits: Vec<V>,
    /// For each half of a link, a row of slots: that end's share of the profit.
    pub shares: Vec<V>,
    /// How many vectors of `link_profits` are in use. `None` until shares are written: until then,
    /// they are the halves of the cached profits.
    pub slots: Option<usize>,
    pub assignment: Assignment<V>,
    pub row_is_free: Vec<bool>,
    pub column_is_free: Vec<bool>,
    /// What the fixed pairs earn.
    pub fixed: i128,
    /// The length of the trail of decisions that leads here.
    pub decisions: usize,
}

impl<V: Lanes> State<V> {
    pub fn new() -> Self {
        Self {
            base: Vec::new(),
            link_profits: Vec::new(),
            shares: Vec::new(),
            slots: None,
            assignment: Assignment::new(),
            row_is_free: Vec::new(),
            column_is_free: Vec::new(),
            fixed: 0,
            decisions: 0,
        }
    }

    /// Saves a state. Only its free rows and links are kept, end to end.
    pub fn pack(
        &mut self,
        state: &Self,
        layout: Layout<'_>,
        budget: &Budget,
    ) -> Result<(), Stopped> {
        self.copy_decisions(state);
        for vectors in [&mut self.base, &mut self.link_profits, &mut self.shares] {
            vectors.clear();
        }
        for row in layout.free_rows(state) {
            append(&mut self.base, &state.base[row], budget)?;
        }
        for slots in layout.free_links(state) {
            append(
                &mut self.shares,
                &state.shares[2 * slots.start..2 * slots.end],
                budget,
            )?;
            append(&mut self.link_profits, &state.link_profits[slots], budget)?;
        }
        Ok(())
    }

    pub fn unpack(&mut self, packed: &Self, layout: Layout<'_>) {
        self.copy_decisions(packed);
        let mut start = 0;
        for row in layout.free_rows(packed) {
            let end = start + row.len();
            self.base[row].copy_from_slice(&packed.base[start..end]);
            start = end;
        }
        start = 0;
        for slots in layout.free_links(packed) {
            let end = start + slots.len();
            self.shares[2 * slots.start..2 * slots.end]
                .copy_from_slice(&packed.shares[2 * start..2 * end]);
            self.link_profits[slots].copy_from_slice(&packed.link_profits[start..end]);
            start = end;
        }
    }

    /// The memory that it holds on to.
    pub fn bytes(&self) -> usize {
        (self.base.capacity() + self.link_profits.capacity() + self.shares.capacity())
            * size_of::<V>()
    }

    fn copy_decisions(&mut self, other: &Self) {
        self.assignment.copy_from(&other.assignment);
        self.row_is_free.clone_from(&other.row_is_free);
        self.column_is_free.clone_from(&other.column_is_free);
        (self.slots, self.fixed, self.decisions) = (other.slots, other.fixed, other.decisions);
    }
}

/// Where a state has the vectors of each row and link.
#[derive(Clone, Copy)]
pub(super) struct Layout<'a> {
    links: &'a [Link],
    width: usize,
    slot_width: usize,
}

impl<'a> Layout<'a> {
    pub fn new<V: Lanes>(links: &'a [Link], width: usize, columns: &Columns<V>) -> Self {
        Self {
            links,
            width,
            slot_width: columns.slot_width(),
        }
    }

    fn free_rows<V>(self, state: &State<V>) -> impl Iterator<Item = Range<usize>> {
        let is_free = &state.row_is_free;
        runs(is_free.len(), self.width, |row| is_free[row])
    }

    fn free_links<V>(self, state: &State<V>) -> impl Iterator<Item = Range<usize>> {
        let links = state.slots.map_or(0, |_| self.links.len());
        runs(links, self.slot_width, move |link| {
            self.links[link].is_free(&state.row_is_free)
        })
    }
}

/// The vectors of each run of wanted items, when an item has `width` vectors.
fn runs(
    items: usize,
    width: usize,
    is_wanted: impl Fn(usize) -> bool,
) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    core::iter::from_fn(move || {
        let start = (end..items).find(|&item| is_wanted(item))?;
        end = (start..items)
            .find(|&item| !is_wanted(item))
            .unwrap_or(items);
        Some(start * width..end * width)
    })
}
