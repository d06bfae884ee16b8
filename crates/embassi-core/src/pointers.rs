//! A pointer to a graph, a cost model or a stage serves as one. Boxes let them be chosen at run time.

use alloc::boxed::Box;
use alloc::rc::Rc;
use alloc::sync::Arc;

use crate::{
    Bracket, Budget, EditCosts, Error, Goal, GraphView, LabelCosts, LowerBound, Mapping, Pair,
    Scratch, Ticks, UpperBound, Verifier,
};

/// Methods that pass their arguments on to the pointee `T`.
macro_rules! forward {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty;)*) => {$(
        #[inline]
        fn $name(&self, $($argument: $type),*) -> $result {
            T::$name(self, $($argument),*)
        }
    )*};
}

macro_rules! inputs {
    ($($pointer:ty),*) => {$(
        impl<T: GraphView + ?Sized> GraphView for $pointer {
            type VertexId = T::VertexId;
            type VertexLabel = T::VertexLabel;
            type EdgeLabel = T::EdgeLabel;

            forward! {
                fn is_directed() -> bool;
                fn vertices() -> impl Iterator<Item = (T::VertexId, &T::VertexLabel)>;
                fn edges() -> impl Iterator<Item = (T::VertexId, T::VertexId, &T::EdgeLabel)>;
                fn position(vertex: T::VertexId) -> Option<usize>;
            }
        }

        impl<V, E, T: EditCosts<V, E> + ?Sized> EditCosts<V, E> for $pointer {
            type Cost = T::Cost;

            forward! {
                fn insert_vertex(label: &V) -> T::Cost;
                fn delete_vertex(label: &V) -> T::Cost;
                fn relabel_vertex(from: &V, to: &V) -> T::Cost;
                fn insert_edge(label: &E) -> T::Cost;
                fn delete_edge(label: &E) -> T::Cost;
                fn relabel_edge(from: &E, to: &E) -> T::Cost;
                fn are_uniform() -> [bool; 2];
            }
        }

        impl<L, T: LabelCosts<L> + ?Sized> LabelCosts<L> for $pointer {
            type Cost = T::Cost;

            forward! {
                fn insert(label: &L) -> T::Cost;
                fn delete(label: &L) -> T::Cost;
                fn relabel(from: &L, to: &L) -> T::Cost;
                fn is_uniform() -> bool;
            }
        }
    )*};
}

macro_rules! stages {
    ($($pointer:ty),*) => {$(
        impl<T: LowerBound + ?Sized> LowerBound for $pointer {
            forward! {
                fn lower_bound(pair: &Pair<'_>, scratch: &mut Scratch) -> Ticks;
                fn lower_bound_with_cutoff(pair: &Pair<'_>, cutoff: Ticks, scratch: &mut Scratch) -> Ticks;
            }
        }

        impl<T: UpperBound + ?Sized> UpperBound for $pointer {
            forward! {
                fn mapping(pair: &Pair<'_>, scratch: &mut Scratch) -> Mapping;
            }
        }

        impl<T: Verifier + ?Sized> Verifier for $pointer {
            forward! {
                fn verify(pair: &Pair<'_>, goal: Goal, budget: &Budget, scratch: &mut Scratch) -> Result<Bracket, Error>;
            }
        }
    )*};
}

inputs!(&T, Box<T>, Rc<T>, Arc<T>);
// Stages are `Send` and `Sync`, which an `Rc` is not.
stages!(&T, Box<T>, Arc<T>);
