//! The bounds that are sums of assignments under tree metrics.
//!
//! Each is a [`Recipe`]. Labels get a place in a tree, a graph becomes a list of weighted counts, and
//! the bound is the ℓ1 distance of two such lists: exactly for a pair, and folded into a
//! [`Vector`](crate::Vector) for an index.

mod degrees;
mod features;
mod fitted;
mod label_tree;
mod pairwise;
mod rigid_degrees;

use alloc::boxed::Box;

use embassi_core::{LowerBound, Pair, Scratch, Ticks};

use crate::{Corpus, Embedder, Embedding};

use fitted::Fitted;
pub(crate) use label_tree::{Detail, PairTree};

/// One of the bounds. The numbers are written to saved indexes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Recipe {
    Llb = 1,
    Dlb = 2,
    Clb = 3,
    EdgeLabels = 4,
    LabelledDegrees = 5,
    BranchTree = 6,
}

impl Recipe {
    /// Whether it tells edges apart by the labels at their ends, where costs are [rigid](crate::rigid).
    fn can_be_rigid(self) -> bool {
        matches!(self, Self::LabelledDegrees | Self::BranchTree)
    }

    fn vertex_detail(self) -> Detail {
        match self {
            Self::Dlb => Detail::Ignored,
            _ => Detail::Labelled,
        }
    }

    fn edge_detail(self) -> Detail {
        match self {
            Self::Llb => Detail::Ignored,
            Self::Dlb | Self::Clb => Detail::Counted,
            Self::EdgeLabels | Self::LabelledDegrees | Self::BranchTree => Detail::Labelled,
        }
    }
}

macro_rules! tree_bounds {
    ($($(#[$doc:meta])* $name:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub struct $name;

        impl LowerBound for $name {
            fn lower_bound(&self, pair: &Pair<'_>, scratch: &mut Scratch) -> Ticks {
                pairwise::lower_bound(Recipe::$name, pair, scratch)
            }
        }

        impl Embedding for $name {
            fn fit(&self, corpus: &Corpus<'_>) -> Box<dyn Embedder> {
                Box::new(Fitted::new(Recipe::$name, corpus))
            }

            fn restore(&self, saved: &[u8]) -> Option<Box<dyn Embedder>> {
                Some(Box::new(Fitted::restore(Recipe::$name, saved)?))
            }
        }
    )*};
}

tree_bounds! {
    /// The label lower bound: the cheapest assignment of the vertices by their labels alone.
    ///
    /// Every edit path contains such an assignment, and pays for its edges besides. Relabelling is
    /// priced by the greatest ultrametric below the costs, and insertion and deletion by the
    /// cheapest of them.
    Llb;

    /// The degree lower bound: the cheapest assignment of the vertices by their degrees alone.
    ///
    /// A vertex whose degree changes by `d` has at least `d` edges inserted or deleted, and each
    /// edge is counted at no more than its two ends. In-degrees, out-degrees and self-loops are
    /// assigned apart.
    Dlb;

    /// The combined lower bound: [`Llb`] plus [`Dlb`].
    ///
    /// One counts only vertex operations and the other only edge operations, and the edit path's
    /// own assignment is at least as dear as the best for each.
    Clb;

    /// [`Llb`] plus the same bound on the edge labels.
    ///
    /// Every edit path also assigns edges to edges. It counts the same operations as [`Dlb`], so the
    /// two are never added.
    EdgeLabels;

    /// [`Llb`] plus [`Dlb`] for each edge label and each cluster of them. It is never below
    /// [`EdgeLabels`] and seldom below [`Clb`], and is the best of these bounds for an index.
    ///
    /// Turning the edges at one vertex into those at another costs at least their distance in the
    /// tree of edge labels, which is a weighted sum of differences in degree. Half of that belongs
    /// to this end, and each term is assigned by itself. Where relabelling a vertex never pays, edges
    /// with other labels at their ends are counted apart.
    LabelledDegrees;

    /// [`Llb`] with a leaf below each label for each multiset of incident edge labels.
    ///
    /// Two vertices with different multisets pay at least half of the cheapest edge operation, even
    /// if their labels agree. The leaves take their length from the label's own edge, so no other
    /// distance grows. It sees which labels and edges go together, which [`LabelledDegrees`] does
    /// not.
    BranchTree;
}
