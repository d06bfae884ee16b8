//! Corners of the formats that their usual writers never reach.

use crate::support::{outline, read};

#[track_caller]
fn assert_reads(input: &str, expected: &str) {
    assert_eq!(
        read(input).iter().map(outline).collect::<Vec<_>>(),
        [expected]
    );
}

#[test]
fn gml_has_comments_nodes_without_ids_and_lists_before_the_graph() {
    let edge = r#"node [ id 1 atom "C" comment "a" ] node [ id 2 atom "O" ] edge [ source 1 target 2 comment "b" ]"#;
    for start in ["", "comment \"c\" ", "meta [ a 1 b [ c 2 ] ]\n"] {
        assert_reads(
            &format!("{start}graph [ {edge} node [ atom \"N\" ] ]"),
            "C O N | 0-1:0",
        );
    }
}

#[test]
fn foreign_xml_attributes_do_not_stand_in_for_those_of_graphml() {
    assert_reads(
        r#"<graphml xmlns:x="x"><graph edgedefault="undirected">
            <node x:id="7" id="a"/><node id="b"/><node id="c"/><edge x:source="c" source="a" target="b"/>
        </graph></graphml>"#,
        "0 0 0 | 0-1:0",
    );
}

#[test]
fn a_json_graph_is_a_multigraph_unless_it_says_otherwise() {
    let rest =
        r#""nodes": [{"id": 0}, {"id": 1}], "edges": [{"source": 0, "target": 1, "key": 7}]"#;
    assert_reads(&format!("{{{rest}}}"), "0 0 | 0-1:0");
    assert_reads(&format!("{{\"multigraph\": false, {rest}}}"), "0 0 | 0-1:7");
}

#[test]
fn gxl_tuples_that_differ_get_different_labels() {
    let node = |id, one, other| {
        format!(
            r#"<node id="{id}"><attr name="t"><tup><string>{one}</string><string>{other}</string></tup></attr></node>"#
        )
    };
    let nodes = node(1, "a,b", "c") + &node(2, "a", "b,c");
    assert_reads(
        &format!(r#"<gxl><graph edgemode="undirected">{nodes}</graph></gxl>"#),
        r"a\,b,c a,b\,c |",
    );
}

fn molfile(counts: &str, table: &str) -> String {
    format!("name\n\n\n{counts}\n{table}\nM  END\n$$$$\n")
}

#[test]
fn atom_lists_and_query_atoms_are_wildcards() {
    for symbol in [
        "[N,O]",
        "NOT[N,O]",
        "\"NOT [N,O]\"",
        "NOT [N,O]",
        "QH",
        "Pol",
    ] {
        let table = format!(
            "M  V30 BEGIN CTAB\nM  V30 COUNTS 1 0 0 0 0\nM  V30 BEGIN ATOM\nM  V30 1 {symbol} 0 0 0 0\nM  V30 END ATOM\nM  V30 END CTAB"
        );
        assert_reads(
            &molfile("  0  0  0  0  0  0  0  0  0  0999 V3000", &table),
            "* |",
        );
    }
}

#[test]
fn a_v2000_property_can_make_an_atom_a_list_or_be_skipped() {
    let atom = "    0.0000    0.0000    0.0000 N   0  0  0  0  0  0  0  0  0  0  0  0";
    for (before, expected) in [("", "* |"), ("S  SKP  1\n", "N |")] {
        let table = format!("{atom}\n{before}M  ALS   1  2 F N   O   ");
        assert_reads(
            &molfile("  1  0  0  0  0  0  0  0  0  0999 V2000", &table),
            expected,
        );
    }
}
