//! DBSCAN (Ester, Kriegel, Sander and Xu) on molecules, from one similarity join.

use embassi::Database;
use embassi_io::ReadOptions;

const RADIUS: u32 = 2;
/// A core graph has this many others within the radius.
const MIN_NEIGHBORS: usize = 2;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let smiles = [
        "CCO",
        "CCCO",
        "CCCN",
        "CCCC",
        "c1ccccc1",
        "c1ccncc1",
        "Oc1ccccc1",
        "FC(F)(F)S(=O)(=O)O",
    ];
    let records = smiles.map(|text| ReadOptions::new().parse_smiles(text));
    let records = records.into_iter().collect::<Result<Vec<_>, _>>()?;
    let db = Database::new(records.iter().map(embassi_io::Record::graph))?;

    let mut neighbors = vec![Vec::new(); db.len()];
    for link in db.join(RADIUS)? {
        let link = link?;
        neighbors[link.source.index()].push(link.target.index());
        neighbors[link.target.index()].push(link.source.index());
    }

    // A cluster is named after its first core graph. Whatever no core graph reaches is noise.
    let is_core = |graph: usize| neighbors[graph].len() >= MIN_NEIGHBORS;
    let mut clusters = vec![None; db.len()];
    for seed in (0..db.len()).filter(|&graph| is_core(graph)) {
        let mut frontier = vec![seed];
        while let Some(graph) = frontier.pop() {
            if clusters[graph].is_none() {
                clusters[graph] = Some(seed);
                frontier.extend(neighbors[graph].iter().filter(|_| is_core(graph)));
            }
        }
    }

    for (text, cluster) in smiles.iter().zip(&clusters) {
        println!("{text:20} {}", cluster.map_or("noise", |seed| smiles[seed]));
    }
    assert_eq!(
        clusters,
        [vec![Some(1); 4], vec![Some(4); 3], vec![None]].concat()
    );
    Ok(())
}
