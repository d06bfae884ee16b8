//! Whether the labels of an input suit the way in which they will be compared.

use std::sync::Arc;

use hashbrown::HashSet;

use crate::context::{Context, Topic};
use crate::error::{Origin, WHOLE_FILE, quote};
use crate::number::coordinates;
use crate::side::Side;
use crate::{ErrorKind, Label, Record, Result};

/// The labels that are enough to judge by, and the fewest that say anything.
const ENOUGH: usize = 8;
const FEWEST: usize = 3;

pub struct Audit([Labels; 2]);

/// What is known of one side's labels.
struct Labels {
    side: Side,
    origin: Origin,
    context: Arc<Context>,
    /// Those of the first graphs, until they have been judged.
    first: Option<Vec<Label>>,
    /// How many numbers each has, where they must be numbers.
    dimension: Option<usize>,
}

impl Audit {
    pub fn new(origin: &Origin, context: &Arc<Context>) -> Self {
        Self([Side::Vertex, Side::Edge].map(|side| Labels {
            side,
            origin: origin.clone(),
            context: context.clone(),
            first: Some(Vec::new()),
            dimension: None,
        }))
    }

    #[inline]
    pub fn check(&mut self, record: &Record) -> Result<()> {
        let ([vertices, edges], graph) = (&mut self.0, record.graph());
        vertices.check(graph.vertex_labels().iter(), record)?;
        edges.check(graph.edges().iter().map(|edge| &edge.label), record)
    }

    pub fn finish(&mut self) {
        self.0.iter_mut().for_each(Labels::warn_of_floats);
    }
}

impl Labels {
    #[inline]
    fn check<'a>(
        &mut self,
        mut labels: impl Iterator<Item = &'a Label>,
        record: &Record,
    ) -> Result<()> {
        if self.context.options.needs_numbers(self.side) {
            return labels.try_for_each(|label| self.check_numbers(label, record));
        }
        if let Some(first) = &mut self.first {
            first.extend(labels.take(4 * ENOUGH).cloned());
            if first.len() >= ENOUGH {
                self.warn_of_floats();
            }
        }
        Ok(())
    }

    fn check_numbers(&mut self, label: &Label, record: &Record) -> Result<()> {
        let fault = match coordinates(label).try_fold(0, |count, number| number.map(|_| count + 1))
        {
            None | Some(0) => "is not a number or a tuple of numbers".into(),
            Some(count) => match *self.dimension.get_or_insert(count) {
                dimension if dimension == count => return Ok(()),
                dimension => format!("does not have {dimension} numbers like the earlier ones"),
            },
        };
        let (side, name, label) = (self.side.name(), quote(&record.name()), quote(label));
        let cause = format!(
            "in graph {name}, the {side} label {label} {fault}, as `euclidean` costs need; \
             --{side}-label chooses the attributes"
        );
        Err(self.origin.error(ErrorKind::Unsupported, WHOLE_FILE, cause))
    }

    fn warn_of_floats(&mut self) {
        let labels = self.first.take().unwrap_or_default();
        let is_numeric = |label: &Label| coordinates(label).all(|number| number.is_some());
        let mut fractional = labels.iter().filter(|label| label.contains('.'));
        if labels.len() >= FEWEST
            && labels.iter().all(is_numeric)
            && 2 * fractional.clone().count() > labels.len()
            && labels.iter().collect::<HashSet<_>>().len() == labels.len()
            && let Some(example) = fractional.next()
        {
            let (side, example) = (self.side.name(), quote(example));
            let text = format!(
                "the {side} labels are floats that all differ, such as {example}, and are compared \
                 as text; put `euclidean = 1` in the cost file, or pass --ignore-{side}-labels"
            );
            let warning = || self.origin.warning(WHOLE_FILE, text);
            self.context.warn(Topic::Floats(self.side), warning);
        }
    }
}
