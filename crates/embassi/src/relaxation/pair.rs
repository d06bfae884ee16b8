//! The relaxation as a bound for one pair.

use embassi_bounds::LabelledDegrees;
use embassi_core::{Budget, LowerBound, Pair, Scratch, Ticks};

use super::cut::Cutter;
use super::forest::Forest;
use super::model::Model;
use super::prices::Prices;
use super::tuner::Tuner;
use super::tuning::{MOST_VERTICES, PAIR_STEPS};
use super::units::Units;

/// The greatest product of the two graphs' sizes. The messages take up to four times as many bytes.
const MOST_WORK: usize = 1 << 24;

/// The best mapping of a spanning tree of the target that may use a source vertex many times.
///
/// Each use of a source vertex pays its price, and all prices are handed out once beforehand. A real
/// mapping uses none twice, so it does at least as well this way, whatever the prices. On a tree the
/// best such mapping is found from the leaves up; an edge outside the tree counts half at each end.
/// Subgradient steps then move the prices to raise the bound.
///
/// A [`Database`](crate::Database) runs a far quicker form of it by default, in which graphs share
/// their subtrees and their prices, so there is no need to add this one as a filter.
///
/// Takes time proportional to the product of the graphs' sizes, in vertices and edges. Where that
/// passes 2²⁴ it is [`LabelledDegrees`].
///
/// ```
/// use embassi::{Branch, Costs, Graph, LowerBound, Problem, Scratch, TreeRelaxation};
///
/// let chain = |atoms: &str| Graph::undirected_from(atoms.chars(), (1..atoms.len()).map(|i| (i - 1, i, ())));
/// let problem = Problem::new(&chain("CNCOC")?, &chain("CNOCC")?, &Costs::unit())?;
/// let scratch = &mut Scratch::new();
/// assert!(TreeRelaxation::default().lower_bound(&problem.pair(), scratch) > Branch.lower_bound(&problem.pair(), scratch));
/// # Ok::<(), embassi::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct TreeRelaxation;

impl LowerBound for TreeRelaxation {
    fn lower_bound(&self, pair: &Pair<'_>, scratch: &mut Scratch) -> Ticks {
        self.lower_bound_with_cutoff(pair, Ticks::MAX, scratch)
    }

    fn lower_bound_with_cutoff(
        &self,
        pair: &Pair<'_>,
        cutoff: Ticks,
        scratch: &mut Scratch,
    ) -> Ticks {
        let [source, target] =
            [pair.source(), pair.target()].map(|graph| graph.vertex_count() + graph.edge_count());
        if source.saturating_mul(target) > MOST_WORK || source.max(target) > 4 * MOST_VERTICES {
            return LabelledDegrees.lower_bound(pair, scratch);
        }
        let mut forest = Forest::default();
        scratch.with(|cutter: &mut Cutter, _| forest.push(pair.target(), cutter));
        let model = Model::new(pair.source(), pair.costs(), forest.classes());
        let (subtrees, budget) = (forest.subtrees(), Budget::unlimited());
        scratch.with(|tuner: &mut Tuner, _| {
            let bound = |tuner: &mut Tuner, prices: &Prices| {
                let evaluated = tuner.messages.evaluate(&model, prices, subtrees, &budget);
                evaluated.map_or(0, |own| own.bound(subtrees.graphs()[0], Units::MAX))
            };
            let plain = Prices::plain(&model);
            let (first, cutoff) = (bound(tuner, &plain), model.rate.within(cutoff));
            if first > cutoff {
                return model.rate.ticks(first);
            }
            // Deleting one graph and inserting the other costs less. Floats would blur a greater aim.
            let cutoff = cutoff.min(Units::from(u8::MAX) * (source + target) as Units);
            let prices = tuner.tune(&model, subtrees, &plain, cutoff, PAIR_STEPS, &budget);
            model.rate.ticks(first.max(bound(tuner, &prices)))
        })
    }
}
