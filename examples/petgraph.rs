//! Searching petgraph's graphs as they are. It needs the `petgraph` feature of `embassi`.

use embassi::{Comparison, Costs, Database, Error, Operation};
use petgraph::graph::DiGraph;

fn workflow(steps: &[&'static str]) -> DiGraph<&'static str, ()> {
    let mut graph = DiGraph::new();
    let nodes: Vec<_> = steps.iter().map(|&step| graph.add_node(step)).collect();
    graph.extend_with_edges(nodes.windows(2).map(|two| (two[0], two[1])));
    graph
}

fn main() -> Result<(), Error> {
    let mine = workflow(&["fetch", "build", "test"]);
    let known = [
        workflow(&["test", "build", "fetch"]),
        workflow(&["fetch", "build", "test", "ship"]),
        workflow(&["fetch", "lint", "test"]),
    ];

    // Direction counts, so the reversed workflow is not the same.
    let nearest = Database::new(&known)?.nearest(&mine, 1)?[0];
    assert_eq!((nearest.id.index(), nearest.distance), (2, 1));

    // Edit paths name vertices by petgraph's own indices.
    let theirs = &known[nearest.id.index()];
    let path = embassi::edit_path(&mine, theirs, &Costs::unit())?;
    let Operation::RelabelVertex { source, target } = path.edits()[0].operation else {
        unreachable!("one step was renamed");
    };
    println!("{} became {}", mine[source], theirs[target]);
    assert_eq!((mine[source], theirs[target]), ("build", "lint"));

    // So do pins: here "build" must become "test".
    let pinned = Comparison::new(&mine, theirs, &Costs::unit())?.pin(source, 2.into())?;
    assert_eq!(pinned.run()?.exact().map(|path| path.cost()), Some(5));
    Ok(())
}
