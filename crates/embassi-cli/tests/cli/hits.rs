//! `--with`, and `--explain` and `--svg` on searches.

use serde_json::json;

use crate::support::{Folder, tangle};

const TABLE: &str = "id,canonical_smiles,pIC50,distance\nx,C1CC,0,0\na,OCC,6.50,=1+1\nb,NCC,007,\"far,\u{1b}[2J\"\n";
const WITH: &str = "--with position,smiles,pIC50,distance";

#[test]
fn columns_come_from_the_file_or_the_index_and_stay_text() {
    let folder = Folder::new().with("set.csv", TABLE);
    let expected = "query\tgraph\tdistance\tlower_bound\tposition\tsmiles\tpIC50\tgraph_distance\n\
                    1\ta\t0\t0\t2\tOCC\t6.50\t'=1+1\n\
                    1\tb\t1\t1\t3\tNCC\t007\tfar,\\u{1b}[2J\n";
    let search = format!("--smiles CCO -k 2 {WITH}");
    assert_eq!(
        folder.warns(
            &format!("knn set.csv {search} --skip-invalid"),
            &["skipped"]
        ),
        expected
    );
    folder.warns(
        &format!("index set.csv -o saved {WITH} --skip-invalid"),
        &[],
    );
    folder.stdout("index saved -o rebuilt --ignore-edge-labels");
    for index in ["saved", "saved --ignore-edge-labels", "rebuilt"] {
        assert_eq!(folder.stdout(&format!("knn {index} {search}")), expected);
    }
    assert_eq!(
        folder.json(&format!("join saved -r 1 {WITH}")),
        json!({"query": "a", "graph": "b", "distance": 1, "lower_bound": 1, "position": 3,
               "smiles": "NCC", "pIC50": "007", "graph_distance": "far,\u{1b}[2J"})
    );
    let table = folder.stdout("knn saved --smiles CCN -k 1 --with distance,smiles --output table");
    assert!(table.ends_with("0  far,\\u{1b}[2J   NCC\n"), "{table}");
    assert_eq!(folder.rows("knn saved --smiles CCO -k 1").len(), 1);
}

#[test]
fn appended_graphs_get_the_columns_of_the_index() {
    let folder = Folder::new()
        .with("one.csv", "smiles,note\nCCO,first\n")
        .with("two.csv", "note,smiles\nsecond,NCC\n");
    folder.stdout("index one.csv -o saved --with note");
    folder.stdout("index two.csv -o saved --append");
    let hit = folder.json("knn saved --smiles CCN -k 1 --with note,position");
    assert_eq!(
        (&hit["note"], &hit["position"]),
        (&json!("second"), &json!(2))
    );
    folder.fails(
        "index two.csv -o saved --append --with smiles",
        1,
        &["does not keep `smiles`"],
    );
}

#[test]
fn a_column_that_is_not_there_is_an_error() {
    let folder = Folder::new().with("set.csv", TABLE);
    folder.fails(
        "knn set.csv --smiles C -k 1 --skip-invalid --with pKi",
        1,
        &["`pKi`", "`pIC50`"],
    );
    folder.fails("join shapes.txt -r 1 --with smiles", 1, &["`smiles`"]);
    // A skipped record keeps ids from telling positions.
    folder.warns("index set.csv -o saved --skip-invalid", &[]);
    folder.fails(
        "knn saved --smiles C -k 1 --with position",
        1,
        &["index --with 'position'"],
    );
}

#[test]
fn a_search_explains_and_draws_its_hits_as_ged_does() {
    let folder = Folder::new()
        .with("query.txt", "t # q\nv p A\nv q B\ne p q x\n")
        .with("set.txt", "t # g\nv r A\nv s C\ne r s x\n");
    let expected = folder.stdout("ged query.txt set.txt --explain --svg ged.svg");
    assert!(expected.contains("relabel vertex q (B) to s (C)"));
    for search in ["range set.txt query.txt -r 1", "knn set.txt query.txt -k 1"] {
        assert_eq!(
            folder.stdout(&format!("{search} --explain --svg hits.svg")),
            expected
        );
        assert_eq!(folder.read("hits.svg"), folder.read("ged.svg"));
        assert!(folder.json(search).get("operations").is_none());
    }
    folder.stdout("index drugs.smi -o saved --costs costs.toml");
    for row in folder
        .stdout("knn saved --smiles c1ccccc1O -k 3 --explain --output json")
        .lines()
    {
        let row: serde_json::Value = serde_json::from_str(row).unwrap();
        let costs = row["operations"]
            .as_array()
            .unwrap()
            .iter()
            .map(|step| step["cost"].as_f64().unwrap());
        assert!((costs.sum::<f64>() - row["distance"].as_f64().unwrap()).abs() < 1e-9);
    }
}

#[test]
fn a_picture_takes_the_first_hits_and_a_time_limit_holds() {
    let folder = Folder::new()
        .with("many.smi", "CC\n".repeat(103))
        .with("a.txt", tangle("a", 1))
        .with("b.txt", tangle("b", 2));
    folder.warns(
        "knn many.smi --smiles CC -k 1 --svg hits.svg",
        &["lacks 3 hits"],
    );
    assert_eq!(
        folder
            .run("knn a.txt b.txt -k 1 --explain --time-limit 0.05")
            .status,
        Some(3)
    );
}

#[test]
fn a_smiles_in_place_of_a_file_suggests_the_option() {
    let folder = Folder::new();
    folder.fails("knn drugs.smi CCO -k 1", 1, &["--smiles 'CCO'"]);
    folder.fails("ged CCO drugs.smi", 1, &["--smiles 'CCO'"]);
    assert!(
        !folder
            .run("knn drugs.smi absent.smi -k 1")
            .stderr
            .contains("--smiles")
    );
}

#[test]
fn a_graph_that_the_library_added_has_no_values() {
    use embassi_frontend::model;

    let folder = Folder::new().with("one.csv", "smiles,note\nCCO,first\n");
    folder.stdout("index one.csv -o saved --with note");
    let index = embassi::SavedIndex::open(folder.path("saved")).unwrap();
    let builder = embassi::Database::builder().costs(model::model(&model::unit_costs()));
    let mut database: model::Database = builder.load(index).unwrap();
    let copy = database.graph(embassi::GraphId::new(0)).unwrap();
    database.insert_named("copy", &copy).unwrap();
    database.save(folder.path("saved")).unwrap();
    let row = folder.json("join saved -r 0 --with note");
    assert_eq!(
        (&row["graph"], &row["note"]),
        (&json!("copy"), &json!(null))
    );
}
