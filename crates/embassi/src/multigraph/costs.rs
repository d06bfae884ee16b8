//! The costs of bundles, from those of single edges.

use embassi_assign::Solver;
use embassi_core::{
    Cost, Costs, EditPath, Error, Graph, LabelCosts, LabelType, Mapping, Problem, Uniform, VertexId,
};

use super::Bundle;

/// Prices a [`Bundle`] by the costs `C` of its edges. Laying one bundle on another costs an optimal
/// assignment, in which each edge is relabelled, deleted or inserted.
///
/// See [`Multigraph`](crate::Multigraph) for an example. It is serialised as `C` is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(transparent)
)]
pub struct BundleCosts<C>(C);

impl<C> BundleCosts<C> {
    /// Takes the costs of single edges.
    pub const fn new(edge: C) -> Self {
        Self(edge)
    }

    /// The costs of single edges.
    pub const fn edge(&self) -> &C {
        &self.0
    }

    /// A cheapest way to turn some edges into others, with each edge as a vertex.
    ///
    /// That is the edit distance of two graphs with no edges, so it is summed as exactly as any.
    pub(super) fn assign<E: LabelType>(
        &self,
        from: &[E],
        to: &[E],
    ) -> Result<EditPath<C::Cost>, Error>
    where
        C: LabelCosts<E>,
    {
        let (source, target) = (
            Graph::<_>::undirected_from(from, [])?,
            Graph::<_>::undirected_from(to, [])?,
        );
        let free = Uniform::new(C::Cost::default(), C::Cost::default());
        let problem = Problem::new(&source, &target, &Costs::new(Borrowed(&self.0), free))?;
        let pair = problem.pair();
        let (rows, columns) = (pair.source().vertex_labels(), pair.target().vertex_labels());
        let costs = pair.costs().vertex();
        let surplus = |row: usize, column: usize| {
            let apart = costs.delete(rows[row]) + costs.insert(columns[column]);
            costs.relabel(rows[row], columns[column]).get() as i64 - apart.get() as i64
        };
        let mut mapping = Mapping::new(from.len(), to.len());
        if !from.is_empty() && !to.is_empty() {
            let mut solver = Solver::new();
            let best = solver.solve(from.len(), to.len(), |row, column| {
                surplus(row, column).min(0)
            });
            let best = best.expect("an edit path has at most 2^53 ticks, and a bundle is small");
            for (row, column) in best
                .pairs()
                .filter(|&(row, column)| surplus(row, column) <= 0)
            {
                mapping.map(VertexId::new(row), VertexId::new(column));
            }
        }
        problem.edit_path(&mapping)
    }

    /// A cost that is refused is passed on as one that will be refused again.
    fn total<E: LabelType, N: Cost>(&self, from: &[E], to: &[E]) -> N
    where
        C: LabelCosts<E, Cost = N>,
    {
        match self.assign(from, to) {
            Ok(path) => path.cost(),
            Err(Error::InvalidCost { cost, .. }) => N::from_f64(cost),
            Err(_) => N::from_f64(f64::INFINITY),
        }
    }
}

impl<E: LabelType, C: LabelCosts<E>> LabelCosts<Bundle<E>> for BundleCosts<C> {
    type Cost = C::Cost;

    fn insert(&self, bundle: &Bundle<E>) -> C::Cost {
        match bundle.labels() {
            [label] => self.0.insert(label),
            labels => self.total(&[], labels),
        }
    }

    fn delete(&self, bundle: &Bundle<E>) -> C::Cost {
        match bundle.labels() {
            [label] => self.0.delete(label),
            labels => self.total(labels, &[]),
        }
    }

    fn relabel(&self, from: &Bundle<E>, to: &Bundle<E>) -> C::Cost {
        match (from.labels(), to.labels()) {
            ([from], [to]) => self.0.relabel(from, to),
            (from, to) => self.total(from, to),
        }
    }
}

/// The same costs, for references to labels.
struct Borrowed<'a, C>(&'a C);

impl<E, C: LabelCosts<E>> LabelCosts<&E> for Borrowed<'_, C> {
    type Cost = C::Cost;

    fn insert(&self, label: &&E) -> C::Cost {
        self.0.insert(label)
    }

    fn delete(&self, label: &&E) -> C::Cost {
        self.0.delete(label)
    }

    fn relabel(&self, from: &&E, to: &&E) -> C::Cost {
        self.0.relabel(from, to)
    }
}
