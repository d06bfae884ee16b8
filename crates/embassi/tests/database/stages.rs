//! What each stage is asked, and what the statistics say of it.

use std::sync::{Arc, Mutex};

use embassi::{
    AStar, Bracket, Branch, Budget, Clb, Costs, Database, Error, Goal, LowerBound, Pair, Problem,
    Scratch, Slf, Stage, Stats, Table, Ticks, Uniform, Verifier,
};

use crate::support::{chain, molecules};

/// The default verifier, with a record of the thresholds that it was given.
#[derive(Clone, Default)]
struct Recorder(Arc<Mutex<Vec<Ticks>>>);

impl Recorder {
    fn take(&self) -> Vec<Ticks> {
        std::mem::take(&mut self.0.lock().unwrap())
    }
}

impl Verifier for Recorder {
    fn verify(
        &self,
        pair: &Pair<'_>,
        goal: Goal,
        budget: &Budget,
        scratch: &mut Scratch,
    ) -> Result<Bracket, Error> {
        self.0.lock().unwrap().push(goal.threshold());
        AStar::default().verify(pair, goal, budget, scratch)
    }
}

#[test]
fn statistics_count_what_each_stage_left() {
    let (graphs, recorder) = (molecules(1, 300, 6..=9), Recorder::default());
    let builder = Database::builder()
        .embedding(Clb)
        .without_sketch()
        .filter(Slf)
        .filter(Branch);
    let db = builder.verifier(recorder.clone()).build(&graphs).unwrap();
    let stats = db.range(&graphs[0], 4).unwrap().stats().clone();

    let passing = |bound: &dyn LowerBound| {
        let problems = graphs
            .iter()
            .map(|graph| Problem::new(&graphs[0], graph, &Costs::unit()).unwrap());
        problems
            .filter(|problem| {
                bound.lower_bound(&problem.pair(), &mut Scratch::new()) <= Ticks::new(4)
            })
            .count() as u64
    };
    let left: Vec<_> = stats
        .stages()
        .iter()
        .map(|stage| (stage.name(), stage.candidates()))
        .collect();
    assert_eq!(left[0], ("index", passing(&Clb)));
    assert!(left[1].0 == "Slf" && left[1].1 <= left[0].1);
    assert!(left[2].0 == "Branch" && left[2].1 <= passing(&Branch) && left[2].1 < left[1].1);
    assert_eq!(
        (stats.verified(), recorder.take().len() as u64),
        (left[2].1, left[2].1)
    );

    let mut sum = Stats::default();
    sum += &stats;
    sum += &stats;
    assert_eq!(
        (sum.candidates(), sum.verified()),
        (2 * stats.candidates(), 2 * stats.verified())
    );
}

#[test]
fn the_sketch_removes_candidates_that_the_index_left() {
    let graphs = molecules(2, 1000, 8..=9);
    let answer = Database::new(&graphs)
        .unwrap()
        .range(&graphs[0], 3)
        .unwrap();
    let stages = answer.stats().stages();
    assert!(stages.iter().map(Stage::name).eq(["index", "sketch"]));
    assert!(stages[1].candidates() < stages[0].candidates());
}

#[test]
fn an_upper_bound_accepts_members_unverified() {
    let graphs = molecules(3, 50, 6..=8);
    let db = Database::builder()
        .upper_bound(Branch)
        .build(&graphs)
        .unwrap();
    let members = db.members(&graphs[0], 40).unwrap();
    assert_eq!((members.len(), members.stats().verified()), (50, 0));
    assert!(db.range(&graphs[0], 40).unwrap().stats().verified() > 0);
}

#[test]
fn nearest_never_looks_far_past_its_answer_and_takes_few_levels() {
    let (graphs, recorder) = (molecules(4, 200, 8..=12), Recorder::default());
    // A tick is 0.001.
    let costs = Costs::new(Uniform::new(1.001, 1.0), Uniform::new(1.0, 1.0));
    let db = Database::builder()
        .costs(costs)
        .verifier(recorder.clone())
        .build(&graphs[1..])
        .unwrap();
    let farthest: f64 = db.nearest(&graphs[0], 5).unwrap().last().unwrap().distance;
    let mut thresholds = recorder.take();
    assert!(
        thresholds
            .iter()
            .all(|ticks| ticks.get() as f64 / 1e3 < farthest + 0.51)
    );
    thresholds.sort_unstable();
    thresholds.dedup();
    assert!(thresholds.len() < 40, "{thresholds:?}");
}

#[test]
fn a_ranking_searches_only_as_far_as_it_is_read() {
    let recorder = Recorder::default();
    let db = Database::builder()
        .verifier(recorder.clone())
        .build(["CC", "CCC", "CCCCCC"].map(chain))
        .unwrap();
    let mut ranking = db.ranking(&chain("CC")).unwrap();
    assert_eq!(recorder.take().len(), 0);
    for distance in [0, 2, 8] {
        assert_eq!(
            (
                ranking.next().unwrap().unwrap().distance,
                recorder.take().len()
            ),
            (distance, 1)
        );
    }
    assert!(ranking.next().is_none());
}

#[test]
fn multi_step_search_verifies_just_the_graphs_whose_bound_is_within_the_answer() {
    let graphs = molecules(5, 200, 6..=9);
    let db = Database::builder()
        .embedding(Clb)
        .without_sketch()
        .build(&graphs[1..])
        .unwrap();
    let answer = db
        .search()
        .multi_step_nearest(&graphs[0], 3)
        .unwrap()
        .complete()
        .unwrap();
    let range = db.range(&graphs[0], answer[2].distance).unwrap();
    assert_eq!(answer.stats().verified(), range.stats().candidates());
}

/// Never finishes with a graph of five vertices, except against a low threshold. It
/// stands for a pair that is hard to solve and easy to refute.
struct SlowOnFive;

impl Verifier for SlowOnFive {
    fn verify(
        &self,
        pair: &Pair<'_>,
        goal: Goal,
        budget: &Budget,
        scratch: &mut Scratch,
    ) -> Result<Bracket, Error> {
        if pair.target().vertex_count() == 5 && goal.threshold() > Ticks::new(1001) {
            let spent = (0..100_000).take_while(|_| budget.step()).count();
            assert!(
                spent < 100_000,
                "the query waits for a graph outside its answer"
            );
            return Ok(Bracket::new(goal.lower_bound()));
        }
        AStar::default().verify(pair, goal, budget, scratch)
    }
}

#[test]
fn a_hard_graph_outside_the_answer_holds_up_no_query() {
    // A tick is 0.001, so the level that holds both graphs reaches past the answer.
    let vertices = Table::new(Uniform::new(1.001, 9.0)).with_pair('N', 'S', 0.002);
    let builder = Database::builder().costs(Costs::new(vertices, Uniform::new(0.0, 0.0)));
    let db = builder
        .verifier(SlowOnFive)
        .build(["CCCSC", "CCN"].map(chain))
        .unwrap();
    let hits = db.nearest(&chain("CCCN"), 1).unwrap();
    assert_eq!(
        (hits.len(), hits[0].id.index(), hits[0].distance),
        (1, 1, 1.001)
    );
}

struct TooHigh;

impl LowerBound for TooHigh {
    fn lower_bound(&self, _: &Pair<'_>, _: &mut Scratch) -> Ticks {
        Ticks::new(3)
    }
}

#[test]
fn a_lower_bound_above_an_edit_path_is_an_error() {
    let builder = Database::builder().filter(TooHigh).upper_bound(Branch);
    let db = builder.build([chain("CN")]).unwrap();
    let error = db.range(&chain("CN"), 5).unwrap_err();
    assert!(
        error
            .to_string()
            .contains(&Error::CrossedBounds.to_string())
    );
}
