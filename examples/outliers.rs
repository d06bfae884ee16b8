//! Local outlier factors (Breunig, Kriegel, Ng and Sander) of molecules.
//!
//! The factor is about 1 inside a cluster, and higher for a graph that is further from its
//! neighbours than they are from theirs. Its definition keeps all ties, as `nearest` does.

use embassi::{Database, Hit};
use embassi_io::ReadOptions;

const K: usize = 2;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let smiles = [
        "Cc1ccccc1",
        "Oc1ccccc1",
        "Nc1ccccc1",
        "Clc1ccccc1",
        "Cc1ccncc1",
        "OCC(O)CO",
    ];
    let records = smiles.map(|text| ReadOptions::new().parse_smiles(text));
    let records = records.into_iter().collect::<Result<Vec<_>, _>>()?;
    let db = Database::new(records.iter().map(embassi_io::Record::graph))?;

    let mut neighbors = Vec::new();
    for (id, record) in db.ids().zip(&records) {
        let outcome = db.search().skip(id).nearest(record.graph(), K)?;
        neighbors.push(outcome.complete().ok_or("stopped")?);
    }

    let mean = |graph: usize, value: &dyn Fn(&Hit<u32>) -> f64| {
        neighbors[graph].iter().map(value).sum::<f64>() / neighbors[graph].len() as f64
    };
    let reach = |hit: &Hit<u32>| hit.distance.max(neighbors[hit.id.index()][K - 1].distance);
    let density = |graph| 1.0 / mean(graph, &|hit| reach(hit).into());
    let factor = |graph| mean(graph, &|hit| density(hit.id.index())) / density(graph);

    for (graph, text) in smiles.iter().enumerate() {
        println!("{text:12} {:.2}", factor(graph));
    }
    // Glycerol is the one molecule without a ring.
    assert!((0..5).all(|graph| factor(graph) < 2.0) && factor(5) > 5.0);
    Ok(())
}
