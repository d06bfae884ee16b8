//! The crate's error.

use core::fmt;

/// Why an input was refused.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Error {
    /// An edge weight or a height is negative, infinite or not a number.
    InvalidWeight,
    /// A dissimilarity is negative, infinite or not a number.
    #[non_exhaustive]
    InvalidDissimilarity {
        /// The two items, the lower first.
        items: [usize; 2],
    },
    /// The node belongs to another tree.
    UnknownNode,
    /// A cost is too large in magnitude to solve a matrix of this size in 64 bits.
    CostOverflow,
    /// The tree has 2³² nodes, or the matrix does not fit in memory.
    TooLarge,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InvalidWeight => f.write_str("a weight must be finite and not negative"),
            Self::InvalidDissimilarity { items: [a, b] } => write!(
                f,
                "the dissimilarity of items {a} and {b} must be finite and not negative"
            ),
            Self::UnknownNode => f.write_str("the node is not in this tree"),
            Self::CostOverflow => f.write_str("a cost is too large for a matrix of this size"),
            Self::TooLarge => f.write_str("the input is too large to hold in memory"),
        }
    }
}

impl core::error::Error for Error {}
