//! The families of cost models.

/// A family of cost models. Each breaks an assumption that some bound could rely on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CostKind {
    /// Every operation costs 1.
    Unit,
    /// For vertices and for edges, one positive cost to insert or delete, and one of at most twice
    /// that to relabel.
    Uniform,
    /// Uniform, but relabelling costs more than deleting and inserting.
    DearRelabel,
    /// Labels, and the absence of one, are points on a line.
    Metric,
    /// Labels are leaves of a hierarchy, with one cost to insert or delete.
    Ultrametric,
    /// Symmetric, but with no triangle inequality.
    NonMetric,
    /// Each direction has its own cost, and so have insertion and deletion.
    Asymmetric,
    /// Keeping a label has a cost too.
    NonZeroDiagonal,
    /// Many operations are free.
    Free,
    /// Decimals of one to nine places.
    FineDecimals,
    /// Integers of up to 2^40 beside small ones.
    HugeIntegers,
    /// Square roots, which are no decimals and must be rounded.
    Irrational,
}

impl CostKind {
    /// Every kind.
    pub const ALL: &[Self] = &[
        Self::Unit,
        Self::Uniform,
        Self::DearRelabel,
        Self::Metric,
        Self::Ultrametric,
        Self::NonMetric,
        Self::Asymmetric,
        Self::NonZeroDiagonal,
        Self::Free,
        Self::FineDecimals,
        Self::HugeIntegers,
        Self::Irrational,
    ];

    /// Whether changing a single cost could leave the family.
    pub(super) fn is_structured(self) -> bool {
        matches!(
            self,
            Self::Unit
                | Self::Uniform
                | Self::DearRelabel
                | Self::Metric
                | Self::Ultrametric
                | Self::NonMetric
        )
    }
}
