//! How long a node's linear program is worked on.

use super::Search;
use super::settle::Place;
use crate::kernels::Precision;
use crate::model::profits::Profit;
use crate::node::Heuristic;
use crate::stop::Stopped;
use crate::tuning::program::{Course, INNER_COURSE, ROOT_COURSE};

impl<P: Precision> Search<'_, P> {
    /// Runs and cuts for as long as that promises to refute the node. Returns the lowest bound, or
    /// `None` if the node holds no solution.
    pub(super) fn tighten(&mut self, place: Place) -> Result<Option<Profit>, Stopped> {
        let Course {
            iterations,
            patience,
            tries,
        } = match place {
            Place::Root => ROOT_COURSE,
            Place::Inner => INNER_COURSE,
        };
        let (mut bound, mut least, mut stalls) = (Profit::MAX, f32::MAX, 0);
        while stalls < tries {
            let cutoff = self.known.cutoff();
            let Some(proven) = self.node.run_program(iterations, cutoff, self.budget)? else {
                break;
            };
            bound = bound.min(proven.bound);
            if place == Place::Root {
                self.known.tighten(bound);
                self.report();
            }
            if bound >= cutoff {
                self.try_heuristic(Heuristic::Rounding);
                self.try_heuristic(Heuristic::Exchange);
            }
            if bound < self.known.cutoff() || self.known.is_pass_over() {
                return Ok(None);
            }
            self.node.add_cuts(self.budget)?;
            stalls = if (least - proven.excess) * patience > proven.excess {
                0
            } else {
                stalls + 1
            };
            // Excesses over different cutoffs do not compare.
            least = if self.known.cutoff() > cutoff {
                f32::MAX
            } else {
                least.min(proven.excess)
            };
        }
        Ok(Some(bound))
    }
}

/// Only large, hard pairs get a program of their own accord, so these give one to small pairs.
#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    use embassi_core::{
        Budget, Costs, Goal, Graph, Mapping, Pair, Problem, Scratch, Ticks, Uniform, Verifier,
    };
    use embassi_testkit::{Cases, PairCase};
    use fastrand::Rng;

    use super::super::turns::Stint;
    use super::super::{Request, Stack};
    use super::*;
    use crate::AStar;
    use crate::kernels::{Instructions, Wide};
    use crate::node::Node;
    use crate::prepared::Source;

    /// Lends a search whose root has a program, if the pair has links that can earn something.
    fn with_program<R>(pair: Pair<'_>, work: impl FnOnce(Search<'_, Wide>) -> R) -> Option<R> {
        let (mut node, mut source, mut stack) =
            (Node::default(), Source::default(), Stack::default());
        source.load(&pair);
        node.swap_source(&mut source, Instructions::default());
        let (goal, budget) = (Goal::distance(), &Budget::unlimited());
        let mut search = Search::new(Request { pair, goal, budget }, &mut node, &mut stack);
        search.load_root().unwrap();
        search
            .node
            .start_program(&pair, budget)
            .unwrap()
            .then(|| work(search))
    }

    /// Eliminates and cuts with the cutoff at the optimum, and returns the lower bound on the distance.
    fn bound_at(pair: Pair<'_>, optimum: &Mapping) -> Option<Ticks> {
        with_program(pair, |mut search| {
            let best = search.known.profit(pair.cost(optimum));
            for iterations in [1, 5, 60, 60, 60, 60, 60, 60] {
                let proven = search
                    .node
                    .run_program(iterations, best, search.budget)
                    .unwrap()
                    .unwrap();
                assert!(proven.bound >= best, "{} is below {best}", proven.bound);
                search.known.tighten(proven.bound);
                search.node.add_cuts(search.budget).unwrap();
            }
            search.known.into_bracket(&pair).lower_bound()
        })
    }

    /// Rings of several lengths that are fused, joined by chains, or apart.
    fn rings(rng: &mut Rng, size: usize) -> Graph<u8, u8> {
        let mut edges = Vec::new();
        for to in 1..size {
            let (back, length) = (rng.usize(1..=to.min(2)), rng.usize(3..=7));
            edges.extend((rng.u8(..10) > 0).then_some((to - back, to, rng.u8(..5) / 4)));
            if length <= to + 1 && length != back + 1 && rng.u8(..3) == 0 {
                edges.push((to + 1 - length, to, 0));
            }
        }
        Graph::undirected_from((0..size).map(|_| rng.u8(..5) / 4), edges).unwrap()
    }

    fn ring_problems(
        usual: u64,
        sizes: core::ops::Range<usize>,
    ) -> impl Iterator<Item = Problem<u32>> {
        let count = std::env::var("EMBASSI_CASES").map_or(usual, |count| count.parse().unwrap());
        (0..count).map(move |seed| {
            let mut rng = Rng::with_seed(seed);
            let [source, target] = [(); 2].map(|()| {
                let size = rng.usize(sizes.clone());
                rings(&mut rng, size)
            });
            let vertex = Uniform::new(rng.u32(..3), [1, 100][rng.usize(..2)]);
            Problem::new(
                &source,
                &target,
                &Costs::new(vertex, Uniform::new(2, rng.u32(1..5))),
            )
            .unwrap()
        })
    }

    fn optimum(pair: &Pair<'_>) -> Mapping {
        let bracket = AStar::default().verify(
            pair,
            Goal::distance(),
            &Budget::unlimited(),
            &mut Scratch::new(),
        );
        bracket.unwrap().mapping().unwrap().clone()
    }

    #[test]
    fn the_program_keeps_the_optimum_of_brute_force() {
        let property = |case: &PairCase| {
            bound_at(case.problem().pair(), &case.best_mapping());
        };
        Cases::new().with_count(300).check(property).unwrap();
    }

    #[test]
    fn cuts_keep_the_optimum_among_rings() {
        for problem in ring_problems(60, 5..14) {
            bound_at(problem.pair(), &optimum(&problem.pair()));
        }
    }

    #[test]
    fn a_search_with_the_program_finds_the_same_distance() {
        for problem in ring_problems(30, 12..20) {
            let pair = problem.pair();
            let distance = with_program(pair, |mut search| {
                search.search_tree(usize::MAX, Stint::Whole).unwrap();
                search.known.into_bracket(&pair).exact()
            });
            assert!(distance.is_none_or(|distance| distance == Some(pair.cost(&optimum(&pair)))));
        }
    }

    #[test]
    fn cuts_see_that_a_ring_does_not_lie_on_a_longer_one() {
        let [short, long] = [6, 12].map(|size| {
            let edges = (0..size).map(|from| (from, (from + 1) % size, ()));
            Graph::undirected_from(alloc::vec![(); size], edges).unwrap()
        });
        let problem = Problem::new(&short, &long, &Costs::unit()).unwrap();
        // Without cuts, the bound is 12: six vertices and six edges.
        assert_eq!(
            bound_at(problem.pair(), &optimum(&problem.pair())),
            Some(Ticks::new(14))
        );
    }
}
