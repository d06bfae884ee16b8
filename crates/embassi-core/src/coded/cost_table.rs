//! Costs compiled to look-up tables.

use core::fmt::Debug;
use core::sync::atomic::{AtomicUsize, Ordering};

use super::label_table::Side;
use super::{LabelTable, Scale};
use crate::costs::CheckedCosts;
use crate::{Cost, Error};

/// How far the dearest cost may exceed the cheapest insertion or deletion, where costs are rounded.
const WIDEST_ROUNDED_RANGE: f64 = (1 << 24) as f64;

static NEXT_SERIAL: AtomicUsize = AtomicUsize::new(0);

/// The costs of editing one source graph into any of a set of targets, in [`Ticks`](crate::Ticks).
#[derive(Clone, Debug)]
pub struct CostTable {
    vertex: LabelTable,
    edge: LabelTable,
    scale: Scale,
    serial: usize,
}

impl CostTable {
    /// Evaluates the costs of both sides, for edit paths of up to `operations` operations.
    pub(super) fn compile<C: Cost, V: Debug, E: Debug>(
        vertices: &Side<'_, V, impl CheckedCosts<V>>,
        edges: &Side<'_, E, impl CheckedCosts<E>>,
        operations: usize,
    ) -> Result<Self, Error> {
        let (mut vertex, mut edge) = (vertices.evaluate()?, edges.evaluate()?);
        let costs = vertex.given().iter().chain(edge.given()).copied();
        let dearest = costs.clone().fold(0.0, f64::max);
        let finest = vertex.finest_step().min(edge.finest_step());
        let scale = Scale::fit::<C>(&costs, operations)
            .filter(|scale| scale.is_exact() || dearest <= finest * WIDEST_ROUNDED_RANGE);
        let Some(scale) = scale else {
            let operation = vertices
                .name(&vertex, dearest)
                .or_else(|| edges.name(&edge, dearest));
            return Err(Error::CostOverflow {
                operation: operation.unwrap_or_default(),
                cost: dearest,
            });
        };
        vertex.round(&scale);
        edge.round(&scale);
        Ok(Self {
            vertex,
            edge,
            scale,
            serial: NEXT_SERIAL.fetch_add(1, Ordering::Relaxed),
        })
    }

    /// The vertex costs.
    #[inline]
    pub fn vertex(&self) -> &LabelTable {
        &self.vertex
    }

    /// The edge costs.
    #[inline]
    pub fn edge(&self) -> &LabelTable {
        &self.edge
    }

    /// What a tick is worth.
    #[inline]
    pub fn scale(&self) -> &Scale {
        &self.scale
    }

    /// Equal serials mean the same source and costs, so what was derived from them can be reused.
    #[doc(hidden)]
    #[inline]
    pub fn serial(&self) -> usize {
        self.serial
    }
}
