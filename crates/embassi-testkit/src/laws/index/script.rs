//! A series of calls to an index, and the list that says what they should return.

use embassi_index::{Distance, Metric, MetricIndex, Neighbor, PointId};

use crate::Counterexample;
use crate::cases::smallest_failure;

/// How many pieces a script is cut into at most, to try it without each.
const MOST_PIECES: usize = 128;

/// Points and queries are named by their position in the lists given, so a call keeps its meaning
/// when others are dropped.
#[derive(Clone, Copy)]
enum Call {
    /// Adds a point to those of the next `Build`.
    Stage(usize),
    Build,
    Insert(usize),
    Remove(usize),
    RemoveUnknown,
    Query(usize),
}

pub struct Script<'a, P> {
    points: &'a [P],
    queries: &'a [P],
    calls: Vec<Call>,
}

impl<'a, P: Clone> Script<'a, P> {
    pub fn new(points: &'a [P], queries: &'a [P]) -> Self {
        let (all, third) = (0..points.len(), points.len() / 3);
        let mut calls = Vec::new();
        let mut stage = |changes: &mut dyn Iterator<Item = Call>| {
            calls.extend(changes.chain((0..queries.len()).map(Call::Query)));
        };
        stage(&mut all.clone().map(Call::Stage).chain([Call::Build]));
        stage(&mut all.clone().filter(|point| point % 3 != 1).map(Call::Remove));
        stage(&mut (0..third).map(Call::Stage).chain([Call::Build]));
        stage(
            &mut (third..all.end)
                .flat_map(|point| [Call::Insert(point), Call::Remove(point / 4 * 2)]),
        );
        stage(
            &mut all
                .clone()
                .rev()
                .map(Call::Remove)
                .chain([Call::RemoveUnknown]),
        );
        stage(&mut all.take(3).map(Call::Insert));
        Self {
            points,
            queries,
            calls,
        }
    }

    pub fn check<M, I>(
        &self,
        new: impl Fn() -> I,
        metric: &M,
        show: impl Fn(&P) -> String,
    ) -> Result<(), Counterexample>
    where
        M: Metric<Point = P> + Clone,
        I: MetricIndex<M>,
    {
        let shorter = |calls: &Vec<Call>| shorter(calls);
        let Some((calls, violation)) = smallest_failure(self.calls.clone(), shorter, |calls| {
            self.run(calls, &mut new(), metric)
        }) else {
            return Ok(());
        };
        Err(Counterexample::new(violation, self.describe(&calls, show)))
    }

    fn run<M: Metric<Point = P> + Clone>(
        &self,
        calls: &[Call],
        index: &mut impl MetricIndex<M>,
        metric: &M,
    ) -> Result<(), String> {
        let mut list = List::new(self.points.len());
        index.build(metric.clone(), Vec::new());
        for &call in calls {
            let removed = list.follow(call);
            match call {
                Call::Stage(_) => {}
                Call::Build => index.build(
                    metric.clone(),
                    list.held()
                        .map(|(_, point)| self.points[point].clone())
                        .collect(),
                ),
                Call::Insert(point) => {
                    let (id, expected) = (
                        index.insert(self.points[point].clone()),
                        list.by_id.len() - 1,
                    );
                    require!(
                        id.index() == expected,
                        "insert returned id {id}, not {expected}"
                    );
                }
                Call::Remove(_) | Call::RemoveUnknown => {
                    if let Some((id, was_held)) = removed {
                        require!(
                            index.remove(id) == was_held,
                            "remove({id}) returned {}",
                            !was_held
                        );
                    }
                }
                Call::Query(query) => {
                    let query = &self.queries[query];
                    let neighbor = |(id, point): (_, usize)| {
                        Neighbor::new(id, metric.distance(query, &self.points[point]))
                    };
                    check_query(index, query, list.held().map(neighbor).collect())?;
                }
            }
        }
        Ok(())
    }

    fn describe(&self, calls: &[Call], show: impl Fn(&P) -> String) -> String {
        let (mut list, mut lines) = (List::new(self.points.len()), Vec::new());
        for &call in calls {
            let removed = list.follow(call);
            lines.extend(match call {
                Call::Build => {
                    let points: Vec<_> = list
                        .held()
                        .map(|(_, point)| show(&self.points[point]))
                        .collect();
                    Some(format!("build [{}]", points.join(", ")))
                }
                Call::Insert(point) => Some(format!("insert {}", show(&self.points[point]))),
                Call::Query(query) => Some(format!("query {}", show(&self.queries[query]))),
                _ => removed.map(|(id, _)| format!("remove id {id}")),
            });
        }
        lines.join("\n")
    }
}

/// The calls without one half, without one quarter, and so on.
fn shorter(calls: &[Call]) -> Vec<Vec<Call>> {
    let (mut shorter, mut piece) = (Vec::new(), calls.len());
    while piece > 1 && calls.len() <= piece * MOST_PIECES / 2 {
        piece = piece.div_ceil(2);
        let without =
            |start: usize| [&calls[..start], &calls[calls.len().min(start + piece)..]].concat();
        shorter.extend((0..calls.len()).step_by(piece).map(without));
    }
    shorter
}

/// What the index should hold.
struct List {
    staged: Vec<usize>,
    by_id: Vec<Option<usize>>,
    /// The latest id of each point.
    ids: Vec<Option<PointId>>,
}

impl List {
    fn new(points: usize) -> Self {
        Self {
            staged: Vec::new(),
            by_id: Vec::new(),
            ids: vec![None; points],
        }
    }

    /// Makes the change. For a removal it returns the id, and whether that was held.
    fn follow(&mut self, call: Call) -> Option<(PointId, bool)> {
        match call {
            Call::Stage(point) => self.staged.push(point),
            Call::Build => {
                for point in std::mem::replace(self, Self::new(self.ids.len())).staged {
                    self.follow(Call::Insert(point));
                }
            }
            Call::Insert(point) => {
                self.ids[point] = Some(PointId::new(self.by_id.len()));
                self.by_id.push(Some(point));
            }
            Call::Remove(point) => {
                return self.ids[point].map(|id| (id, self.by_id[id.index()].take().is_some()));
            }
            Call::RemoveUnknown => return Some((PointId::new(self.by_id.len()), false)),
            Call::Query(_) => {}
        }
        None
    }

    fn held(&self) -> impl Iterator<Item = (PointId, usize)> {
        self.by_id
            .iter()
            .enumerate()
            .filter_map(|(id, point)| Some((PointId::new(id), (*point)?)))
    }
}

fn check_query<M: Metric>(
    index: &impl MetricIndex<M>,
    query: &M::Point,
    mut all: Vec<Neighbor<M::Distance>>,
) -> Result<(), String> {
    all.sort_unstable();
    let within = |radius| &all[..all.partition_point(|neighbor| neighbor.distance <= radius)];
    let mut counts = vec![0, 1, 2, 5, all.len() / 4, all.len(), all.len() + 1];
    counts.sort_unstable();
    counts.dedup();
    for k in counts {
        let radius = match k.checked_sub(1) {
            None => M::Distance::zero(),
            Some(last) => all
                .get(last)
                .map_or(M::Distance::unbounded(), |last| last.distance),
        };
        compare(
            format_args!("range with radius {radius:?}"),
            &index.range(query, radius),
            within(radius),
        )?;
        compare(
            format_args!("nearest with k = {k}"),
            &index.nearest(query, k),
            if k == 0 { &[] } else { within(radius) },
        )?;
    }

    let earlier = Neighbor::new(PointId::new(u32::MAX as usize), M::Distance::zero());
    let mut found = vec![earlier];
    index.range_into(query, M::Distance::zero(), &mut found);
    require!(
        found.first() == Some(&earlier),
        "range_into overwrote its list instead of appending"
    );

    // One more than there should be, so that an endless ranking is caught too.
    let mut ranking: Vec<_> = index.ranking(query).take(all.len() + 1).collect();
    require!(
        ranking.is_sorted_by_key(|neighbor| neighbor.distance),
        "the ranking is out of order: {}",
        pairs(&ranking)
    );
    ranking.sort_unstable();
    compare(format_args!("ranking"), &ranking, &all)
}

fn compare<D: Distance>(
    call: std::fmt::Arguments<'_>,
    found: &[Neighbor<D>],
    expected: &[Neighbor<D>],
) -> Result<(), String> {
    require!(
        found == expected,
        "{call} gave {}, not {}",
        pairs(found),
        pairs(expected)
    );
    Ok(())
}

fn pairs<D: Distance>(neighbors: &[Neighbor<D>]) -> String {
    let pairs: Vec<_> = neighbors
        .iter()
        .map(|neighbor| format!("id {} at {:?}", neighbor.id, neighbor.distance))
        .collect();
    format!("[{}]", pairs.join(", "))
}
