//! Pharmacophore-like costs: swapping a group for one that binds alike is cheap.

use embassi::{Costs, Database, Error, Graph, Hierarchy, Uniform};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Group {
    Phenyl,
    Thienyl,
    Alkyl,
    Carboxyl,
    Tetrazole,
    Amine,
}

fn main() -> Result<(), Error> {
    use Group::{Alkyl, Amine, Carboxyl, Phenyl, Tetrazole, Thienyl};

    let chain = |groups: [Group; 3]| Graph::undirected_from(groups, [(0, 1, ()), (1, 2, ())]);
    let lead = chain([Phenyl, Alkyl, Carboxyl])?;
    let library = [
        ("base", chain([Phenyl, Alkyl, Amine])?),
        ("bioisostere", chain([Thienyl, Alkyl, Tetrazole])?),
    ];

    // Counting edits prefers the base, which has the opposite charge.
    let db = Database::builder().build_named(library.clone())?;
    assert_eq!(db.name(db.nearest(&lead, 1)?[0].id), Some("base"));

    let groups = Hierarchy::new(Uniform::new(1.0, 1.0))
        .with_group([Phenyl, Thienyl, Alkyl], 0.6) // hydrophobic
        .with_group([Phenyl, Thienyl], 0.1) // aromatic
        .with_group([Carboxyl, Tetrazole], 0.2); // acidic
    let costs = Costs::new(groups, Uniform::new(0.5, 0.5));
    let db = Database::builder().costs(costs).build_named(library)?;

    // Decimals add exactly, so 0.1 + 0.2 lies on the radius and not past it.
    let hits = db.range(&lead, 0.3)?;
    println!("{:?} is at {}", db.name(hits[0].id), hits[0].distance);
    assert_eq!((hits.len(), db.name(hits[0].id)), (1, Some("bioisostere")));
    Ok(())
}
