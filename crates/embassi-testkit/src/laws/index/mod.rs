//! The laws of indexes.

mod script;

use std::array;
use std::fmt::Debug;

use embassi_index::{Manhattan, Metric, MetricIndex};

use self::script::Script;
use crate::sample::Dice;
use crate::{Cases, Counterexample};

/// The length of a database's vectors.
const DIMENSIONS: usize = 64;
const QUERIES: usize = 2;

/// Checks an index for a database against a list of its points. `new` makes an empty index.
///
/// Each case is [`check_index_on`] with random weights and random vectors: mostly a handful, now
/// and then a thousand, with many repeats and ties.
///
/// ```
/// use embassi_index::VpTree;
/// use embassi_testkit::{Cases, check_index};
///
/// check_index(VpTree::default, &Cases::new().with_count(50))?;
/// # Ok::<(), embassi_testkit::Counterexample>(())
/// ```
///
/// # Errors
///
/// The shortest series of calls found that gets a wrong answer.
pub fn check_index<I: MetricIndex<Manhattan<DIMENSIONS>>>(
    new: impl Fn() -> I,
    cases: &Cases,
) -> Result<(), Counterexample> {
    cases
        .draw_each(draw_vectors)
        .try_for_each(|(weights, vectors)| {
            let (queries, points) = vectors.split_at(QUERIES);
            let show = |vector: &[u8; DIMENSIONS]| {
                let used = vector
                    .iter()
                    .rposition(|&value| value != 0)
                    .map_or(0, |last| last + 1);
                format!("{:?}", &vector[..used])
            };
            Script::new(points, queries)
                .check(&new, &Manhattan::new(weights), show)
                .map_err(|failure| {
                    let input = format!(
                        "{}\nweights: {}\n(trailing zeros are left out)",
                        failure.input(),
                        show(&weights)
                    );
                    Counterexample::new(failure.violation().to_owned(), input)
                })
        })
}

/// Checks an index against a list of its points, under a metric and on points of your choice.
///
/// The index is built from all the points, loses two thirds of them, and is rebuilt from a third.
/// It then takes the others one by one, between removals, and is finally emptied. At each stage
/// every query is asked for its ranking, its nearest points for several `k`, and ranges that end
/// exactly on a point. Ids, and the results of removals, are checked too.
///
/// # Errors
///
/// The shortest series of calls found that gets a wrong answer.
pub fn check_index_on<M, I>(
    new: impl Fn() -> I,
    metric: &M,
    points: &[M::Point],
    queries: &[M::Point],
) -> Result<(), Counterexample>
where
    M: Metric<Point: Debug> + Clone,
    I: MetricIndex<M>,
{
    Script::new(points, queries).check(&new, metric, |point| format!("{point:?}"))
}

/// Weights, and the queries followed by the points.
fn draw_vectors(dice: &mut Dice<'_>) -> ([u8; DIMENSIONS], Vec<[u8; DIMENSIONS]>) {
    let used = dice.pick(&[1, 2, 2, 3, 3, 8, 33, DIMENSIONS]);
    let (heaviest, largest) = (dice.pick(&[1, 1, 4, 255]), dice.pick(&[1, 3, 9, 255]));
    let most = if dice.one_in(100) {
        1500
    } else {
        dice.pick(&[2, 8, 8, 30, 150])
    };
    let count = QUERIES + dice.below(most + 1);
    let lightest = u64::from(heaviest == 1);
    let mut vector = |least, most| {
        array::from_fn(|at| {
            if at < used {
                dice.between(least, most) as u8
            } else {
                0
            }
        })
    };
    (
        vector(lightest, heaviest),
        (0..count).map(|_| vector(0, largest)).collect(),
    )
}
