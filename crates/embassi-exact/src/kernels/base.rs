//! The base of each cell: what it earns for certain, or [`Packed::DEAD`] if it is eliminated.

use super::instructions::Kernel;
use super::lanes::{Lanes, Precision};
use super::packed::{Matrix, Packed};

/// The weight of cells with this `base` whose links earn at most `links`.
#[inline(always)]
pub(super) fn weight<V: Lanes>(base: V, links: V) -> V {
    let dead = base.splat(V::Packed::DEAD);
    V::select(dead.below(base), base + links, dead)
}

/// What each cell earns before any link. Dummies earn nothing.
#[derive(Clone, Copy)]
pub(crate) struct VertexProfits<'a, P> {
    /// Rows of `chunks` vectors, and where that of each real row starts.
    pub vectors: &'a [P],
    pub starts: &'a [u32],
    pub chunks: usize,
}

impl<P: Packed> VertexProfits<'_, P> {
    #[inline(always)]
    fn load<V: Lanes<Packed = P>>(self, zero: V, row: usize, chunk: usize) -> V {
        match self.starts.get(row) {
            Some(&start) if chunk < self.chunks => zero.load(&self.vectors[start as usize + chunk]),
            _ => zero,
        }
    }
}

/// Writes the base of the root. The lanes past the last column are dead.
pub(crate) struct StartBase<'a, P> {
    pub profits: VertexProfits<'a, P>,
    pub size: usize,
    pub free_columns: &'a [P],
    pub base: &'a mut Matrix<P>,
}

impl<P: Precision> Kernel<P> for StartBase<'_, P> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<Packed = P>>(self, zero: V) {
        for (chunk, free) in self.free_columns.iter().enumerate() {
            let exists = zero.load(free).below(zero);
            for row in 0..self.size {
                let profits = self.profits.load(zero, row, chunk);
                self.base[(row, chunk)] = V::select(exists, profits, zero.splat(P::DEAD)).store();
            }
        }
    }
}

/// Kills the cells of these rows whose column is fixed.
pub(crate) struct CloseColumns<'a, P> {
    pub rows: &'a [u16],
    pub free_columns: &'a [P],
    pub base: &'a mut Matrix<P>,
}

impl<P: Precision> Kernel<P> for CloseColumns<'_, P> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<Packed = P>>(self, zero: V) {
        for (chunk, free) in self.free_columns.iter().enumerate() {
            let is_free = zero.load(free).below(zero);
            for &row in self.rows {
                let base = &mut self.base[(row.into(), chunk)];
                *base = V::select(is_free, zero.load(base), zero.splat(P::DEAD)).store();
            }
        }
    }
}

/// Adds profits to the live cells of one row.
pub(crate) struct AddProfits<'a, P> {
    pub profits: &'a [P],
    pub base: &'a mut [P],
}

impl<P: Precision> Kernel<P> for AddProfits<'_, P> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<Packed = P>>(self, zero: V) {
        for (base, profits) in self.base.iter_mut().zip(self.profits) {
            *base = weight(zero.load(base), zero.load(profits)).store();
        }
    }
}

/// Lets a cell with a profit below `least` be assigned for nothing: both its vertices stay unmapped.
pub(crate) struct Floor<'a, P> {
    pub least: i64,
    pub profits: VertexProfits<'a, P>,
    pub rows: &'a [u16],
    pub free_columns: &'a [P],
    pub weights: &'a Matrix<P>,
    pub floored: &'a mut Matrix<P>,
}

impl<P: Precision> Kernel<P> for Floor<'_, P> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<Packed = P>>(self, zero: V) {
        for (chunk, free) in self.free_columns.iter().enumerate() {
            for &row in self.rows {
                let at = (usize::from(row), chunk);
                let surplus = self.profits.load(zero, at.0, chunk) - zero.splat(self.least);
                let loses = (surplus & zero.load(free)).below(zero);
                let weight = zero.load(&self.weights[at]);
                self.floored[at] = V::select(loses, weight.max(zero), weight).store();
            }
        }
    }
}
