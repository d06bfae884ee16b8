//! The solver's part of the scratch memory. It picks the narrowest lanes that the costs allow.

use alloc::boxed::Box;

use embassi_core::{Bracket, Scratch};

use crate::kernels::{Instructions, Medium, Narrow, Packed, Precision, Wide};
use crate::node::Node;
use crate::prepared::Source;
use crate::search::{Purpose, Request, Search, Stack};

#[derive(Clone, Copy, Default)]
pub(crate) enum LaneBits {
    #[default]
    Narrow,
    Medium,
    Wide,
}

impl LaneBits {
    pub fn of(source: &Source) -> Self {
        if source.fits(Narrow::HEAVIEST) {
            Self::Narrow
        } else if source.fits(Medium::HEAVIEST) {
            Self::Medium
        } else {
            Self::Wide
        }
    }
}

#[derive(Default)]
struct Workspace {
    /// A node for each precision, made when first needed.
    narrow: Option<Box<Node<Narrow>>>,
    medium: Option<Box<Node<Medium>>>,
    wide: Option<Box<Node<Wide>>>,
    /// The precision whose node has the current source, and the serial of that source and its costs.
    current: LaneBits,
    serial: Option<usize>,
    /// The memory for the next source.
    spare: Source,
    stack: Stack,
    instructions: Instructions,
}

impl Workspace {
    fn answer(&mut self, request: Request<'_>, purpose: Purpose) -> Bracket {
        fn ready<'a, P: Precision>(
            node: &'a mut Option<Box<Node<P>>>,
            new: Option<(&mut Source, Instructions)>,
        ) -> &'a mut Node<P> {
            let node = node.get_or_insert_default();
            if let Some((source, instructions)) = new {
                node.swap_source(source, instructions);
            }
            node
        }

        let serial = request.pair.costs().serial();
        let new = (self.serial.replace(serial) != Some(serial)).then(|| {
            self.spare.load(&request.pair);
            self.current = LaneBits::of(&self.spare);
            (&mut self.spare, self.instructions)
        });
        let stack = &mut self.stack;
        match self.current {
            LaneBits::Narrow => {
                Search::new(request, ready(&mut self.narrow, new), stack).run(purpose)
            }
            LaneBits::Medium => {
                Search::new(request, ready(&mut self.medium, new), stack).run(purpose)
            }
            LaneBits::Wide => Search::new(request, ready(&mut self.wide, new), stack).run(purpose),
        }
    }
}

/// Runs a search in the memory that the last one left.
#[inline]
pub(crate) fn answer(request: Request<'_>, purpose: Purpose, scratch: &mut Scratch) -> Bracket {
    scratch.with(|workspace: &mut Workspace, _| workspace.answer(request, purpose))
}

#[cfg(test)]
mod tests {
    use embassi_core::{Goal, Limits};
    use embassi_testkit::{Cases, PairCase};

    use super::*;

    #[test]
    fn every_instruction_set_finds_the_same_mapping() {
        for case in Cases::new()
            .with_max_vertices(12)
            .with_count(300)
            .generate::<PairCase>()
        {
            let solve = |instructions| {
                // On one thread, since a race could find another mapping.
                let (problem, budget) =
                    (case.problem(), &Limits::none().with_parallel(false).start());
                let request = Request {
                    pair: problem.pair(),
                    goal: Goal::distance(),
                    budget,
                };
                let mut workspace = Workspace {
                    instructions,
                    ..Workspace::default()
                };
                workspace.answer(
                    request,
                    Purpose::Solve {
                        frontier_bytes: usize::MAX,
                    },
                )
            };
            let expected = solve(Instructions::default());
            for instructions in Instructions::available() {
                assert_eq!(solve(instructions), expected, "{instructions:?}");
            }
        }
    }
}
