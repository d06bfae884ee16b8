//! Public data sets, found through `EMBASSI_DATA`.

use std::path::PathBuf;

use embassi_io::{ErrorKind, ReadOptions, Record};

use crate::isomorphism::isomorphic;

/// Graphs, vertices and edges, as counted with `RDKit` and Python's standard library.
const COUNTS: &[(&str, [usize; 3])] = &[
    ("formats/gxl/aids", [10, 112, 115]),
    ("formats/gxl/grec", [5, 35, 25]),
    ("formats/gxl/letter", [30, 148, 146]),
    ("formats/gxl/mao", [68, 1_250, 1_335]),
    ("formats/gxl/mutagenicity", [10, 270, 279]),
    ("formats/gxl/mao/dataset.cxl", [68, 1_250, 1_335]),
    ("formats/gxl/mao/mao.xml", [68, 1_250, 1_335]),
    ("formats/graphml/igraph_graphml_named_gml.gml", [1, 5, 3]),
    ("formats/graphml/networkx361_complex.graphml", [1, 10, 9]),
    ("formats/graphml/osmnx_short.graphml", [1, 1, 0]),
    ("formats/graphml/yed_created_edges.graphml", [1, 5, 3]),
    (
        "formats/graphml/yed_created_edges_deeper.graphml",
        [1, 7, 4],
    ),
    ("formats/graphml/yed_created_empty_graph.graphml", [1, 0, 0]),
    ("formats/gml/complexes_ged_query.gml", [1, 10, 9]),
    (
        "formats/gml/complexes_subsample.42_500.gml",
        [500, 3_065, 2_565],
    ),
    ("formats/gml/igraph_america.gml", [1, 3, 3]),
    ("formats/gml/igraph_social_network.gml", [1, 5, 8]),
    ("formats/gml/lesmis.gml", [1, 77, 254]),
    ("formats/sdf/03F.sdf", [1, 51, 51]),
    ("formats/sdf/03F.v3000.sdf", [1, 51, 51]),
    ("formats/sdf/13136.sdf", [1, 29, 24]),
    ("formats/sdf/13136.v3000.sdf", [1, 29, 24]),
    ("formats/sdf/CYN.sdf", [1, 2, 1]),
    ("formats/sdf/CYN.v3000.sdf", [1, 2, 1]),
    ("formats/sdf/HWB.sdf", [1, 21, 23]),
    ("formats/sdf/HWB.v3000.sdf", [1, 21, 23]),
    ("formats/sdf/TYR.sdf", [1, 13, 13]),
    ("formats/sdf/TYR.v3000.sdf", [1, 13, 13]),
    ("formats/sdf/chembl-100.v3000.sdf", [100, 6_358, 6_694]),
    ("formats/sdf/chembl-1k.sdf.gz", [1_000, 61_804, 65_431]),
    ("graphs/mcf7-balanced.sdf.gz", [3_918, 115_632, 126_052]),
    ("formats/smiles/chembl-drugs.smi", [1_203, 33_206, 34_780]),
    (
        "formats/smiles/chembl-chemreps-200.txt",
        [200, 13_195, 13_857],
    ),
    ("tu/IMDB-BINARY.zip", [493, 11_872, 54_712]),
    ("tu/KKI", [83, 2_238, 4_019]),
    ("tu/MUTAG", [188, 3_371, 3_721]),
    ("tu/NCI1.zip", [4_110, 122_747, 132_753]),
    ("tu/PTC_FM", [349, 4_925, 5_055]),
    ("tu/PTC_FM.zip", [349, 4_925, 5_055]),
];

fn path(name: &str) -> PathBuf {
    PathBuf::from(std::env::var_os("EMBASSI_DATA").expect("EMBASSI_DATA is not set")).join(name)
}

fn load(name: &str) -> Vec<Record> {
    embassi_io::read(path(name)).unwrap()
}

#[test]
#[ignore = "needs EMBASSI_DATA"]
fn every_file_has_the_right_counts() {
    let unlabelled = ReadOptions::new()
        .ignore_vertex_labels(true)
        .ignore_edge_labels(true);
    for (name, expected) in COUNTS {
        let records = match embassi_io::read(path(name)) {
            Err(error) if error.kind() == ErrorKind::AmbiguousLabel => {
                unlabelled.open(path(name)).unwrap().collect()
            }
            records => records,
        };
        let counts = records.unwrap().iter().map(Record::graph).fold(
            [0; 3],
            |[graphs, vertices, edges], graph| {
                [
                    graphs + 1,
                    vertices + graph.vertex_count(),
                    edges + graph.edge_count(),
                ]
            },
        );
        assert_eq!(counts, *expected, "{name}");
    }
}

#[test]
#[ignore = "needs EMBASSI_DATA"]
fn molecules_are_the_graphs_that_rdkit_gives() {
    let chembl = load("formats/smiles/chembl-10k.expected.txt.gz");
    let moses = load("queries/moses.txt");
    for (name, expected) in [
        ("formats/smiles/chembl-10k.smi", &chembl[..]),
        ("formats/smiles/chembl-10k.kekule.smi", &chembl[..]),
        ("formats/sdf/chembl-1k.sdf.gz", &chembl[..1000]),
        ("formats/sdf/chembl-100.v3000.sdf", &chembl[..100]),
        ("queries/moses.smi", &moses[..]),
    ] {
        let records = load(name);
        assert_eq!(records.len(), expected.len(), "{name}");
        for (record, expected) in records.iter().zip(expected) {
            assert_eq!(record.name(), expected.name(), "{name}");
            assert!(
                isomorphic(record.graph(), expected.graph()),
                "{name}: {}",
                record.name()
            );
        }
    }
}

#[test]
#[ignore = "needs EMBASSI_DATA"]
fn one_graph_in_two_formats_is_the_same() {
    let molecules = ["03F", "13136", "CYN", "HWB", "TYR"];
    let mut pairs = molecules
        .map(|name| {
            [
                format!("formats/sdf/{name}.sdf"),
                format!("formats/sdf/{name}.v3000.sdf"),
            ]
        })
        .to_vec();
    pairs.push([
        "formats/gml/complexes_ged_query.gml".into(),
        "formats/graphml/networkx361_complex.graphml".into(),
    ]);
    for [one, other] in pairs {
        assert!(
            isomorphic(load(&one)[0].graph(), load(&other)[0].graph()),
            "{one}"
        );
    }
}

#[test]
#[ignore = "needs EMBASSI_DATA"]
fn tudatasets_equal_their_gspan_forms() {
    for (dataset, text) in [
        ("MUTAG", "mutag"),
        ("KKI", "kki"),
        ("PTC_FM.zip", "ptc_fm"),
        ("NCI1.zip", "nci1"),
        ("IMDB-BINARY.zip", "imdb-binary"),
    ] {
        let reader = ReadOptions::new()
            .ignore_edge_labels(true)
            .open(path("tu").join(dataset));
        let (records, expected) = (
            reader.unwrap().map(Result::unwrap),
            load(&format!("graphs/{text}.txt.gz")),
        );
        for (record, expected) in records.zip(&expected) {
            assert!(record.class().is_some() && record.name() == expected.name());
            assert!(
                isomorphic(record.graph(), expected.graph()),
                "{dataset}: {}",
                record.name()
            );
        }
    }
}
