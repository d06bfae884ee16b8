//! The embedder with no graphs: the earth mover's distance between stocks on a road tree.

use embassi_assign::{Error, NodeId, Tree, l1_distance};

fn main() -> Result<(), Error> {
    let mut roads = Tree::new();
    let north = roads.add_child(NodeId::ROOT, 30)?;
    let south = roads.add_child(NodeId::ROOT, 20)?;
    let harbour = roads.add_child(north, 5)?;
    let mill = roads.add_child(north, 8)?;

    // One vector for each stock. Their ℓ1 distance is the cheapest way to turn one into the other.
    let today = roads.embed([(harbour, 3), (south, 1)]);
    let wanted = roads.embed([(mill, 2), (south, 2)]);
    let haulage = l1_distance(&today, &wanted);
    println!("{haulage} crate-kilometres");
    assert_eq!(haulage, 2 * (5 + 8) + (5 + 30 + 20));

    // Which crate goes where, in linear time too.
    let plan = roads.assign(
        &[harbour, harbour, harbour, south],
        &[mill, mill, south, south],
    );
    println!("{:?}", plan.pairs().collect::<Vec<_>>());
    assert_eq!(plan.cost(), haulage);
    Ok(())
}
