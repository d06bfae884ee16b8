//! A first search: build a database, ask for neighbours, and see why one is close.

use embassi::{Costs, Database, Error, Graph};

fn main() -> Result<(), Error> {
    // Atoms, then bonds as (atom, atom, order).
    let ethanol = Graph::undirected_from(["C", "C", "O"], [(0, 1, 1), (1, 2, 1)])?;
    let acetaldehyde = Graph::undirected_from(["C", "C", "O"], [(0, 1, 1), (1, 2, 2)])?;
    let methanol = Graph::undirected_from(["C", "O"], [(0, 1, 1)])?;
    let ethylamine = Graph::undirected_from(["C", "C", "N"], [(0, 1, 1), (1, 2, 1)])?;

    let db = Database::new([&ethanol, &acetaldehyde, &methanol])?;

    let nearest = db.nearest(&ethylamine, 1)?;
    println!(
        "nearest: graph {}, at {}",
        nearest[0].id, nearest[0].distance
    );
    assert_eq!((nearest[0].id.index(), nearest[0].distance), (0, 1));

    let within_two = db.range(&ethylamine, 2)?;
    println!("{} graphs are within two edits", within_two.len());
    assert_eq!(within_two.len(), 2);

    let path = embassi::edit_path(&ethylamine, &acetaldehyde, &Costs::unit())?;
    for edit in path.edits() {
        println!("{:?} costs {}", edit.operation, edit.cost);
    }
    assert_eq!(path.cost(), 2);
    Ok(())
}
