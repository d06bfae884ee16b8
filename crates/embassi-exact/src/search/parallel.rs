//! Several threads on one hard pair. Each dives in a node of its own, and they share the frontier.

use alloc::boxed::Box;

use super::frontier::{Frontier, Turn};
use super::team::{Helper, Owner, Team};
use super::turns::Stint;
use super::{Search, Stack};
use crate::kernels::Precision;
use crate::stop::Stopped;
use crate::tuning::memory::COPIED_BYTES;

/// The search that the helpers copy, and the turn that it goes on with.
struct First<'t, 's, 'a, 'f, P> {
    search: &'s mut Search<'a, P>,
    team: &'t Team<'f>,
    turn: Turn,
    stint: Stint,
}

impl<'t, 'a: 't, P: Precision> Owner<'t> for First<'t, '_, 'a, '_, P> {
    fn helper(&mut self) -> Helper<'t> {
        let (mut node, known) = (self.search.node.clone(), self.search.known.clone());
        let (pair, budget, team) = (self.search.pair, self.search.budget, self.team);
        Box::new(move || {
            let thread = team.table().frontier.join();
            let (node, stack) = (&mut node, &mut Stack::default());
            Search {
                pair,
                budget,
                node,
                stack,
                known,
            }
            .take_turns(team, thread, Turn::Wait, Stint::Whole);
        })
    }

    fn work(&mut self) {
        let turn = core::mem::replace(&mut self.turn, Turn::Finish);
        self.search.take_turns(self.team, 0, turn, self.stint);
    }
}

impl<P: Precision> Search<'_, P> {
    pub(super) fn may_share(&self) -> bool {
        self.budget.is_parallel() && !self.budget.counts_steps() && rayon::current_num_threads() > 1
    }

    /// Goes on with `turn`, and lets other threads join in. The frontier then has what they proved.
    pub(super) fn explore_in_parallel(
        &mut self,
        frontier: &mut Frontier,
        turn: Turn,
        stint: Stint,
    ) {
        let helpers =
            (rayon::current_num_threads() - 1).min(COPIED_BYTES / self.node.snapshot_bytes());
        let team = &Team::new(frontier);
        team.run(
            &mut First {
                search: self,
                team,
                turn,
                stint,
            },
            helpers,
        );
    }

    /// A thread that is stopped, or whose stint ends, leaves the bound of its nodes in the frontier.
    fn take_turns(&mut self, team: &Team<'_>, thread: usize, mut turn: Turn, stint: Stint) {
        let _member = team.enter();
        let mut turns = 0;
        while !matches!(turn, Turn::Finish) && self.goes_on(stint, turns) {
            turns += 1;
            let is_idle = matches!(turn, Turn::Wait);
            let outcome = if is_idle {
                team.wait_for_work();
                self.check_clock().map(|()| false)
            } else {
                self.take_turn(turn)
            };
            let mut table = team.table();
            turn = match outcome {
                Ok(is_busy) if !table.is_over => self.next_turn(table.frontier, thread, is_busy),
                Ok(_) | Err(Stopped) => return table.frontier.exchange(&mut self.known),
            };
            team.offer_work(&table);
            drop(table);
            if thread == 0 && !is_idle {
                self.report();
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use embassi_core::{Budget, Costs, Goal, Graph, Problem};

    use super::super::Request;
    use super::super::settle::Effort;
    use super::*;
    use crate::kernels::{Instructions, Narrow};
    use crate::node::{Depth, Node};
    use crate::prepared::Source;

    /// Hands every node to its helper, and only waits for the end.
    struct Idle<'t, 's, 'a, 'f>(First<'t, 's, 'a, 'f, Narrow>);

    impl<'t, 'a: 't> Owner<'t> for Idle<'t, '_, 'a, '_> {
        fn helper(&mut self) -> Helper<'t> {
            self.0.helper()
        }

        fn work(&mut self) {
            let First { search, team, .. } = &mut self.0;
            team.table()
                .frontier
                .hand_in(0, Some(search.stack), search.node.trail());
            team.offer_work(&team.table());
            while !team.table().is_over {
                std::thread::yield_now();
            }
        }
    }

    #[test]
    fn a_helper_alone_proves_what_one_thread_does() {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(2)
            .build()
            .unwrap();
        let mut helped = 0;
        for seed in 0..8 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let [source, target] = [(); 2].map(|()| {
                let ends = (0..11).flat_map(|to| (0..to).map(move |from| (from, to, ())));
                let edges: Vec<_> = ends.filter(|_| rng.u8(..3) == 0).collect();
                Graph::undirected_from([(); 11], edges).unwrap()
            });
            let problem = Problem::new(&source, &target, &Costs::unit()).unwrap();
            let (pair, budget) = (problem.pair(), &Budget::unlimited());
            let solve = |is_helped: bool| {
                let (mut node, mut source, mut stack) =
                    (Node::default(), Source::default(), Stack::default());
                source.load(&pair);
                node.swap_source(&mut source, Instructions::default());
                let request = Request {
                    pair,
                    goal: Goal::distance(),
                    budget,
                };
                let mut search = Search::<Narrow>::new(request, &mut node, &mut stack);
                search.load_root().unwrap();
                let is_open = search.settle_root(Effort::Ascent).unwrap();
                if is_open {
                    search.node.save(Depth::ROOT, budget).unwrap();
                    search.stack.begin(search.known.dual_bound());
                    let mut frontier = Frontier::new(search.known.clone(), usize::MAX);
                    if is_helped {
                        let team = &Team::new(&mut frontier);
                        team.run(
                            &mut Idle(First {
                                search: &mut search,
                                team,
                                turn: Turn::Wait,
                                stint: Stint::Whole,
                            }),
                            1,
                        );
                    } else {
                        search.explore_in_parallel(&mut frontier, Turn::Continue, Stint::Whole);
                    }
                    frontier.exchange(&mut search.known);
                }
                (is_open, search.known.into_bracket(&pair).exact().unwrap())
            };
            let one = rayon::ThreadPoolBuilder::new()
                .num_threads(1)
                .build()
                .unwrap();
            let expected = one.install(|| solve(false));
            assert_eq!(
                [pool.install(|| solve(true)), solve(true)],
                [expected; 2],
                "seed {seed}"
            );
            helped += usize::from(expected.0);
        }
        assert!(helped >= 4);
    }
}
