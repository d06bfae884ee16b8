//! DOT.

use embassi_io::ReadOptions;

use crate::support::*;

#[test]
fn statements_mean_what_they_do_to_graphviz() {
    for (text, expected) in [
        (
            "digraph { a -> {b c} -> d }",
            "0 0 0 0 | 0>1:0 0>2:0 1>3:0 2>3:0",
        ),
        ("DiGraph{a,b->c:p:sw[label=x]}", "0 0 0 | 0>2:x 1>2:x"),
        (
            "graph { a; node [label=x]; a; b; { node [label=y] c } d; e [label=\"\\N\"] }",
            "0 x y x 0 |",
        ),
        (
            "graph { subgraph s { a } subgraph s { b } -- c }",
            "0 0 0 | 0-2:0 1-2:0",
        ),
        (
            "graph { edge [label=x]; a -- b [label=\"\"]; b -- c [label=y, color=red] }",
            "0 0 0 | 0-1:0 1-2:y",
        ),
        ("graph { a -- b [weight=2] }", "0 0 | 0-1:2"),
        (
            "graph { a -- b [weight=100, constraint=true] }",
            "0 0 | 0-1:0",
        ),
        ("graph { a -- b; b -- a }", "0 0 | 0-1:0 1-0:0"),
        (
            "strict graph { a -- b [label=x]; b -- a [label=y] }",
            "0 0 | 0-1:y",
        ),
        (
            "graph { a -- b [key=0]; a -- b [key=0]; a -- b [key=1] }",
            "0 0 | 0-1:0 0-1:0",
        ),
        (
            "graph { \"a\" [label=\"x\\\"\" + \"y\\\nz\"]; <a> -- \"node\"; \"node\" [label=<<b>1</b>>] }",
            "x\"yz <b>1</b> | 0-1:0",
        ),
        (
            "# 1 \"x.c\"\ngraph { -1.5 [shape=box, color=red, op=add] /* a\n-- b */ }",
            "add |",
        ),
    ] {
        assert_eq!(plain(text), expected, "{text}");
    }
    assert_eq!(
        first(
            &ReadOptions::new().vertex_label("shape"),
            "graph { a [shape=box] }"
        ),
        "box |"
    );
    assert_eq!(
        names("digraph \"CFG for 'f'\" {} digraph G { label=title }"),
        ["CFG for 'f'", "title"]
    );
    assert_warns("digraph { a -> b [style=invis] }", "invisible");
}

#[test]
fn faults_name_their_line() {
    assert_refused(
        "digraph {\na -- b }",
        2,
        "`--` stands where a digraph's `->`",
    );
    assert_refused("graph {\n2a }", 2, "double quotes");
    assert_refused("graph {\na [label=\"x]\n}", 2, "never closed");
    assert_refused(format!("graph {}", "{".repeat(100_000)), 1, "nesting");
}
