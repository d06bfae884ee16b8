//! Costs compiled to look-up tables.

use alloc::vec::Vec;
use core::fmt::Debug;
use core::sync::atomic::{AtomicUsize, Ordering};

use super::{LabelId, Scale, Ticks};
use crate::costs::CheckedCosts;
use crate::{Cost, Error};

/// How far the dearest cost may exceed the cheapest insertion or deletion, where costs are rounded.
const WIDEST_ROUNDED_RANGE: f64 = (1 << 24) as f64;
const NO_ROW: u32 = u32::MAX;

static NEXT_SERIAL: AtomicUsize = AtomicUsize::new(0);

/// The costs of editing one source graph into any of a set of targets, in [`Ticks`].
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
        let costs = vertex.given.iter().chain(&edge.given).copied();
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

/// The vertex or edge half of a [`CostTable`].
///
/// It has a row for each label of the source and a column for each label that a target may have.
/// Its methods panic on other labels.
#[derive(Clone, Debug)]
pub struct LabelTable {
    source_labels: Vec<LabelId>,
    /// By label. Row 0 holds the insertions, and column 0 the deletions.
    rows: Vec<u32>,
    width: usize,
    ticks: Vec<Ticks>,
    /// The costs before rounding. Empty on an exact scale.
    given: Vec<f64>,
}

impl LabelTable {
    /// The distinct labels of the source.
    #[inline]
    pub fn source_labels(&self) -> &[LabelId] {
        &self.source_labels
    }

    /// The labels that a target may have. They are numbered from 0; a source label with a higher
    /// number is in no target.
    #[inline]
    pub fn target_labels(&self) -> impl ExactSizeIterator<Item = LabelId> + Clone + use<> {
        (0..self.width - 1).map(LabelId::new)
    }

    /// The cost of inserting a label of the target.
    #[inline]
    pub fn insert(&self, label: LabelId) -> Ticks {
        self.ticks[self.cell(None, Some(label))]
    }

    /// The cost of deleting a label of the source.
    #[inline]
    pub fn delete(&self, label: LabelId) -> Ticks {
        self.ticks[self.cell(Some(label), None)]
    }

    /// The cost of relabelling, as the model gives it. An edge pays delete-plus-insert instead
    /// where that is cheaper.
    #[inline]
    pub fn relabel(&self, from: LabelId, to: LabelId) -> Ticks {
        self.ticks[self.cell(Some(from), Some(to))]
    }

    /// The cheapest deletion, or zero if the source has no label.
    pub fn cheapest_delete(&self) -> Ticks {
        self.source_labels
            .iter()
            .map(|&label| self.delete(label))
            .min()
            .unwrap_or_default()
    }

    /// The cheapest insertion, or zero if the targets have no label.
    pub fn cheapest_insert(&self) -> Ticks {
        self.target_labels()
            .map(|label| self.insert(label))
            .min()
            .unwrap_or_default()
    }

    /// The cost of an operation in ticks, and before rounding where it was rounded.
    #[inline]
    pub(crate) fn price(&self, from: Option<LabelId>, to: Option<LabelId>) -> (Ticks, Option<f64>) {
        let cell = self.cell(from, to);
        (self.ticks[cell], self.given.get(cell).copied())
    }

    #[inline]
    fn cell(&self, from: Option<LabelId>, to: Option<LabelId>) -> usize {
        let row = from.map_or(0, |label| self.rows[label.index()]);
        let column = to.map_or(0, |label| label.index() + 1);
        assert!(
            row != NO_ROW && column < self.width,
            "the label is not on that side of the pair"
        );
        row as usize * self.width + column
    }

    /// The cheapest insertion or deletion that is not free.
    fn finest_step(&self) -> f64 {
        let steps = self.given[..self.width]
            .iter()
            .chain(self.given.iter().step_by(self.width));
        steps
            .copied()
            .filter(|&cost| cost > 0.0)
            .fold(f64::INFINITY, f64::min)
    }

    fn round(&mut self, scale: &Scale) {
        self.ticks = self.given.iter().map(|&cost| scale.ticks(cost)).collect();
        if scale.is_exact() {
            self.given = Vec::new();
        }
    }
}

/// The labels and costs that a [`LabelTable`] is made from.
pub(super) struct Side<'a, L, C> {
    pub costs: C,
    /// The labels of the targets, by id.
    pub known: &'a [L],
    /// The labels that only the source has. Their ids follow those of `known`.
    pub unseen: &'a [L],
    /// The label of each of the source's elements.
    pub source: Vec<LabelId>,
}

impl<L: Debug, C: CheckedCosts<L>> Side<'_, L, C> {
    fn evaluate(&self) -> Result<LabelTable, Error> {
        let mut rows = alloc::vec![NO_ROW; self.known.len() + self.unseen.len()];
        let mut source_labels = Vec::new();
        for &label in &self.source {
            if rows[label.index()] == NO_ROW {
                source_labels.push(label);
                rows[label.index()] = source_labels.len() as u32;
            }
        }
        let width = self.known.len() + 1;
        let mut given = Vec::with_capacity((source_labels.len() + 1) * width);
        for (from, to) in self.operations(&source_labels) {
            given.push(self.costs.cost(from, to)?);
        }
        Ok(LabelTable {
            source_labels,
            rows,
            width,
            ticks: Vec::new(),
            given,
        })
    }

    /// The operation of each cell, row by row.
    fn operations(
        &self,
        source_labels: &[LabelId],
    ) -> impl Iterator<Item = (Option<&L>, Option<&L>)> {
        let label = |id: &LabelId| {
            self.known
                .get(id.index())
                .unwrap_or_else(|| &self.unseen[id.index() - self.known.len()])
        };
        let rows = [None]
            .into_iter()
            .chain(source_labels.iter().map(label).map(Some));
        rows.flat_map(|from| {
            [None]
                .into_iter()
                .chain(self.known.iter().map(Some))
                .map(move |to| (from, to))
        })
    }

    /// The first operation that costs at least `cost`, in words.
    fn name(&self, table: &LabelTable, cost: f64) -> Option<alloc::string::String> {
        let cell = table.given.iter().position(|&given| given >= cost)?;
        self.operations(&table.source_labels)
            .nth(cell)
            .map(|(from, to)| C::describe(from, to))
    }
}
