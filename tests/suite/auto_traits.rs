//! What may cross threads. A private field could take that away unnoticed, so it is compiled here.

use std::error::Error;

use embassi::{
    Answer, Bracket, Budget, Builder, Comparison, Costs, Database, EditPath, FileError, Graph,
    Hierarchy, Hit, Limits, Link, Mapping, Outcome, Pair, Problem, SavedIndex, Scratch, Search,
    Table, Verdict,
};
use embassi_testkit::{Cases, Counterexample, NearPair, PairCase, SearchCase};

const fn send<T: Send>() {}
const fn shared<T: Send + Sync>() {}
const fn error<T: Error + Send + Sync + 'static>() {}

type Model = Costs<Table<String>, Hierarchy<u8>>;

const _: () = {
    shared::<(Database<String, u8, Model>, Search<'_, String, u8, Model>)>();
    shared::<(Builder, Comparison<f64>, SavedIndex, Graph<String, u8>)>();
    shared::<(
        Outcome<Answer<Hit<u32>>, u32>,
        Link<u32>,
        Verdict<f64>,
        EditPath<f64>,
    )>();
    shared::<(Problem<f64>, Pair<'_>, Mapping, Bracket, Limits, Budget)>();
    shared::<(Cases, PairCase, SearchCase, NearPair)>();
    send::<Scratch>();
    error::<embassi::Error>();
    error::<FileError>();
    error::<Counterexample>();
};

/// The number of items, counted on another thread.
fn count_elsewhere(items: impl Iterator + Send) -> usize {
    std::thread::scope(|scope| scope.spawn(|| items.count()).join().unwrap())
}

#[test]
fn lazy_queries_go_on_in_another_thread() {
    let atom = |element| Graph::<char>::undirected_from([element], []).unwrap();
    let db = Database::new(['C', 'N', 'O'].map(atom)).unwrap();

    let mut ranking = db.ranking(&atom('O')).unwrap();
    assert_eq!(ranking.next().unwrap().unwrap().id.index(), 2);
    assert_eq!(count_elsewhere(ranking), 2);
    assert_eq!(count_elsewhere(db.search().ranking(&atom('O')).unwrap()), 3);
    assert_eq!(count_elsewhere(db.join(1).unwrap()), 3);
    assert_eq!(count_elsewhere(db.search().join(1).unwrap()), 3);
    assert_eq!(count_elsewhere(db.ids()), 3);
}
