//! Every constant that was chosen by measurement, with what it trades. None can change a distance.

/// How much work a node gets.
pub(crate) mod effort {
    use core::ops::Range;

    /// The ascent goes on while this many rounds like the last would refute the node. More saves
    /// nodes, and spends rounds on those that survive.
    pub const PATIENCE: f32 = 3.0;
    /// It also goes on while a round eliminates one cell for every so many that it leaves.
    pub const SHRINKAGE: usize = 6;
    /// From this many vectors of link profits for each row, an ascent costs many guesses, and so a
    /// guess comes first.
    pub const DEAR_VECTORS_PER_ROW: usize = 12;

    /// A course of smoothing. Wide maxima move shares far, and narrow ones end near the best bound.
    pub struct Schedule {
        /// The width of the smooth maximum halves with each level.
        pub levels: Range<u32>,
        /// The rounds at each level.
        pub rounds: usize,
    }

    /// For the inner nodes of a hard pair, which start from their parent's shares.
    pub const INNER: Schedule = Schedule {
        levels: 3..4,
        rounds: 8,
    };
    /// For the root of a hard pair.
    pub const ROOT: Schedule = Schedule {
        levels: 1..4,
        rounds: 8,
    };
    /// Until it has all but converged, where the bound itself is wanted.
    pub const THOROUGH: Schedule = Schedule {
        levels: 1..8,
        rounds: 40,
    };
    /// 16 times the gradient step for each unit of surplus, before dividing by the two degrees.
    /// More converges sooner, until it oscillates.
    pub const GRADIENT_RATE: usize = 36;
}

/// The order of the search.
pub(crate) mod search {
    /// A threshold within so many links' profit of the known lower bound eliminates enough by
    /// itself. Past that, deepening pays for its repeated work.
    pub const NARROW_RANGE: i64 = 5;
    /// The dead ends after which a pair is worth smoothing.
    pub const QUICK_DEAD_ENDS: usize = 8;
    /// The length of a dive. Going back to the frontier loses the shares that the dive has tuned,
    /// and staying away may waste time under a poor bound.
    pub const DEAD_ENDS_PER_TURN: usize = 16;
    /// The turn at which a pair has proved hard enough to be worth copying its node for other threads.
    #[cfg(feature = "rayon")]
    pub const SERIAL_TURNS: usize = 3;
    /// Totals are listed if a link's profit has more steps than this. Otherwise rounding to a step
    /// prunes as much.
    pub const FINE_STEPS_PER_LINK: i64 = 8;
    /// A cell counts as tight for branching within a link's profit divided by this.
    pub const TIGHT_DIVISOR: i64 = 16;
    /// A mapping grows over cells whose reduced cost is within a link's profit divided by this.
    pub const GROWTH_DIVISOR: i64 = 4;
}

/// Precision against the width of lanes.
pub(crate) mod scale {
    /// Shares gain nothing from a finer scale than this.
    pub const FINEST: i64 = 1 << 12;
    /// The fewest parts that the profit of a link should split into. More needs wider, slower lanes.
    pub const COARSEST_SHARES: i64 = 96;
}

/// The sizes at which one method gives way to another.
pub(crate) mod size {
    /// The most vectors of link profits for each vector of the matrix. Denser pairs do better by
    /// counting, if they have few edge labels.
    pub const SHARES_PER_WEIGHT: usize = 16;
    /// With more edge labels than this, labels are not counted apart. Each is a pass over the matrix.
    pub const COUNTED_LABELS: usize = 16;
    /// How many classes of link keep their row of profits while a cell of a dense pair is fixed.
    pub const REMEMBERED_CLASSES: usize = 16;
    /// Classes with codes below this are found without a hash. The table is cleared for each source.
    pub const FREQUENT_CLASSES: usize = 256;
    /// The look-ups of links that even a small source is prepared for, since its targets add up.
    pub const FEWEST_LOOKUPS: usize = 256;
    /// Past this many vectors in a row of slots, permuting whole vectors is slower than its rivals.
    pub const WIDEST_PERMUTATION: usize = 32;
    /// The most links that finding one orbit may visit beyond its twins. A missed image costs a branch.
    pub const ORBIT_WORK: usize = 1 << 19;
    /// Past so many pairs of classes, totals lie too close together to be worth listing.
    pub const TOTALS_CLASS_PAIRS: usize = 256;
    /// Likewise past so many sums,
    pub const TOTALS_SUMS: usize = 4096;
    /// or so many edges.
    pub const TOTALS_EDGES: usize = 1 << 14;
}

/// Memory against repeated work.
pub(crate) mod memory {
    /// The default for the open nodes. At the cap the search goes on depth-first.
    pub const FRONTIER_BYTES: usize = 64 << 20;
    /// For the snapshots of a dive. Below them, a node is rebuilt from the deepest one.
    pub const SNAPSHOT_BYTES: usize = 64 << 20;
    /// The most of that which is kept from one source to the next.
    pub const KEPT_BYTES: usize = 16 << 20;
    /// For the nodes of other threads. It also bounds the time that copying them takes.
    #[cfg(feature = "rayon")]
    pub const COPIED_BYTES: usize = 64 << 20;
    /// The most vectors of link profits. Shares, losses and momenta take five times as many again.
    pub const LINK_VECTORS: usize = 1 << 18;
    /// Cached rows of profits are dropped once they hold more vectors than this.
    pub const CACHED_VECTORS: usize = 1 << 16;
}

/// How often the clock is read: punctuality against the cost of reading it.
pub(crate) mod clock {
    /// From this many vectors in a row of the matrix, it is read for each augmenting path.
    pub const ASSIGNMENT_WIDTH: usize = 8;
    /// From this many vectors in a row of slots, it is read for each link whose shares move.
    pub const SHARES_WIDTH: usize = 32;
    /// The vectors of fresh memory that are written between two readings.
    pub const STRETCH: usize = 1 << 14;
}
