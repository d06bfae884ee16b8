//! The problem as the solver sees it. Nothing here knows of lanes, bounds or the search.

pub(crate) mod cycles;
pub(crate) mod memo;
pub(crate) mod profits;
pub(crate) mod skeleton;
pub(crate) mod symmetry;
pub(crate) mod totals;

/// A row and a column: a vertex of the target and one of the source, either of which may be a dummy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cell {
    pub row: u16,
    pub column: u16,
}

/// Which of the best mappings a search must find.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Scope {
    /// Any one, so a mapping may be passed over for another that is as good.
    #[default]
    One,
    Every,
}

/// In place of the column of a row that has none.
pub(crate) const UNASSIGNED: u16 = u16::MAX;
