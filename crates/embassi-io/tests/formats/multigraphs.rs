//! Parallel edges, and arcs as edges.

use embassi_io::{Format, ReadOptions, Writer};

use crate::support::*;

const GML: &str =
    "graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 ] edge [ source 1 target 0 ] ]";

#[test]
fn parallel_edges_are_kept_if_the_file_or_the_user_says_so() {
    let json = r#"{"multigraph": true, "nodes": [{}, {}], "edges": [{"source": 0, "target": 1}, {"source": 1, "target": 0}]}"#;
    let gexf = "<gexf><graph><attributes class='edge'><attribute id='0' title='networkx_key'/></attributes>\
        <nodes><node id='a'/><node id='b'/></nodes>\
        <edges><edge source='a' target='b'/><edge source='b' target='a'/></edges></graph></gexf>";
    let mut writer = Writer::new(Vec::new(), Format::GraphMl).unwrap();
    writer.write(&read(json)[0]).unwrap();
    let graphml = String::from_utf8(writer.finish().unwrap()).unwrap();
    for text in [
        json,
        gexf,
        &graphml,
        &GML.replacen('[', "[ multigraph 1", 1),
    ] {
        let mut reader = open(&ReadOptions::new(), text).unwrap();
        assert_eq!(
            outline(&reader.next().unwrap().unwrap()),
            "0 0 | 0-1:0 1-0:0"
        );
        assert!(reader.has_parallel_edges());
    }
    assert_eq!(plain(GML), "0 0 | 0-1:0");
    assert_warns(GML, "--multigraph");
    assert_eq!(
        first(&ReadOptions::new().multigraph(true), GML),
        "0 0 | 0-1:0 1-0:0"
    );
}

#[test]
fn opposite_arcs_are_one_edge_or_two_in_a_multigraph() {
    let (arcs, options) = (
        GML.replacen('[', "[ directed 1", 1),
        ReadOptions::new().undirected(true),
    );
    assert_eq!(first(&options, &arcs), "0 0 | 0-1:0");
    assert!(warnings(open(&options, &arcs)).is_empty());
    assert_eq!(first(&options.multigraph(true), &arcs), "0 0 | 0-1:0 1-0:0");
}

#[test]
fn a_dataset_lists_each_parallel_edge_both_ways() {
    let folder = folder(&[
        ("D_A.txt", "1,2\n1,2\n2,1\n2,1\n2,2\n"),
        ("D_graph_indicator.txt", "1\n1\n"),
    ]);
    let mut reader = ReadOptions::new()
        .multigraph(true)
        .open(folder.path())
        .unwrap();
    assert_eq!(
        outline(&reader.next().unwrap().unwrap()),
        "0 0 | 0-1:0 0-1:0 1-1:0"
    );
}
