//! Graphs, costs and stages behind pointers.

use std::rc::Rc;
use std::sync::Arc;

use embassi::{
    AStar, Beam, Branch, Costs, Database, EditCosts, LabelCosts, LowerBound, Uniform, UpperBound,
    Verifier,
};
use embassi_testkit::{Cases, SearchCase, oracle};

#[test]
fn boxed_choices_give_the_exact_answer() {
    let property = |case: &SearchCase| {
        let edge: Arc<dyn LabelCosts<char, Cost = u32>> = Arc::new(Uniform::asymmetric(1, 2, 1));
        let costs: Box<dyn EditCosts<char, char, Cost = u32>> =
            Box::new(Costs::new(Uniform::asymmetric(3, 1, 2), edge));
        let mut db = Database::builder()
            .costs(costs)
            .filter(Box::new(Branch) as Box<dyn LowerBound>)
            .upper_bound(Arc::new(Beam::new(2)) as Arc<dyn UpperBound>)
            .verifier(Box::new(AStar::default()) as Box<dyn Verifier>)
            .build_empty();
        for graph in &case.graphs {
            db.insert(&Rc::new(graph)).unwrap();
        }
        let plain = Costs::new(Uniform::asymmetric(3, 1, 2), Uniform::asymmetric(1, 2, 1));
        let hits = db.range(&Box::new(&case.query), u32::MAX).unwrap();
        assert_eq!(hits.len(), case.graphs.len());
        for hit in hits {
            assert_eq!(
                hit.distance,
                oracle::distance(&case.query, &case.graphs[hit.id.index()], &plain)
            );
        }
    };
    Cases::new().with_count(100).check(property).unwrap();
}
