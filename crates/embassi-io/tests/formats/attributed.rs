//! The formats with named attributes.

use embassi_io::{ErrorKind, ReadOptions, Record};

use crate::support::*;

const SAMPLES: [&str; 6] = [
    "graph.gxl",
    "graph.graphml",
    "graph.gml",
    "graph.json",
    "graph.gexf",
    "graph.dot",
];

#[test]
fn all_formats_give_one_graph() {
    for name in SAMPLES {
        let records = read(sample(name));
        assert_eq!(
            records.iter().map(outline).collect::<Vec<_>>(),
            ["C O Né | 0-1:2 0-2:1"],
            "{name}"
        );
        assert!(warnings(open(&ReadOptions::new(), sample(name))).is_empty());
    }
}

#[test]
fn no_cut_file_gives_a_graph() {
    for name in SAMPLES {
        let text = sample(name);
        for length in 1..text.trim_end().len() {
            let outcome = read_with(&ReadOptions::new(), &text.as_bytes()[..length]);
            // The first letter of the GML is a valid SMILES.
            assert!(
                outcome.is_err() || &text[..length] == "C",
                "{name} cut at {length}"
            );
        }
    }
}

#[test]
fn an_ambiguous_label_lists_the_attributes_and_names_the_flag() {
    let text = "graph [\nnode [ id 1 kind \"a\" size 3 ]\nedge [ source 1 target 1 u 1 w 2 ] ]";
    assert_refused(text, 2, "`kind`, `size`; choose one with --vertex-label");
    let options = ReadOptions::new().vertex_label("size");
    assert_fault(
        read_with(&options, text),
        3,
        "`u`, `w`; choose one with --edge-label",
    );
    assert_eq!(first(&options.edge_label("w"), text), "3 | 0-0:2");
    assert_eq!(
        first(
            &ReadOptions::new()
                .vertex_label("id")
                .ignore_edge_labels(true),
            text
        ),
        "1 | 0-0:0"
    );
    assert_fault(
        read_with(&ReadOptions::new().vertex_label("knd"), text),
        2,
        "`knd` (found: `kind`, `size`)",
    );
    let error = read_with(&ReadOptions::new().skip_invalid(true), text).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::AmbiguousLabel);
}

#[test]
fn one_attribute_labels_the_whole_file() {
    assert_refused(
        "graph [ node [ id 1 a 1 ] ]\ngraph [ node [ id 1 b 1 ] ]",
        2,
        "earlier graphs",
    );
    let mut reader = open(
        &ReadOptions::new(),
        "graph [ node [ id 1 a 5 ] ]\ngraph [ node [ id 1 a 6 label 7 ] node [ id 2 ] ]",
    )
    .unwrap();
    assert_eq!(outline(&reader.nth(1).unwrap().unwrap()), "6 0 |");
    assert_eq!(
        (reader.vertex_attribute(), reader.edge_attribute()),
        (Some("a"), None)
    );
    assert!(reader.warnings()[0].to_string().contains("has no `a`"));
}

#[test]
fn label_wins_unless_it_only_names_the_nodes() {
    let text = r#"graph [ node [ id 0 label "x" kind "C" ] node [ id 1 label "1" kind "O" ] ]"#;
    assert_eq!(first(&ReadOptions::new(), text), "x 1 |");
    assert!(warnings(open(&ReadOptions::new(), text))[0].contains("`label` is used"));
    let named = text.replace("\"x\"", "\"0\"");
    assert_eq!(plain(&named), "C O |");
    assert_silent(&named);
    assert_refused(named.replace("kind", "size 1 kind"), 1, "`size`; choose");
}

#[test]
fn the_file_outranks_the_option_on_direction() {
    let graphml = |graph: &str, edge: &str| {
        format!(
            r#"<graphml><graph {graph}><node id="a"/><node id="b"/><edge source="a" target="b"/>{edge}</graph></graphml>"#
        )
    };
    let (plain, arcs) = (ReadOptions::new(), ReadOptions::new().directed(true));
    assert_eq!(first(&arcs, &graphml("", "")), "0 0 | 0>1:0");
    assert_eq!(
        first(&arcs, &graphml(r#"edgedefault="undirected""#, "")),
        "0 0 | 0-1:0"
    );
    let mixed = graphml(
        r#"edgedefault="undirected""#,
        r#"<edge source="b" target="b" directed="true"/>"#,
    );
    assert_eq!(first(&plain, &mixed), "0 0 | 0>1:0 1>0:0 1>1:0");
    for (name, clean, changed) in [
        ("graph.gxl", "undirected", "defaultdirected"),
        ("graph.gml", "# A comment.", "directed 1"),
        ("graph.json", "\"directed\": false", "\"directed\": true"),
    ] {
        assert_eq!(
            first(&plain, &sample(name).replace(clean, changed)),
            "C O Né | 0>1:2 0>2:1"
        );
    }
}

#[test]
fn nested_graphs_are_merged_and_yed_captions_are_labels() {
    let text = r#"<graphml xmlns:y="y"><key id="g" for="node" yfiles.type="nodegraphics"/>
        <graph edgedefault="undirected">
          <node id="a"><data key="g"><y:Shape><y:NodeLabel>R&amp;D<y:Model/></y:NodeLabel></y:Shape></data>
            <graph><node id="a::b"><data key="g"><y:Shape><y:NodeLabel>lab</y:NodeLabel></y:Shape></data></node></graph>
          </node>
          <edge source="a" target="a::b"/>
        </graph></graphml>"#;
    assert_eq!(first(&ReadOptions::new(), text), "R&D lab | 0-1:0");
}

#[test]
fn json_takes_links_arrays_and_positions() {
    let graph =
        r#"{"nodes": [{"k": true}, {"k": "}"}], "links": [{"source": 1, "target": 0, "w": null}]}"#;
    for text in [
        format!("[{graph},\n{graph}]"),
        format!("{graph}\n{graph}\n"),
    ] {
        assert_eq!(
            read(text).iter().map(outline).collect::<Vec<_>>(),
            ["true } | 1-0:0"; 2]
        );
    }
    let python = r#"{"nodes": [{"k": NaN}, {"k": -Infinity}, {"k": "\" NaN\\"}], "edges": []}"#;
    assert_eq!(first(&ReadOptions::new(), python), "0 -inf \" NaN\\ |");
    assert_refused(r#"{"vertices": []}"#, 1, "needs `nodes`");
    assert_refused("{\"nodes\": [\n1 2]}", 2, "broken");
}

#[test]
fn a_bad_graph_names_its_line_and_can_be_skipped() {
    for (name, clean, broken, line, cause) in [
        ("graph.gxl", "to=\"_3\"", "to=\"_4\"", 9, "vertex `_4`"),
        ("graph.gxl", "<node id=\"_2\">", "<node>", 6, "no id"),
        (
            "graph.graphml",
            "<node id=\"a\"/>",
            "<hyperedge/>",
            7,
            "hyperedge",
        ),
        (
            "graph.graphml",
            "target=\"c\"",
            "target=\"b\"",
            10,
            "two different edges",
        ),
        ("graph.gml", "id 3", "id 2", 7, "listed twice"),
        (
            "graph.json",
            "\"target\": \"o\"",
            "\"to\": \"o\"",
            11,
            "lacks one of its ends",
        ),
    ] {
        let text = sample(name).replace(clean, broken) + &sample(name);
        assert_refused(&text, line, cause);
        let records = read_with(&ReadOptions::new().skip_invalid(true), &text).unwrap();
        assert!(records.iter().map(Record::position).eq([2]), "{name}");
    }
}

#[test]
fn no_entity_is_expanded() {
    let files = folder(&[("other.txt", "N")]);
    let outside = format!("SYSTEM \"{}\"", files.path().join("other.txt").display());
    for definition in [outside.as_str(), "\"N\""] {
        let text = sample("graph.gxl").replace(
            "SYSTEM \"gxl-1.0.dtd\"",
            &format!("[<!ENTITY e {definition}>]"),
        );
        assert_eq!(read(&text).len(), 1);
        assert_refused(text.replace("Né", "&e;"), 7, "`&e;`");
        assert_refused(text.replace("café", "&e;"), 4, "entity");
    }
}

#[test]
fn gxl_folders_and_collections_name_graphs_by_file() {
    let gxl = sample("graph.gxl");
    let list = r#"<GraphCollection><prints>
        <print file="c.gxl" class="x"/><print file="gone.gxl"/><print file="b.gxl"/>
        <print file="../a.gxl"/><graph file="a.gxl" class="y"/></prints></GraphCollection>"#;
    let files = folder(&[
        ("a.gxl", gxl.as_str()),
        ("b.gxl", &gxl[..200]),
        ("c.gxl", &gxl),
        ("all.cxl", list),
    ]);
    let summary = |name: &str| {
        let reader = ReadOptions::new()
            .skip_invalid(true)
            .open(files.path().join(name))
            .unwrap();
        let describe = |record: Record| {
            format!(
                "{} {} {:?}",
                record.position(),
                record.name(),
                record.class()
            )
        };
        reader
            .map(|record| describe(record.unwrap()))
            .collect::<Vec<_>>()
    };
    assert_eq!(summary(""), ["1 a None", "3 c None"]);
    assert_eq!(summary("all.cxl"), ["1 c Some(\"x\")", "5 a Some(\"y\")"]);
    assert_fault(
        embassi_io::read(files.path().join("all.cxl")),
        2,
        "`gone.gxl`",
    );
    assert_refused(list, 0, "by its path");
}

#[test]
fn numbers_have_one_spelling_and_not_a_number_is_missing() {
    let each = |values: [&str; 4], node: fn(usize, &str) -> String| -> String {
        (0..)
            .zip(values)
            .map(|(id, value)| node(id, value))
            .collect()
    };
    let gml = each(["5.E0", "NAN", "+INF", "-Inf"], |id, value| {
        format!("node [ id {id} k {value} ] ")
    });
    let graphml = each(["05", "nan", "INF", "-Infinity"], |id, value| {
        format!(r#"<node id="{id}"><data key="k">{value}</data></node>"#)
    });
    let gxl = each(["5.0", "NaN", "Infinity", "-inf"], |id, value| {
        format!(r#"<node id="{id}"><attr name="k"><float>{value}</float></attr></node>"#)
    });
    for text in [
        format!("graph [ {gml}]"),
        format!(r#"<graphml><key id="k" attr.type="double"/><graph>{graphml}</graph></graphml>"#),
        format!("<gxl><graph>{gxl}</graph></gxl>"),
        r#"{"nodes": [{"k": 5}, {"k": NaN}, {"k": Infinity}, {"k": -Infinity}], "edges": []}"#
            .into(),
    ] {
        assert_eq!(
            first(&ReadOptions::new(), &text),
            "5 0 inf -inf |",
            "{text}"
        );
        assert!(warnings(open(&ReadOptions::new(), &text))[0].contains("has no `k`"));
    }
}

#[test]
fn values_of_other_kinds_stay_apart() {
    let gxl = r#"<gxl><graph>
        <node id="a"><attr name="k"><locator xlink:href="x"/></attr></node>
        <node id="b"><attr name="k"><bool>True</bool></attr></node>
        <node id="c"><attr name="k"><set><int>2</int><int>1</int></set></attr></node>
        <node id="d"><attr name="k"><seq><int>2</int><int>1</int></seq></attr></node>
        </graph></gxl>"#;
    assert_eq!(first(&ReadOptions::new(), gxl), "x true 1,2 2,1 |");
    let gml = r#"graph [ node [ id 0 k "_networkx_list_start" k 1 ] node [ id 1 k 1 k 2 ] ]"#;
    assert_eq!(first(&ReadOptions::new(), gml), "1 1,2 |");
}

#[test]
fn a_key_id_may_serve_both_nodes_and_edges() {
    let text = r#"<graphml>
        <key id="a" for="node" attr.name="code" attr.type="string"/>
        <key id="a" for="edge" attr.name="order" attr.type="int"/>
        <graph><node id="n"><data key="a">007</data></node>
        <edge source="n" target="n"><data key="a">02</data></edge></graph></graphml>"#;
    let options = ReadOptions::new().vertex_label("code").edge_label("order");
    assert_eq!(first(&options, text), "007 | 0-0:2");
}

#[test]
fn a_direction_is_never_guessed_in_silence() {
    let edge = r#"<edge source="a" target="a" directed="yes"/>"#;
    assert_refused(
        format!(r#"<graphml><graph><node id="a"/>{edge}</graph></graphml>"#),
        1,
        "`directed` is `yes`",
    );
    let gxl = sample("graph.gxl");
    assert_refused(
        gxl.replace("to=\"_3\"", "to=\"_3\" isdirected=\"\""),
        9,
        "`isdirected`",
    );
    let unsaid = gxl.replace("edgemode=\"undirected\"", "");
    assert!(warnings(open(&ReadOptions::new(), &unsaid))[0].contains("no `edgemode`"));
    assert!(warnings(open(&ReadOptions::new().directed(true), &unsaid)).is_empty());
}

#[test]
fn a_name_is_not_taken_for_a_position() {
    let text = r#"{"nodes": [{"key": "1"}, {"key": "2"}, {"key": "0"}],
        "edges": [{"source": "1", "target": "2"}]}"#;
    assert_refused(text, 2, "not every node has an `id`");
}

#[test]
fn node_names_that_pass_for_labels_draw_a_warning() {
    let warnings_of = |labels: [&str; 4]| {
        let nodes = [0, 1, 2, 3].map(|id| format!("node [ id {id} label \"{}\" ]", labels[id]));
        warnings(open(
            &ReadOptions::new(),
            format!("graph [ {} ]", nodes.join(" ")),
        ))
    };
    assert!(warnings_of(["1", "2", "3", "4"])[0].contains("may only name"));
    assert!(warnings_of(["C", "O", "C", "N"]).is_empty());
}
