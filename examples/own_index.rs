//! Swapping the index, and writing and testing your own.

use embassi::{
    Database, Graph, Metric, MetricIndex, Neighbor, PointId, Vector, VectorMetric, VpTree,
};
use embassi_testkit::{Cases, check_index};

/// Measures every vector. The nearest-neighbour queries follow from these four methods.
#[derive(Default)]
struct List {
    metric: VectorMetric,
    vectors: Vec<Option<Vector>>,
}

impl MetricIndex<VectorMetric> for List {
    fn build(&mut self, metric: VectorMetric, vectors: Vec<Vector>) {
        self.metric = metric;
        self.vectors = vectors.into_iter().map(Some).collect();
    }

    fn insert(&mut self, vector: Vector) -> PointId {
        self.vectors.push(Some(vector));
        PointId::new(self.vectors.len() - 1)
    }

    fn remove(&mut self, id: PointId) -> bool {
        self.vectors
            .get_mut(id.index())
            .and_then(Option::take)
            .is_some()
    }

    fn range_into(&self, query: &Vector, radius: u32, found: &mut Vec<Neighbor<u32>>) {
        for (id, vector) in (0..).map(PointId::new).zip(&self.vectors) {
            let distance = vector.map(|vector| self.metric.distance(query, &vector));
            found.extend(
                distance
                    .filter(|&d| d <= radius)
                    .map(|d| Neighbor::new(id, d)),
            );
        }
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    check_index(List::default, &Cases::new().with_count(100))?;

    let path = |n| Graph::undirected_from(vec![(); n], (1..n).map(|i| (i - 1, i, ())));
    let paths = (1..20).map(path).collect::<Result<Vec<_>, _>>()?;
    let tree = Database::builder().index(VpTree::default()).build(&paths)?;
    let list = Database::builder().index(List::default()).build(&paths)?;

    let hits = list.nearest(&path(10)?, 3)?;
    println!("{:?}", &*hits);
    assert!(hits.iter().map(|hit| hit.distance).eq([0, 2, 2]));
    assert_eq!(hits, tree.nearest(&path(10)?, 3)?);
    Ok(())
}
