//! Leave-one-out accuracy of 1-nearest-neighbour classification.
//!
//! Pass a file or folder whose graphs have classes, such as MUTAG, or nothing.

use std::collections::BTreeMap;
use std::{env, error::Error};

use embassi::Database;
use embassi_io::{ReadOptions, Record};

const SAMPLE: &str = "smiles,class\nCC(=O)O,acid\nCCC(=O)O,acid\nClCC(=O)O,acid\n\
    Nc1ccccc1,amine\nNc1ccncc1,amine\nCc1ccccc1N,amine\nCCN,amine\n";

/// How many graphs get their own class from their nearest others.
fn correct(records: &[Record]) -> Result<usize, Box<dyn Error>> {
    let classes: Option<Vec<_>> = records.iter().map(Record::class).collect();
    let classes = classes.ok_or("a graph has no class")?;
    let db = Database::new(records.iter().map(Record::graph))?;
    let mut correct = 0;
    for (id, record) in db.ids().zip(records) {
        // All graphs at the least distance vote. A tied vote goes to the class that sorts last.
        let mut votes = BTreeMap::new();
        for hit in db
            .search()
            .skip(id)
            .nearest(record.graph(), 1)?
            .complete()
            .ok_or("stopped")?
        {
            *votes.entry(classes[hit.id.index()]).or_insert(0) += 1;
        }
        let winner = votes.into_iter().max_by_key(|&(_, count)| count);
        correct += usize::from(winner.map(|(class, _)| class) == record.class());
    }
    Ok(correct)
}

fn sample() -> Result<Vec<Record>, embassi_io::Error> {
    let options = ReadOptions::new().class_column("class");
    options.open_stream("sample", SAMPLE.as_bytes())?.collect()
}

fn main() -> Result<(), Box<dyn Error>> {
    let records = env::args_os()
        .nth(1)
        .map_or_else(sample, embassi_io::read)?;
    println!("{} of {} are right", correct(&records)?, records.len());
    Ok(())
}

#[test]
fn only_the_amine_without_a_ring_is_mistaken() {
    assert_eq!(correct(&sample().unwrap()).unwrap(), 6);
}

#[test]
#[ignore = "needs the folder named by EMBASSI_DATA"]
fn mutag_is_as_the_manual_says() {
    let data = env::var("EMBASSI_DATA").expect("EMBASSI_DATA is not set");
    let records = embassi_io::read(format!("{data}/tu/MUTAG")).unwrap();
    assert_eq!((correct(&records).unwrap(), records.len()), (168, 188));
}
