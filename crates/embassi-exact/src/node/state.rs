//! What differs between the nodes of a search, and so is saved and restored.

use alloc::vec::Vec;

use super::assignment::Assignment;
use super::lanes::Lanes;

#[derive(Clone)]
pub(super) struct State<V> {
    /// What each pair earns for certain: its own profit and that of its links to fixed pairs.
    /// An eliminated pair has [`Lanes::DEAD`].
    pub base: Vec<V>,
    /// For each link of the target, a row of slots: what laying it there earns, or zero if that is
    /// eliminated. The link's first end goes to the slot's column.
    pub link_profits: Vec<V>,
    /// For each half of a link, a row of slots: that end's share of the profit.
    pub shares: Vec<V>,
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
            assignment: Assignment::new(),
            row_is_free: Vec::new(),
            column_is_free: Vec::new(),
            fixed: 0,
            decisions: 0,
        }
    }

    pub fn copy_from(&mut self, other: &Self) {
        for (to, from) in [
            (&mut self.base, &other.base),
            (&mut self.link_profits, &other.link_profits),
            (&mut self.shares, &other.shares),
        ] {
            to.clear();
            to.extend_from_slice(from);
        }
        self.assignment.copy_from(&other.assignment);
        self.row_is_free.clone_from(&other.row_is_free);
        self.column_is_free.clone_from(&other.column_is_free);
        (self.fixed, self.decisions) = (other.fixed, other.decisions);
    }

    pub fn bytes(&self) -> usize {
        (self.base.len() + self.link_profits.len() + self.shares.len() + 1) * size_of::<V>()
    }
}
