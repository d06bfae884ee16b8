use embassi::{Costs, EditCosts, Graph, Hierarchy, Table, Uniform};
use embassi_testkit::{Cases, PairCase};
use serde::Serialize;
use serde::de::DeserializeOwned;

fn round_trip<T: Serialize + DeserializeOwned>(value: &T) -> T {
    serde_json::from_str(&serde_json::to_string(value).unwrap()).unwrap()
}

#[test]
fn graphs_and_edit_paths_survive() {
    let property = |case: &PairCase| {
        assert_eq!(round_trip(&case.source), case.source);
        let path = case.problem().edit_path(&case.best_mapping()).unwrap();
        assert_eq!(round_trip(&path), path);
    };
    Cases::new().with_count(100).check(property).unwrap();
}

#[test]
fn costs_survive() {
    let vertex = Table::new(Uniform::new(2, 4))
        .with_relabel('A', 'B', 1)
        .with_delete('B', 7);
    let costs = round_trip(&Costs::new(
        vertex,
        Hierarchy::new(Uniform::new(3, 5)).with_group([1_u8, 2], 1),
    ));
    assert_eq!(
        [
            costs.relabel_vertex(&'A', &'B'),
            costs.relabel_vertex(&'B', &'A'),
            costs.delete_vertex(&'B')
        ],
        [1, 4, 7]
    );
    assert_eq!(
        [
            costs.relabel_edge(&2, &1),
            costs.relabel_edge(&2, &3),
            costs.insert_edge(&1)
        ],
        [1, 5, 3]
    );
}

#[test]
fn a_graph_with_a_dangling_edge_is_refused() {
    let text =
        r#"{"directed": false, "vertices": ["A"], "edges": [{"from": 0, "to": 4, "label": null}]}"#;
    let error = serde_json::from_str::<Graph<char>>(text).unwrap_err();
    assert!(error.to_string().contains("no vertex 4"), "{error}");
}

#[test]
fn a_table_that_repeats_a_label_is_refused() {
    let text =
        serde_json::to_string(&Table::new(Uniform::new(1, 1)).with_pair('A', 'B', 2)).unwrap();
    let error = serde_json::from_str::<Table<char, u32>>(&text.replace('B', "A")).unwrap_err();
    assert!(error.to_string().contains("listed twice"), "{error}");
}
