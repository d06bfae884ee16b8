//! The compiled costs of either vertices or edges.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::Debug;

use super::{LabelId, Scale, Ticks};
use crate::Error;
use crate::costs::CheckedCosts;

const NO_ROW: u32 = u32::MAX;

/// The labels of an operation. An insertion has no first, and a deletion no second.
type Labels = (Option<LabelId>, Option<LabelId>);

/// The vertex or edge half of a [`CostTable`](crate::CostTable).
///
/// It has a row for each label of the source and a column for each label that a target may have.
/// Its methods panic on other labels.
#[derive(Clone, Debug)]
pub struct LabelTable {
    source_labels: Vec<LabelId>,
    /// By label. Row 0 holds the insertions, and column 0 the deletions.
    rows: Vec<u32>,
    width: usize,
    /// Uniform costs keep two rows and two columns for all labels. The corner is free, and so serves
    /// for keeping a label.
    is_uniform: bool,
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

    /// Target labels that between them show every cost from `from`. Some may repeat.
    #[doc(hidden)]
    #[inline]
    pub fn distinct_targets(&self, from: LabelId) -> impl Iterator<Item = LabelId> + use<> {
        let own = (self.is_uniform && from.index() < self.width - 1).then_some(from);
        self.target_labels()
            .take(if self.is_uniform { 2 } else { usize::MAX })
            .chain(own)
    }

    /// Whether the model is known to have one cost for each kind of operation, and none for keeping
    /// a label.
    #[doc(hidden)]
    #[inline]
    pub fn is_uniform(&self) -> bool {
        self.is_uniform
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
        if self.is_uniform {
            usize::from(from != to) * (2 * usize::from(from.is_some()) + usize::from(to.is_some()))
        } else {
            row as usize * self.width + column
        }
    }

    /// An operation for each cell in turn. A cell that no operation uses gets the free corner's.
    fn operations(&self) -> impl Iterator<Item = Labels> {
        let (source, target) = (
            self.source_labels.first().copied(),
            self.target_labels().next(),
        );
        let mut pairs = self
            .source_labels
            .iter()
            .flat_map(|&from| self.target_labels().map(move |to| (Some(from), Some(to))));
        let examples = self.is_uniform.then(|| {
            let change = pairs.find(|(from, to)| from != to).unwrap_or_default();
            [(None, None), (None, target), (source, None), change]
        });
        let rows = [None]
            .into_iter()
            .chain(self.source_labels.iter().copied().map(Some));
        let cells = rows.flat_map(|from| {
            [None]
                .into_iter()
                .chain(self.target_labels().map(Some))
                .map(move |to| (from, to))
        });
        examples
            .into_iter()
            .flatten()
            .chain(cells.take(if self.is_uniform { 0 } else { usize::MAX }))
    }

    pub(super) fn given(&self) -> &[f64] {
        &self.given
    }

    /// The cheapest insertion or deletion that is not free.
    pub(super) fn finest_step(&self) -> f64 {
        let width = if self.is_uniform { 2 } else { self.width };
        let steps = self.given[..width]
            .iter()
            .chain(self.given.iter().step_by(width));
        steps
            .copied()
            .filter(|&cost| cost > 0.0)
            .fold(f64::INFINITY, f64::min)
    }

    pub(super) fn round(&mut self, scale: &Scale) {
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
    /// A table whose costs are yet to be rounded.
    pub fn evaluate(&self) -> Result<LabelTable, Error> {
        let mut rows = alloc::vec![NO_ROW; self.known.len() + self.unseen.len()];
        let mut source_labels = Vec::new();
        for &label in &self.source {
            if rows[label.index()] == NO_ROW {
                source_labels.push(label);
                rows[label.index()] = source_labels.len() as u32;
            }
        }
        let (width, is_uniform) = (self.known.len() + 1, self.costs.is_uniform());
        let mut given = Vec::with_capacity(if is_uniform {
            4
        } else {
            (source_labels.len() + 1) * width
        });
        let table = LabelTable {
            source_labels,
            rows,
            width,
            is_uniform,
            ticks: Vec::new(),
            given: Vec::new(),
        };
        table.operations().try_for_each(|(from, to)| {
            self.costs
                .cost(self.label(from), self.label(to))
                .map(|cost| given.push(cost))
        })?;
        Ok(LabelTable { given, ..table })
    }

    /// The first operation that costs at least `cost`, in words.
    pub fn name(&self, table: &LabelTable, cost: f64) -> Option<String> {
        let cell = table.given.iter().position(|&given| given >= cost)?;
        table
            .operations()
            .nth(cell)
            .map(|(from, to)| C::describe(self.label(from), self.label(to)))
    }

    #[inline]
    fn label(&self, id: Option<LabelId>) -> Option<&L> {
        let index = id?.index();
        self.known
            .get(index)
            .or_else(|| self.unseen.get(index - self.known.len()))
    }
}
