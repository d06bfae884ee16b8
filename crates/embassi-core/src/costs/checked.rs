//! One side of a cost model, with every cost validated.

use alloc::format;
use alloc::string::String;
use core::fmt::Debug;
use core::marker::PhantomData;

use super::{EditCosts, Number};
use crate::Error;

/// The vertex or the edge costs of a model. An operation is a pair of optional labels: with no
/// `from` it is an insertion, and with no `to` a deletion.
pub trait CheckedCosts<L: Debug> {
    /// "vertex" or "edge".
    const ELEMENT: &'static str;

    /// Whether costs depend only on whether two labels are equal, and keeping one is free.
    fn is_uniform(&self) -> bool;

    /// The cost as the model gives it.
    fn unchecked(&self, from: Option<&L>, to: Option<&L>) -> f64;

    /// The cost of an operation.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidCost`] if it is negative, NaN or infinite.
    #[inline]
    fn cost(&self, from: Option<&L>, to: Option<&L>) -> Result<f64, Error> {
        let cost = self.unchecked(from, to);
        if cost >= 0.0 && cost.is_finite() {
            // Adding zero turns -0.0 into 0.0.
            return Ok(cost + 0.0);
        }
        Err(Error::InvalidCost {
            operation: Self::describe(from, to),
            cost,
        })
    }

    /// The operation in words.
    fn describe(from: Option<&L>, to: Option<&L>) -> String {
        let element = Self::ELEMENT;
        match (from, to) {
            (Some(from), Some(to)) => format!("relabelling {element} {from:?} to {to:?}"),
            (Some(from), None) => format!("deleting {element} {from:?}"),
            (None, Some(to)) => format!("inserting {element} {to:?}"),
            (None, None) => format!("no {element} operation"),
        }
    }
}

macro_rules! side {
    ($side:ident<$other:ident> for $label:ident, $element:literal, $position:literal, $insert:ident, $delete:ident, $relabel:ident) => {
        #[doc = concat!("The ", $element, " costs of a model.")]
        #[derive(Debug)]
        pub struct $side<'a, C, $other>(&'a C, PhantomData<fn(&$other)>);

        impl<'a, C, $other> $side<'a, C, $other> {
            /// Borrows the model.
            pub const fn new(costs: &'a C) -> Self {
                Self(costs, PhantomData)
            }
        }

        impl<V: Debug, E: Debug, C: EditCosts<V, E>> CheckedCosts<$label> for $side<'_, C, $other> {
            const ELEMENT: &'static str = $element;

            fn is_uniform(&self) -> bool {
                self.0.are_uniform()[$position]
            }

            #[inline]
            fn unchecked(&self, from: Option<&$label>, to: Option<&$label>) -> f64 {
                match (from, to) {
                    (Some(from), Some(to)) => self.0.$relabel(from, to).to_f64(),
                    (Some(from), None) => self.0.$delete(from).to_f64(),
                    (None, Some(to)) => self.0.$insert(to).to_f64(),
                    (None, None) => 0.0,
                }
            }
        }
    };
}

side!(VertexSide<E> for V, "vertex", 0, insert_vertex, delete_vertex, relabel_vertex);
side!(EdgeSide<V> for E, "edge", 1, insert_edge, delete_edge, relabel_edge);
