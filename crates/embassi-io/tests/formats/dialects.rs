//! What particular programs write, and labels of several attributes.

use embassi_io::ReadOptions;

use crate::support::*;

#[test]
fn gephi_and_yed_write_gml_in_their_own_ways() {
    let gml = |node: &str, edge: &str| {
        format!(
            "graph [ node [ id 1 label \"a\" ] node [ id 2 {node} ] edge [ source 2 target 1 {edge} ] ]"
        )
    };
    assert_eq!(
        plain(&gml("label \"a\"", "id \"0\" value 1.0 directed 1")),
        "a a | 1>0:1"
    );
    assert_eq!(plain(&gml("label \"a\"", "directed 0")), "a a | 1-0:0");
    assert_refused(gml("", "directed 2"), 1, "`directed` is `2`");
    assert_eq!(
        plain(&gml("label \"\" gid 1", "label \"\"")),
        plain(&gml("", ""))
    );
}

#[test]
fn rustworkx_nests_its_attributes() {
    let text = r#"{"directed": false, "multigraph": true, "attrs": {"name": "g"},
        "nodes": [{"id": 0, "data": {"kind": "C"}}, {"id": 4, "data": {"kind": "O"}}],
        "links": [{"source": 0, "target": 4, "id": 0, "data": {"order": "2"}}]}"#;
    assert_eq!(
        (plain(text), names(text)),
        ("C O | 0-1:2".into(), vec!["g".into()])
    );
    let whole = first(&ReadOptions::new().edge_label("data"), text);
    assert_eq!(whole, r#"C O | 0-1:{"order":"2"}"#);
}

#[test]
fn an_edges_key_is_a_label_on_request() {
    let json = r#"{"multigraph": true, "nodes": [{"id": 0}], "edges": [{"source": 0, "target": 0, "key": "owns"}]}"#;
    let gml = r#"graph [ multigraph 1 node [ id 0 ] edge [ source 0 target 0 key "owns" ] ]"#;
    for text in [json, gml] {
        assert_eq!(
            first(&ReadOptions::new().edge_label("key"), text),
            "0 | 0-0:owns"
        );
        assert_eq!(plain(text), "0 | 0-0:0");
        assert_warns(text, "--edge-label key");
        assert_silent(text.replace("\"owns\"", "0"));
    }
}

#[test]
fn a_miners_remarks_are_passed_over() {
    let text =
        "t # 0\nv 0 C\n\nSupport: 2\nwhere: [0, 1]\n\n-----\n\nt # 1\nv 0 N\nTotal:\t0.1 s\n";
    assert_eq!(read(text), read("t # 0\nv 0 C\nt # 1\nv 0 N\n"));
}

#[test]
fn a_label_may_be_several_attributes_unless_one_has_that_name() {
    let json =
        |fields: &str| format!(r#"{{"nodes": [{{"x": 1.0, "y": "2,3"{fields}}}], "edges": []}}"#);
    let options = ReadOptions::new().vertex_label("y,x");
    assert_eq!(first(&options, &json("")), "2\\,3,1 |");
    assert_eq!(first(&options, &json(r#", "y,x": "own""#)), "own |");
    assert_fault(
        read_with(&options.vertex_label("x,z"), json("")),
        1,
        "attribute `z`",
    );
}

#[test]
fn floats_that_all_differ_draw_a_warning_unless_they_are_read_as_numbers() {
    let text = "t # a\nv 0 0.25\nv 1 1.5\nv 2 2.75\n";
    assert_warns(text, "`euclidean = 1`");
    assert_silent(text.replace("1.5", "0.25"));
    assert_silent(text.replace('.', ""));
    let numeric = ReadOptions::new().numeric_vertex_labels(true);
    assert!(warnings(open(&numeric, text)).is_empty());
    assert_fault(
        read_with(&numeric, text.replace("1.5", "1,5")),
        0,
        "does not have 1 numbers",
    );
}

#[test]
fn euclidean_costs_yield_to_pairs_and_exclude_relabel() {
    use embassi_core::LabelCosts;

    let text = "[edge]\neuclidean = 2\npairs = [{ from = '0,0', to = '1,1', cost = 9 }]\n";
    let file = ReadOptions::new()
        .read_cost_model_stream("costs", text.as_bytes())
        .unwrap();
    let cost = |from: &str, to: &str| {
        file.costs()
            .edge()
            .relabel(&from.into(), &to.into())
            .to_string()
    };
    assert_eq!(
        [
            cost("[3, 0]", "(0, 4)"),
            cost("0.1", "0.3"),
            cost("1,1", "0,0"),
            cost("1", "1,1")
        ],
        ["10", "0.4", "9", "NaN"]
    );
    assert_fault(
        ReadOptions::new().read_costs_stream("costs", text.as_bytes()),
        0,
        "read_cost_model",
    );
    let both = ReadOptions::new()
        .read_cost_model_stream("costs", "[edge]\neuclidean = 2\nrelabel = 1".as_bytes());
    assert_fault(both, 3, "keep one");
}
