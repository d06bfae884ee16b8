//! The totals that a mapping can earn at all.
//!
//! Much of the pruning comes from rounding a bound down to the next possible total. Where the
//! profits have no large common divisor but take few values, listing their sums restores that.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::RangeInclusive;

use embassi_core::Pair;

use crate::model::profits::{Profit, link_profit, vertex_profit};
use crate::model::skeleton::{Class, Skeleton};
use crate::tuning::size::{TOTALS_CLASS_PAIRS, TOTALS_EDGES, TOTALS_SUMS};

/// A superset of the totals within a range. The default knows nothing, and rounds nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Totals {
    /// Ascending, and framed by the values just outside the range.
    totals: Vec<Profit>,
}

impl Totals {
    /// Only multiples of `grain` are listed, or rounding by both could leave a cutoff where it was.
    pub fn list(pair: &Pair<'_>, range: RangeInclusive<Profit>, grain: Profit) -> Option<Self> {
        if pair.source().edge_count() + pair.target().edge_count() > TOTALS_EDGES {
            return None;
        }
        let [source, target] = [pair.source(), pair.target()].map(|graph| {
            let mut skeleton = Skeleton::default();
            skeleton.load(graph);
            skeleton
        });
        let vertices = |graph: &Skeleton| census(graph.classes.iter().copied());
        let vertex_values = values(&vertices(&source), &vertices(&target), |from, to| {
            vertex_profit(pair.costs(), from, to)
        })?;
        let source_links = census(source.links.iter().map(|link| link.classes[0]));
        let target_links = census(target.links.iter().flat_map(|link| link.classes));
        let link_values = values(&source_links, &target_links, |from, to| {
            link_profit(pair.costs(), from, to)
        })?;

        // Unless a pair can lose, some best mapping maps as many vertices as it can.
        let most = source.len().min(target.len());
        let least = if vertex_values.keys().all(|&profit| profit >= 0) {
            most
        } else {
            0
        };
        let vertex_sums = sums(&vertex_values, least..=most)?;
        let link_sums = sums(&link_values, 0..=source.links.len().min(target.links.len()))?;

        let mut totals = alloc::vec![range.start() - 1, range.end() + 1];
        for vertex_sum in vertex_sums {
            let first =
                link_sums.partition_point(|link_sum| vertex_sum + link_sum < *range.start());
            let candidates = link_sums[first..]
                .iter()
                .map(|link_sum| vertex_sum + link_sum);
            let within = candidates.take_while(|total| total <= range.end());
            totals.extend(within.filter(|total| total % grain == 0));
            if totals.len() > TOTALS_SUMS {
                return None;
            }
        }
        totals.sort_unstable();
        Some(Self { totals })
    }

    /// The least total that is at least `profit`.
    #[inline]
    pub fn round_up(&self, profit: Profit) -> Profit {
        let position = self.totals.partition_point(|&total| total < profit);
        self.totals
            .get(position)
            .filter(|_| position > 0)
            .map_or(profit, |&total| total)
    }

    /// The greatest total that is at most `profit`.
    #[inline]
    pub fn round_down(&self, profit: Profit) -> Profit {
        let position = self.totals.partition_point(|&total| total <= profit);
        if (1..self.totals.len()).contains(&position) {
            self.totals[position - 1]
        } else {
            profit
        }
    }
}

fn census(classes: impl Iterator<Item = Class>) -> BTreeMap<Class, usize> {
    let mut counts = BTreeMap::new();
    for class in classes {
        *counts.entry(class).or_default() += 1;
    }
    counts
}

/// Each profit between the two sides, and how often at most it can be earned.
fn values(
    source: &BTreeMap<Class, usize>,
    target: &BTreeMap<Class, usize>,
    profit: impl Fn(Class, Class) -> Profit,
) -> Option<BTreeMap<Profit, usize>> {
    if source.len().saturating_mul(target.len()) > TOTALS_CLASS_PAIRS {
        return None;
    }
    let mut values = BTreeMap::new();
    for (&from, &supply) in source {
        for (&to, &demand) in target {
            *values.entry(profit(from, to)).or_default() += supply.min(demand);
        }
    }
    Some(values)
}

/// The sums of so many of the values, ascending.
fn sums(values: &BTreeMap<Profit, usize>, counts: RangeInclusive<usize>) -> Option<Vec<Profit>> {
    let mut partial = alloc::vec![(0, 0)];
    for (&value, &available) in values {
        for known in 0..partial.len() {
            let (sum, count): (Profit, usize) = partial[known];
            let more = 1..=available.min(counts.end() - count);
            partial.extend(more.map(|more| (sum + value * more as Profit, count + more)));
            if partial.len() > 2 * TOTALS_SUMS {
                return None;
            }
        }
        partial.sort_unstable();
        partial.dedup();
    }
    let mut sums: Vec<_> = partial
        .into_iter()
        .filter(|(_, count)| counts.contains(count))
        .map(|(sum, _)| sum)
        .collect();
    sums.dedup();
    Some(sums)
}
