//! The constants that were chosen by measurement, with what each trades. None can change a distance.

/// How much work a node gets.
pub(crate) mod effort {
    use core::ops::Range;

    /// The ascent goes on while this many rounds like the last would refute the node. More saves
    /// nodes, and spends rounds on those that survive.
    pub const PATIENCE: f32 = 3.0;
    /// It also goes on while a round eliminates one cell for every so many that it leaves.
    pub const SHRINKAGE: usize = 6;
    /// The moves of a tabu search, for each row. It runs once for a hard pair.
    pub const TABU_MOVES: usize = 20;
    /// From this many vectors of link profits for each row, an ascent costs many guesses, and so a
    /// guess comes first.
    pub const DEAR_VECTORS_PER_ROW: usize = 12;

    /// A course of smoothing. Soft maxima move shares far, and hard ones end near the best bound.
    pub struct Schedule {
        /// The softness of the smooth maximum halves with each level.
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
    /// 16 times the gradient's stride for each unit of surplus, before dividing by the two degrees.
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
    /// The turns after which a pair is worth a tabu search and its linear program, which take about
    /// as long again.
    pub const SHORT_TRIAL: usize = 4;
    /// Nodes without the program are many times cheaper, so they get this many turns
    pub const LONG_TRIAL: usize = 32;
    /// while the gap is below so many links' profit.
    pub const NARROW_GAP: i64 = 2;
    /// The program is not worth its time at every node if it leaves a gap of so many times what it
    /// gained at the root.
    pub const GAP_PER_GAIN: i64 = 4;
    /// The turn at which a pair has proved hard enough to be worth copying its node for other threads.
    #[cfg(feature = "rayon")]
    pub const SERIAL_TURNS: usize = 3;
    /// Totals are listed if a link's profit has more grains than this. Otherwise rounding to a grain
    /// prunes as much.
    pub const FINE_GRAINS_PER_LINK: i64 = 8;
    /// A cell counts as tight for branching within a link's profit divided by this.
    pub const TIGHT_DIVISOR: i64 = 16;
    /// What the next row along a chain counts as for branching, in free links. Going along a
    /// chain proves the same at each vertex, where a cell elsewhere settles the whole chain.
    pub const CHAIN_REACH: f32 = 0.2;
    /// The chains of a smaller pair are too short for that to pay.
    pub const CHAIN_VERTICES: usize = 40;
    /// A mapping grows over cells whose reduced cost is within a link's profit divided by this.
    pub const GROWTH_DIVISOR: i64 = 4;
}

/// The linear program of a hard pair.
pub(crate) mod program {
    /// The work on the program of one node.
    pub struct Course {
        /// The iterations of a run. Longer runs converge better, and shorter ones eliminate sooner.
        pub iterations: usize,
        /// A run stalls unless this many like it would refute the node.
        pub patience: f32,
        /// The stalls in a row after which the node is branched on.
        pub tries: usize,
    }

    pub const ROOT_COURSE: Course = Course {
        iterations: 80,
        patience: 10.0,
        tries: 2,
    };
    /// Inner nodes start from their parent's values and multipliers.
    pub const INNER_COURSE: Course = Course {
        iterations: 60,
        patience: 1.0,
        tries: 1,
    };
    /// A cell of less merit than this is as good as whole, and the usual branching rule does better.
    pub const LEAST_DOUBT: f32 = 0.05;
    /// In a smaller pair, shares come close enough to the program's bound.
    pub const FEWEST_VERTICES: usize = 32;
    /// With more links for each vertex, the program is large and its bound is weak.
    pub const LINKS_PER_VERTEX: usize = 3;
    /// No cut is added once cuts have this many terms for each way, since each iteration visits all.
    pub const CUT_TERMS_PER_WAY: usize = 2;
    /// The most variables of either kind. An iteration then takes about a millisecond.
    pub const MOST_WAYS: usize = 1 << 18;
    /// How much faster multipliers move than values at first,
    pub const FIRST_BALANCE: f32 = 4.0;
    /// and the range in which that adapts.
    pub const BALANCES: (f32, f32) = (0.25, 64.0);
    /// Less favours the values, on which cuts, rounding and branching depend.
    pub const BALANCE_BIAS: f32 = 0.5;
    /// Rows, columns and cuts have many terms, and so short strides. These lengthen them, at the
    /// expense of the strides of their variables.
    pub const LINE_BOOST: f32 = 2.0;
    pub const CUT_BOOST: f32 = 2.0;
    /// A smaller value counts as zero in rounding and in the search for cuts.
    pub const NEGLIGIBLE: f32 = 1e-3;
    /// A cut must be violated by this much of a link to pay for its terms.
    pub const LEAST_VIOLATION: f32 = 0.1;
    /// Cycles are listed up to the first of these lengths
    pub const CYCLE_LENGTHS: [usize; 6] = [32, 16, 8, 6, 4, 3];
    /// at which a graph has at most so many,
    pub const MOST_CYCLES: usize = 256;
    /// and finding them visits at most so many half-edges.
    pub const CYCLE_WORK: usize = 1 << 16;
}

/// Fine shares against few bits in a lane.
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
    /// The most vertices and half-edges that colouring a pair for its alignment may visit.
    pub const ALIGNMENT_WORK: usize = 1 << 22;
    /// The vertices around each that an alignment looks at. More tell more apart, in quadratic time.
    pub const BALL: usize = 64;
    /// A pair this large is aligned before any search for its distance, and one four times as large
    /// even before a narrow threshold is tried.
    pub const ALIGNED_VERTICES: usize = 128;
    /// Past this, the tables of a tabu search outgrow the cache, and its moves take too long.
    pub const TABU_VERTICES: usize = 512;
    /// Dominance takes memory and time quadratic in the sets of twins.
    pub const TWIN_SETS: usize = 128;
    /// Finding the nested neighbourhoods of a dense graph takes cubic time.
    pub const NESTED_VERTICES: usize = 128;
    /// How many links are sampled to find a typical one.
    pub const SAMPLED_LINKS: usize = 7;
    /// With more classes than this in a graph, a pair is unlikely to have a grain of its own.
    pub const GRAIN_CLASSES: usize = 8;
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
