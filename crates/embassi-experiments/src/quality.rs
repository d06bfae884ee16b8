//! Q1: how far each method is from the distance, and how long it takes.

use std::hint::black_box;
use std::time::{Duration, Instant};

use embassi::{
    AStar, Beam, Branch, Clb, Dlb, Goal, GraphId, Lagrangian, LinD, Llb, LocalSearch, LowerBound,
    Pair, Problem, Scratch, Slf, Star, Ticks, UpperBound, Verifier,
};
use embassi_figures::{Figure, Marker, Panel, Scale, Series, Style};

use crate::dataset::{Dataset, one_thread};
use crate::page::{Table, rounded};
use crate::{Effort, Result};

const PAIRS: usize = 100;
const EXACT_LIMIT: Duration = Duration::from_millis(500);
/// A method runs over the pairs again until this much time has passed.
const LEAST_TIME: Duration = Duration::from_millis(20);

#[derive(Clone, Copy)]
enum Bound<'a> {
    Tree(&'a dyn LowerBound),
    Lower(&'a dyn LowerBound),
    Upper(&'a dyn UpperBound),
}

const TREE: Style = Style::new(0, Marker::Triangle);
const LOWER: Style = Style::new(1, Marker::Cross);
const UPPER: Style = Style::new(2, Marker::Circle);
const EXACT: Style = Style::new(5, Marker::Square);

impl Bound<'_> {
    fn value(self, pair: &Pair<'_>, scratch: &mut Scratch) -> Ticks {
        match self {
            Self::Tree(bound) | Self::Lower(bound) => bound.lower_bound(pair, scratch),
            Self::Upper(bound) => pair.cost(&bound.mapping(pair, scratch)),
        }
    }

    fn style(self) -> Style {
        match self {
            Self::Tree(_) => TREE,
            Self::Lower(_) => LOWER,
            Self::Upper(_) => UPPER,
        }
    }
}

/// Random pairs with their distances.
struct Solved {
    pairs: Vec<(Problem<u32>, Ticks)>,
    unsolved: usize,
    exact_time: Duration,
}

pub fn run(datasets: &[Dataset], effort: Effort) -> Result<(String, Figure)> {
    let methods = [
        ("LLB", Bound::Tree(&Llb)),
        ("DLB", Bound::Tree(&Dlb)),
        ("CLB", Bound::Tree(&Clb)),
        ("SLF", Bound::Lower(&Slf)),
        ("CStarLB", Bound::Lower(&Star)),
        ("BranchLB", Bound::Lower(&Branch)),
        ("Lagrangian", Bound::Lower(&Lagrangian)),
        ("LinD", Bound::Upper(&LinD::new(1))),
        ("BranchUB", Bound::Upper(&Branch)),
        ("CStarUB", Bound::Upper(&Star)),
        ("CStarUBRef", Bound::Upper(&LocalSearch::new(Star))),
        ("Beam", Bound::Upper(&Beam::new(100))),
    ];
    let names = methods
        .iter()
        .map(|method| method.0)
        .chain(["Exact", "Pairs solved"]);
    let mut rows: Vec<_> = names.map(|name| vec![name.to_owned()]).collect();
    let legend = [
        ("lower bound from a tree metric", TREE),
        ("other lower bound", LOWER),
        ("upper bound", UPPER),
        ("exact", EXACT),
    ];
    let mut figure = Figure::new("Each method's mean relative error against its time", legend);

    for dataset in datasets {
        let solved = solve(dataset, effort)?;
        let count = solved.pairs.len();
        let mut results: Vec<_> = methods
            .iter()
            .map(|&(name, bound)| (name, bound.style(), measure(bound, &solved)))
            .collect();
        results.push((
            "Exact",
            EXACT,
            (0.0, solved.exact_time.as_secs_f64() * 1e6 / count as f64),
        ));

        let mut panel = Panel::new(
            dataset.name,
            ("microseconds a pair", Scale::Log),
            ("mean error, %", Scale::Linear),
        );
        for (row, (name, style, (error, microseconds))) in rows.iter_mut().zip(results) {
            if count == 0 {
                row.push("–".to_owned());
            } else {
                row.push(format!("{error:.1} / {}", rounded(microseconds)));
                panel
                    .series
                    .push(Series::labelled(name, style, (microseconds, error)));
            }
        }
        rows[methods.len() + 1].push(format!("{count} of {}", count + solved.unsolved));
        figure.panels.push(panel);
    }

    let mut table = Table::new(
        ["Error in % / µs a pair"]
            .into_iter()
            .chain(datasets.iter().map(|dataset| dataset.name)),
    );
    for row in rows {
        table.push(row);
    }
    Ok((
        format!(
            "{table}\nThe exact search had {:?} for each pair.\n",
            effort.time(EXACT_LIMIT)
        ),
        figure,
    ))
}

fn solve(dataset: &Dataset, effort: Effort) -> Result<Solved> {
    let (mut random, mut scratch) = (fastrand::Rng::with_seed(0), Scratch::new());
    let limits = one_thread().with_timeout(effort.time(EXACT_LIMIT));
    let mut solved = Solved {
        pairs: Vec::new(),
        unsolved: 0,
        exact_time: Duration::ZERO,
    };
    let len = dataset.database.len();
    for _ in 0..effort.count(PAIRS) {
        let source = random.usize(..len);
        let target = (source + random.usize(1..len)) % len;
        let problem = dataset.problem(GraphId::new(source), GraphId::new(target))?;
        let start = Instant::now();
        match AStar::default()
            .verify(
                &problem.pair(),
                Goal::distance(),
                &limits.start(),
                &mut scratch,
            )?
            .exact()
        {
            // An error relative to zero has no meaning.
            Some(Ticks::ZERO) => {}
            Some(distance) => {
                solved.exact_time += start.elapsed();
                solved.pairs.push((problem, distance));
            }
            None => solved.unsolved += 1,
        }
    }
    Ok(solved)
}

/// The mean relative error in percent, and the microseconds a pair.
fn measure(bound: Bound<'_>, solved: &Solved) -> (f64, f64) {
    let (mut scratch, count) = (Scratch::new(), solved.pairs.len() as f64);
    let mut total_error = || {
        let error = |(problem, distance): &(Problem<u32>, Ticks)| {
            bound
                .value(&problem.pair(), &mut scratch)
                .get()
                .abs_diff(distance.get()) as f64
                / distance.get() as f64
        };
        solved.pairs.iter().map(error).sum::<f64>()
    };
    // The first round also grows the scratch memory, so it is not timed.
    let error = total_error();
    let (start, mut rounds) = (Instant::now(), 0.0);
    while start.elapsed() < LEAST_TIME {
        black_box(total_error());
        rounds += 1.0;
    }
    (
        100.0 * error / count,
        start.elapsed().as_secs_f64() * 1e6 / (rounds * count),
    )
}
