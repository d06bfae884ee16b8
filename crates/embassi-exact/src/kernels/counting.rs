//! Weights from the counts of links that two vertices have in common.

use super::base::weight;
use super::instructions::Kernel;
use super::lanes::{Lanes, Precision};
use super::packed::Matrix;

/// Weighs each free cell by the least of three sums.
///
/// A vertex has a count for each kind of link, and then one more figure. The first sum starts from
/// zero, the second from the column's last figure, and the third from the row's.
pub(crate) struct Count<'a, P> {
    pub rows: &'a [u16],
    /// The figures of one of those rows after another.
    pub row_counts: &'a [i64],
    /// A row for each figure.
    pub column_counts: &'a Matrix<P>,
    /// For each kind, what a link in common adds to each sum.
    pub profits: &'a [[i64; 3]],
    pub base: &'a Matrix<P>,
    pub weights: &'a mut Matrix<P>,
}

impl<P: Precision> Kernel<P> for Count<'_, P> {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes<Packed = P>>(self, zero: V) {
        let kinds = self.profits.len();
        for (&row, counts) in self
            .rows
            .iter()
            .zip(self.row_counts.chunks_exact(kinds + 1))
        {
            for chunk in 0..self.base.width() {
                let columns = zero.load(&self.column_counts[(kinds, chunk)]);
                let mut sums = [zero, columns, zero.splat(counts[kinds])];
                for (kind, profits) in self.profits.iter().enumerate() {
                    let common = zero
                        .load(&self.column_counts[(kind, chunk)])
                        .min(zero.splat(counts[kind]));
                    for (sum, &profit) in sums.iter_mut().zip(profits) {
                        *sum = *sum + common * zero.splat(profit);
                    }
                }
                let (at, least) = ((row.into(), chunk), sums[0].min(sums[1]).min(sums[2]));
                self.weights[at] = weight(zero.load(&self.base[at]), least).store();
            }
        }
    }
}
