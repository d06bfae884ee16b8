//! The shared, vectorised form against a plain one that works on the graphs themselves.

use alloc::vec;
use alloc::vec::Vec;

use embassi_core::internal::Vocabulary;
use embassi_core::{Budget, CodedGraph, Costs, Graph, Uniform};
use embassi_testkit::{Cases, SearchCase, TestGraph};
use fearless_simd::Level;

use super::cut::Cutter;
use super::forest::Forest;
use super::layout::PLANES;
use super::links::Class;
use super::messages::Messages;
use super::model::Model;
use super::prices::Prices;
use super::subtrees::SubtreeId;
use super::survey::Survey;
use super::units::{UnitCosts, Units};
use crate::{EditCosts, GraphId, Ticks};

/// A subtree that no other graph shares: its vertex, its link and its children.
struct Tree(Class, Class, Vec<SubtreeId>);

/// The dynamic programme with whole numbers, and every matching tried.
struct Plain<'a> {
    model: &'a Model,
    costs: &'a UnitCosts<'a>,
    prices: &'a Prices,
}

/// A subtree's cost with its link not laid, and its gain on each dart.
struct Message(Units, Vec<Units>);

impl Plain<'_> {
    fn bound(&self, graph: &CodedGraph) -> Units {
        let mut trees = vec![Tree(Class::NONE, Class::NONE, Vec::new())];
        let halves = Cutter::default().cut(graph, |vertex, link, children| {
            trees.push(Tree(vertex, link, children.to_vec()));
            SubtreeId::new(trees.len() - 1)
        });
        let mut messages = Vec::new();
        for tree in &trees {
            messages.push(self.message(tree, &messages));
        }
        let [Message(one, gains), Message(other, others)] =
            halves.map(|half| &messages[half.index()]);
        let (link, costs) = (trees[halves[0].index()].1, self.costs.link());
        let darts = self.model.layout.darts.iter().zip(gains);
        let joins = darts.map(|(dart, gain)| {
            gain + others[dart.reverse as usize] - costs.profit(dart.class, link)
        });
        self.prices.surplus() + one + other - costs.insert(link) - joins.fold(0, Units::max)
    }

    fn message(&self, Tree(vertex, link, children): &Tree, known: &[Message]) -> Message {
        let (layout, vertices, links) =
            (&self.model.layout, self.costs.vertex(), self.costs.link());
        let laid = layout
            .darts
            .iter()
            .map(|dart| (dart, links.profit(dart.class, *link)));
        if *vertex == Class::NONE {
            return Message(links.insert(*link) / 2, laid.map(|own| own.1 / 2).collect());
        }
        let children: Vec<_> = children.iter().map(|child| &known[child.index()]).collect();
        let earned = |lane: usize, kept: Option<u32>| {
            let own = &layout.vertices[lane];
            let darts = own.darts.iter().filter(|&&dart| Some(dart) != kept);
            let darts: Vec<_> = darts.map(|&dart| dart as usize).collect();
            let most = self.costs.most_vertex;
            vertices.profit(own.class, *vertex).max(most - 255) - self.prices.of(lane)
                + if own.darts.len() <= PLANES {
                    matching(&children, &darts)
                } else {
                    hub_bound(&children, &own.darts, &darts)
                }
        };
        let lanes =
            (0..layout.vertices.len()).filter(|&lane| layout.vertices[lane].class != Class::NONE);
        let best = lanes.map(|lane| earned(lane, None)).fold(0, Units::max);
        let gains = laid.map(|(dart, profit)| {
            (profit + earned(dart.head as usize, Some(dart.reverse)) - best).max(0)
        });
        let below: Units = children.iter().map(|child| child.0).sum();
        Message(
            below + vertices.insert(*vertex) + links.insert(*link) - best,
            gains.collect(),
        )
    }
}

fn matching(children: &[&Message], darts: &[usize]) -> Units {
    let Some((&dart, others)) = darts.split_first() else {
        return 0;
    };
    let taken = (0..children.len()).map(|child| {
        let rest = [&children[..child], &children[child + 1..]].concat();
        children[child].1[dart] + matching(&rest, others)
    });
    taken.fold(matching(children, others), Units::max)
}

fn hub_bound(children: &[&Message], all: &[u32], free: &[usize]) -> Units {
    let wishes = children.iter().map(|child| {
        all.iter()
            .map(|&dart| child.1[dart as usize])
            .fold(0, Units::max)
    });
    let offers = free.iter().map(|&dart| {
        children
            .iter()
            .map(|child| child.1[dart])
            .fold(0, Units::max)
    });
    wishes.sum::<Units>().min(offers.sum())
}

fn instruction_sets() -> Vec<Level> {
    let best = Level::try_detect().unwrap_or(Level::baseline());
    let levels = [Level::baseline(), best].into_iter();
    #[cfg(target_arch = "x86_64")]
    let levels = levels
        .chain(best.as_sse4_2().map(Level::Sse4_2))
        .chain(best.as_avx2().map(Level::Avx2));
    levels.collect()
}

/// Checks every shared form under random prices, and returns the bounds.
fn check_forms(
    query: &TestGraph,
    graphs: &[TestGraph],
    costs: &impl EditCosts<char, char>,
    rng: &mut fastrand::Rng,
) -> Vec<Ticks> {
    let (mut vocabulary, mut forest) = (Vocabulary::default(), Forest::default());
    let mut coded = vec![CodedGraph::default(); graphs.len()];
    for (graph, coded) in graphs.iter().zip(&mut coded) {
        vocabulary.encode(graph, coded).unwrap();
        forest.push(coded, &mut Cutter::default());
    }
    let query = vocabulary.query(query, costs, 1000).unwrap();
    let mut model = Model::new(query.graph(), query.costs(), forest.classes());
    let (edit, wild) = (model.edit(), rng.i32(0..4).pow(3));
    let wanted = model
        .deletions
        .iter()
        .map(|price| price + rng.i32(-wild * edit..=wild * edit) / 2);
    let prices = Prices::new(&model, wanted);
    let plain = Plain {
        model: &model,
        costs: &UnitCosts::new(query.graph(), query.costs()),
        prices: &prices,
    };
    let expected: Vec<_> = coded.iter().map(|graph| plain.bound(graph)).collect();

    let (sorted, budget, mut messages) = (
        forest.subtrees().sorted(),
        Budget::unlimited(),
        Messages::default(),
    );
    let chosen: Vec<_> = (0..graphs.len()).rev().filter(|_| rng.bool()).collect();
    let selected = sorted.select(chosen.iter().copied());
    let all: Vec<_> = (0..graphs.len()).collect();
    for instructions in instruction_sets() {
        model.instructions = instructions;
        for (subtrees, positions) in [
            (forest.subtrees(), &all),
            (&sorted, &all),
            (&selected, &chosen),
        ] {
            let evaluated = messages
                .evaluate(&model, &prices, subtrees, &budget)
                .unwrap();
            for (&halves, &position) in subtrees.graphs().iter().zip(positions) {
                assert_eq!(
                    evaluated.bound(halves, Units::MAX),
                    expected[position],
                    "graph {position}"
                );
            }
        }
    }

    let portions = messages
        .portions(&model, &prices, &sorted, &budget)
        .unwrap();
    let mut surveyed = Vec::new();
    Survey::new(sorted.graphs(), portions, prices.surplus(), model.rate).take_within(
        Ticks::MAX,
        |id, rank| {
            let exact = expected[id.index()];
            assert!((exact - Units::from(model.link.most) - 1..=exact.max(0)).contains(&rank.0));
            surveyed.push(id);
        },
    );
    assert!(surveyed.into_iter().eq(all.into_iter().map(GraphId::new)));
    expected
        .iter()
        .map(|&bound| model.rate.ticks(bound))
        .collect()
}

#[test]
fn any_prices_give_a_bound_and_every_form_the_same() {
    let mut rng = fastrand::Rng::with_seed(1);
    let property = |case: &SearchCase| {
        let bounds = check_forms(&case.query, &case.graphs, &case.costs, &mut rng);
        let mut vocabulary = Vocabulary::default();
        for graph in &case.graphs {
            vocabulary
                .encode(graph, &mut CodedGraph::default())
                .unwrap();
        }
        let query = vocabulary.query(&case.query, &case.costs, 1000).unwrap();
        for (bound, distance) in bounds.into_iter().zip(case.distances()) {
            let bound: f64 = query.costs().scale().cost(bound);
            assert!(
                bound <= distance || case.costs.agree(bound, distance),
                "{bound} > {distance}"
            );
        }
    };
    Cases::new().with_count(300).check(property).unwrap();
}

#[test]
fn the_forms_agree_across_chunks_and_at_hubs() {
    let mut rng = fastrand::Rng::with_seed(2);
    for round in 0..24 {
        let mut graph = |size: usize| {
            let reach = [2, 8, size][round % 3];
            let tree = (1..size).map(|to| (rng.usize(to.saturating_sub(reach)..to), to));
            let mut ends: Vec<_> = tree.collect();
            ends.retain(|_| rng.u8(..16) > 0);
            ends.extend((0..size / 4).map(|_| (rng.usize(..size), rng.usize(..size))));
            if round % 2 == 0 {
                ends = ends.iter().map(|&(a, b)| (a.min(b), a.max(b))).collect();
            }
            ends.sort_unstable();
            ends.dedup();
            let labels: Vec<_> = (0..size).map(|_| rng.char('a'..'d')).collect();
            let edges = ends
                .into_iter()
                .map(|(from, to)| (from, to, rng.char('x'..'z')));
            match round % 2 {
                0 => Graph::undirected_from(labels, edges).unwrap(),
                _ => Graph::directed_from(labels, edges).unwrap(),
            }
        };
        let (query, graphs) = (graph(25 + 3 * round), [12, 30, 40].map(&mut graph));
        let relabel = [1, 2, 9, 5000][round % 4];
        let costs = Costs::new(
            Uniform::asymmetric(round as u32 % 5, 3, relabel),
            Uniform::new(1 + 13 * (round as u32 / 12), 1),
        );
        check_forms(&query, &graphs, &costs, &mut rng);
    }
}
