//! GEXF.

use embassi_io::ReadOptions;

use crate::support::*;

fn gexf(graph: &str, nodes: &str, edges: &str) -> String {
    format!("<gexf><graph {graph}><nodes>{nodes}</nodes><edges>{edges}</edges></graph></gexf>")
}

const NODES: &str = "<node id='a' label='a'/><node id='b'/>";

#[test]
fn direction_is_the_graphs_or_the_edges() {
    let edge = |kind: &str| format!("<edge source='a' target='b' {kind}/>");
    assert_eq!(plain(&gexf("", NODES, &edge(""))), "0 0 | 0-1:0");
    assert_eq!(
        plain(&gexf("defaultedgetype='directed'", NODES, &edge(""))),
        "0 0 | 0>1:0"
    );
    assert_eq!(
        plain(&gexf("", NODES, &edge("type='directed'"))),
        "0 0 | 0>1:0"
    );
    assert_refused(gexf("", NODES, &edge("type='sideways'")), 1, "`sideways`");
    let kinds = edge("kind='x'") + &edge("kind='y'");
    assert_eq!(plain(&gexf("", NODES, &kinds)), "0 0 | 0-1:x 0-1:y");
}

#[test]
fn captions_positions_and_nested_nodes() {
    let nested = "<node id='a' label='Ann'><nodes><node id='b' label='Bob'/></nodes></node>";
    assert_eq!(plain(&gexf("", nested, "")), "Ann Bob |");
    let placed = first(
        &ReadOptions::new().vertex_label("viz:x,viz:y"),
        &sample("graph.gexf"),
    );
    assert!(placed.starts_with("0.5,2 "));
}

#[test]
fn time_is_not_passed_over_in_silence() {
    assert_warns(
        gexf("", "<node id='a' start='1'/>", ""),
        "changes over time",
    );
    let values = "<node id='a'><attvalues><attvalue for='k' value='1'/><attvalue for='k' value='2'/></attvalues></node>";
    assert_refused(gexf("", values, ""), 1, "several values");
}

#[test]
fn weights_that_begin_in_a_later_graph_draw_a_warning() {
    let with = |weight: &str| {
        gexf(
            "",
            NODES,
            &format!("<edge source='a' target='b' {weight}/>"),
        )
    };
    let text = with("") + &with("weight='2'");
    assert_warns(&text, "earlier graphs lack it");
    let records = read_with(&ReadOptions::new().edge_label("weight"), &text).unwrap();
    assert_eq!(outline(&records[0]), "0 0 | 0-1:1");
}
