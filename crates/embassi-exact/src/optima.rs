//! Every optimal mapping of a pair.

use alloc::boxed::Box;
use core::fmt::{self, Debug};

use embassi_core::{Budget, Error, Goal, Mapping, Pair};

use crate::AStar;
use crate::kernels::{Instructions, Medium, Narrow, Precision, Wide};
use crate::model::Scope;
use crate::node::Node;
use crate::prepared::Source;
use crate::search::{Request, Search, Stack};
use crate::stop::Stopped;
use crate::workspace::LaneBits;

/// The search for the mappings that cost as little as an optimal one. It holds a place in the
/// search tree, so its memory does not grow with their number.
#[doc(hidden)]
pub struct Optima {
    cursor: Box<dyn Advance>,
    given: Mapping,
}

impl Optima {
    /// Prepares to find the mappings other than `optimum`, which must be optimal.
    ///
    /// # Errors
    ///
    /// A graph has more than [`AStar::MAX_VERTICES`] vertices.
    pub fn besides(pair: &Pair<'_>, optimum: Mapping) -> Result<Self, Error> {
        AStar::check_size(pair)?;
        let goal = Goal::distance_within(pair.cost(&optimum));
        let mut source = Source::default();
        source.load(pair);
        let cursor = match LaneBits::of(&source) {
            LaneBits::Narrow => Cursor::<Narrow>::boxed(source, goal),
            LaneBits::Medium => Cursor::<Medium>::boxed(source, goal),
            LaneBits::Wide => Cursor::<Wide>::boxed(source, goal),
        };
        Ok(Self {
            cursor,
            given: optimum,
        })
    }

    /// The next mapping of the same pair, or `None` after the last.
    ///
    /// # Errors
    ///
    /// The budget ran out. The search cannot go on after that.
    pub fn next(&mut self, pair: &Pair<'_>, budget: &Budget) -> Result<Option<Mapping>, Stopped> {
        loop {
            let found = self.cursor.advance(pair, &self.given, budget)?;
            if found.as_ref() != Some(&self.given) {
                return Ok(found);
            }
        }
    }
}

impl Debug for Optima {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Optima").finish_non_exhaustive()
    }
}

/// A [`Cursor`] of any precision.
trait Advance: Send {
    fn advance(
        &mut self,
        pair: &Pair<'_>,
        optimum: &Mapping,
        budget: &Budget,
    ) -> Result<Option<Mapping>, Stopped>;
}

struct Cursor<P> {
    node: Node<P>,
    stack: Stack,
    goal: Goal,
    has_begun: bool,
}

impl<P: Precision> Cursor<P> {
    fn boxed(mut source: Source, goal: Goal) -> Box<dyn Advance> {
        let mut node = Node::<P>::new(Scope::Every);
        node.swap_source(&mut source, Instructions::default());
        Box::new(Self {
            node,
            stack: Stack::default(),
            goal,
            has_begun: false,
        })
    }
}

impl<P: Precision> Advance for Cursor<P> {
    fn advance(
        &mut self,
        pair: &Pair<'_>,
        optimum: &Mapping,
        budget: &Budget,
    ) -> Result<Option<Mapping>, Stopped> {
        let request = Request {
            pair: *pair,
            goal: self.goal,
            budget,
        };
        let mut search = Search::new(request, &mut self.node, &mut self.stack);
        if core::mem::replace(&mut self.has_begun, true) {
            search.next_optimum()
        } else {
            search.first_optimum(optimum)
        }
    }
}
