//! Small inputs of the kinds that users of other tools have reported.

use std::path::PathBuf;
use std::{env, fs};

use embassi::{Costs, Database, Graph, Table, Uniform};
use embassi_testkit::{check_edit_path, oracle};
use serde::Deserialize;

#[derive(Deserialize)]
struct Case {
    kind: String,
    directed: bool,
    g: Lists,
    h: Lists,
    costs: Option<Prices>,
    expected: f64,
}

#[derive(Deserialize)]
struct Lists {
    nodes: Vec<String>,
    edges: Vec<(usize, usize, String)>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Prices {
    node_ins: f64,
    node_del: f64,
    node_sub: Relabel,
    edge_ins: f64,
    edge_del: f64,
    edge_sub: Relabel,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Relabel {
    Unequal(f64),
    Pairs(Vec<(String, String, f64)>),
}

fn table(insert: f64, delete: f64, relabel: Relabel) -> Table<String> {
    // A pair that is missing from a list gets a cost that the library refuses.
    let (unequal, pairs) = match relabel {
        Relabel::Unequal(cost) => (cost, Vec::new()),
        Relabel::Pairs(pairs) => (f64::NAN, pairs),
    };
    let otherwise = Table::new(Uniform::asymmetric(insert, delete, unequal));
    pairs
        .into_iter()
        .fold(otherwise, |table, (from, to, cost)| {
            table.with_relabel(from, to, cost)
        })
}

#[test]
#[ignore = "needs the folder named by EMBASSI_DATA"]
fn every_reported_case_holds() {
    let folder = PathBuf::from(env::var_os("EMBASSI_DATA").expect("EMBASSI_DATA is not set"));
    let cases: Vec<Case> =
        serde_json::from_str(&fs::read_to_string(folder.join("edge-cases.json")).unwrap()).unwrap();
    assert!(!cases.is_empty());
    for Case {
        kind,
        directed,
        g,
        h,
        costs,
        expected,
    } in cases
    {
        let build = if directed {
            Graph::directed_from
        } else {
            Graph::undirected_from
        };
        let [source, target] = [g, h].map(|lists| build(lists.nodes, lists.edges).unwrap());
        let unit = || table(1.0, 1.0, Relabel::Unequal(1.0));
        let costs = costs.map_or_else(
            || Costs::new(unit(), unit()),
            |prices| {
                Costs::new(
                    table(prices.node_ins, prices.node_del, prices.node_sub),
                    table(prices.edge_ins, prices.edge_del, prices.edge_sub),
                )
            },
        );
        assert_eq!(
            oracle::distance(&source, &target, &costs),
            expected,
            "{kind}: the oracle"
        );

        let path = embassi::edit_path(&source, &target, &costs).unwrap();
        assert_eq!(path.cost(), expected, "{kind}");
        check_edit_path(&source, &target, &costs, &path).unwrap();

        let database = Database::builder().costs(costs).build([&target]).unwrap();
        assert_eq!(
            database.nearest(&source, 1).unwrap()[0].distance,
            expected,
            "{kind}: nearest"
        );
        assert_eq!(
            database.range(&source, expected).unwrap().len(),
            1,
            "{kind}: range"
        );
        assert!(
            expected == 0.0
                || database
                    .range(&source, expected.next_down())
                    .unwrap()
                    .is_empty(),
            "{kind}: short range"
        );
    }
}
