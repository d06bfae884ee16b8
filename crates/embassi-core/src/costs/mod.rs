//! Cost models, over the user's own label and number types.

mod checked;
mod closures;
mod hierarchy;
mod models;
mod number;
mod table;
mod uniform;

pub use checked::{CheckedCosts, EdgeSide, VertexSide};
pub use closures::FnCosts;
pub use hierarchy::Hierarchy;
pub use models::{CommonBonds, Mces, Subgraph};
pub use number::Cost;
use number::Number;
pub use table::Table;
pub use uniform::Uniform;

/// The cost of every edit operation on graphs with vertex labels `V` and edge labels `E`.
///
/// Costs must be finite and not negative, and the same on every call. They need not be symmetric,
/// metric, or zero for equal labels. Edits turn the source, or query, into the target.
///
/// [`Costs`] makes a model from one [`LabelCosts`] for vertices and one for edges. Where the type
/// of a model cannot be written, as with closures, box it:
///
/// ```
/// use embassi_core::{Costs, EditCosts, FnCosts, Uniform};
///
/// type Model = Box<dyn EditCosts<u32, (), Cost = u32> + Send + Sync>;
///
/// let heights = FnCosts::new(|_: &u32| 10, |_| 10, |from, to| from.abs_diff(*to));
/// let model: Model = Box::new(Costs::new(heights, Uniform::new(1, 0)));
/// assert_eq!(model.relabel_vertex(&3, &7), 4);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not give costs for vertex labels `{V}` and edge labels `{E}`",
    note = "use `Costs::new(vertex_costs, edge_costs)`, with the same number type on both sides"
)]
pub trait EditCosts<V, E> {
    /// The number type of costs, distances and radii.
    type Cost: Cost;

    /// The cost of inserting a vertex of the target.
    fn insert_vertex(&self, label: &V) -> Self::Cost;
    /// The cost of deleting a vertex of the source.
    fn delete_vertex(&self, label: &V) -> Self::Cost;
    /// The cost of mapping one vertex to another. It is asked for equal labels too.
    fn relabel_vertex(&self, from: &V, to: &V) -> Self::Cost;
    /// The cost of inserting an edge of the target.
    fn insert_edge(&self, label: &E) -> Self::Cost;
    /// The cost of deleting an edge of the source.
    fn delete_edge(&self, label: &E) -> Self::Cost;
    /// The cost of laying one edge on another. It is asked for equal labels too.
    fn relabel_edge(&self, from: &E, to: &E) -> Self::Cost;

    /// Whether the vertex costs, and the edge costs, are those of some [`Uniform`].
    #[doc(hidden)]
    fn are_uniform(&self) -> [bool; 2] {
        [false; 2]
    }
}

/// The costs of editing either vertices or edges, with labels `L`.
///
/// [`Uniform`], [`Table`], [`Hierarchy`] and [`FnCosts`] are the stock ones.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not give costs for labels `{L}`",
    note = "each side of `Costs::new` is a `Uniform`, `Table`, `Hierarchy` or `FnCosts` over the graphs' label type"
)]
pub trait LabelCosts<L> {
    /// The number type of the costs.
    type Cost: Cost;

    /// The cost of an insertion.
    fn insert(&self, label: &L) -> Self::Cost;
    /// The cost of a deletion.
    fn delete(&self, label: &L) -> Self::Cost;
    /// The cost of replacing one label by another, or by itself.
    fn relabel(&self, from: &L, to: &L) -> Self::Cost;

    /// Whether the costs are those of some [`Uniform`], so that three of them tell all.
    #[doc(hidden)]
    fn is_uniform(&self) -> bool {
        false
    }
}

/// A cost model in two halves: vertex costs and edge costs.
///
/// Both halves have one number type. `Costs<Uniform<f64>>` names a model whose halves are alike.
///
/// ```
/// use embassi_core::{Costs, EditCosts, Table, Uniform};
///
/// let atoms = Table::new(Uniform::new(2.75, 5.5)).with_pair("Cl", "Br", 0.5);
/// let costs = Costs::new(atoms, Uniform::new(0.825, 0.825));
/// assert_eq!(EditCosts::<_, u8>::relabel_vertex(&costs, &"Br", &"Cl"), 0.5);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Costs<VC = Uniform, EC = VC> {
    vertex: VC,
    edge: EC,
}

impl Costs {
    /// Every insertion, deletion and change of label costs 1.
    pub const fn unit() -> Self {
        Self::new(Uniform::new(1, 1), Uniform::new(1, 1))
    }
}

impl Default for Costs {
    fn default() -> Self {
        Self::unit()
    }
}

impl<VC, EC> Costs<VC, EC> {
    /// Joins the [`LabelCosts`] of vertices and of edges.
    pub const fn new(vertex: VC, edge: EC) -> Self {
        Self { vertex, edge }
    }

    /// The vertex costs.
    pub const fn vertex(&self) -> &VC {
        &self.vertex
    }

    /// The edge costs.
    pub const fn edge(&self) -> &EC {
        &self.edge
    }
}

impl<V, E, VC: LabelCosts<V>, EC: LabelCosts<E, Cost = VC::Cost>> EditCosts<V, E>
    for Costs<VC, EC>
{
    type Cost = VC::Cost;

    fn insert_vertex(&self, label: &V) -> VC::Cost {
        self.vertex.insert(label)
    }
    fn delete_vertex(&self, label: &V) -> VC::Cost {
        self.vertex.delete(label)
    }
    fn relabel_vertex(&self, from: &V, to: &V) -> VC::Cost {
        self.vertex.relabel(from, to)
    }
    fn insert_edge(&self, label: &E) -> VC::Cost {
        self.edge.insert(label)
    }
    fn delete_edge(&self, label: &E) -> VC::Cost {
        self.edge.delete(label)
    }
    fn relabel_edge(&self, from: &E, to: &E) -> VC::Cost {
        self.edge.relabel(from, to)
    }
    fn are_uniform(&self) -> [bool; 2] {
        [self.vertex.is_uniform(), self.edge.is_uniform()]
    }
}
