//! Edge lists.

use embassi_io::ReadOptions;

use crate::support::*;

#[test]
fn every_layout_gives_the_same_path() {
    for text in [
        "a b 0.5\nb c 2\n",
        "% KONECT\n7\t3\t0.50\n3 9 2.0\n",
        "New York,Boston,0.5\nBoston,\"Rome, NY\",2\n",
        "a;b;0,5\nb;c;2\n",
        "a b {'weight': 0.5}\nb c {'weight': np.float64(2.0), 'note': None}\n",
        "Weight,Target,Source\n0.5,b,a\n2,c,b\n",
        ",from,to,w\n0,a,b,0.5\n1,b,c,2\n",
        "Source,Target,Type,Id,Weight\na,b,Undirected,0,0.5\nb,c,Undirected,1,2\n",
        "protein1 protein2 score\nx y 0.5\ny z 2\n",
        "head\trelation\ttail\na\t0.5\tb\nb\t2\tc\n",
        "who,whom,times\n1,2,0.5\n2,3,2\n",
    ] {
        assert_eq!(plain(text), "0 0 0 | 0-1:0.5 1-2:2", "{text}");
    }
}

#[test]
fn names_that_look_like_headings_are_vertices() {
    for text in [
        "node1 node2\nnode2 node3\n",
        "u v\nv w\n",
        "start end\nend stop\n",
        "t u\nu v\n",
        "init start\nstart end\n",
    ] {
        assert_eq!(plain(text), "0 0 0 | 0-1:0 1-2:0", "{text}");
    }
    assert_eq!(
        first(
            &ReadOptions::new().vertex_label("id").directed(true),
            "x y\ny z\n"
        ),
        "x y z | 0>1:0 1>2:0"
    );
    assert_eq!(plain("source,target,type\na,b,Directed\n"), "0 0 | 0>1:0");
    assert_eq!(names(&sample("edges.csv")), ["café", "other"]);
}

#[test]
fn a_doubtful_row_is_reported() {
    assert_refused("1 2\n2 3\n3 4\n4 5 6\n", 4, "has 3 cells");
    assert_refused("source,target\na,b\nc,\n", 3, "lacks one");
    assert_refused("source,target,u,w\na,b,1,2\n", 2, "--edge-label");
    assert_warns("3 2\n0 1\n1 2\n", "counts the vertices and edges");
    assert_warns("person,friend\nAnn,Bob\nBob,Cy\n", "if it is a header");
    assert_warns("# Directed graph: x\n0 1\n1 2\n", "--directed");
    assert_silent(sample("graph.edgelist"));
}
