//! Property-testing your own lower bound, and then searching with it.

use embassi::{Database, Graph, LowerBound, Pair, Scratch, Ticks};
use embassi_testkit::{Cases, check_lower_bound};

/// Edges that the source has too many must be deleted.
struct SurplusEdges;

impl LowerBound for SurplusEdges {
    fn lower_bound(&self, pair: &Pair<'_>, _: &mut Scratch) -> Ticks {
        let surplus = pair
            .source()
            .edge_count()
            .saturating_sub(pair.target().edge_count());
        pair.costs().edge().cheapest_delete() * surplus
    }
}

/// Looks as good, but takes inserting an edge to cost as much as deleting one.
struct EdgeDifference;

impl LowerBound for EdgeDifference {
    fn lower_bound(&self, pair: &Pair<'_>, _: &mut Scratch) -> Ticks {
        let difference = pair
            .source()
            .edge_count()
            .abs_diff(pair.target().edge_count());
        pair.costs().edge().cheapest_delete() * difference
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let counterexample = check_lower_bound(&EdgeDifference, &Cases::new()).unwrap_err();
    println!("EdgeDifference is no bound: {counterexample}");

    check_lower_bound(&SurplusEdges, &Cases::new())?;

    let star = |n| Graph::undirected_from(vec![(); n], (1..n).map(|leaf| (0, leaf, ())));
    let db = Database::builder()
        .filter(SurplusEdges)
        .build([star(3)?, star(5)?, star(9)?])?;
    assert_eq!(db.range(&star(4)?, 2)?.len(), 2);
    Ok(())
}
