//! Builds a graph from a file's vertices and edges, under the rules that all formats share.

use std::sync::Arc;

use embassi_core::{Graph, VertexId};
use hashbrown::HashMap;
use hashbrown::hash_map::Entry;

use crate::context::{Context, Topic};
use crate::error::{Origin, quote};
use crate::limits::{EDGES, VERTICES};
use crate::side::Side;
use crate::{Label, Record, Result};

/// An edge as a file lists it.
struct Listed {
    ends: [Label; 2],
    label: Label,
    line: usize,
}

/// What a file says of a graph's edges. The options may overrule it.
#[derive(Clone, Copy)]
pub struct Shape {
    pub directed: bool,
    pub multigraph: bool,
}

impl Shape {
    pub const fn simple(directed: bool) -> Self {
        Self {
            directed,
            multigraph: false,
        }
    }
}

/// Collects one graph at a time. Edges may come before their vertices.
pub struct Assembler {
    origin: Origin,
    context: Arc<Context>,
    /// Whether the format lists an edge once in each direction.
    lists_both_ways: bool,
    ids: Vec<Label>,
    labels: Vec<Label>,
    positions: HashMap<Label, VertexId>,
    listed: Vec<Listed>,
    /// The position in `listed` of the first edge between two vertices.
    joined: HashMap<(VertexId, VertexId), usize>,
    /// `0`, `1`, `2` and so on: ids that a record need not keep.
    numerals: Vec<Label>,
}

impl Assembler {
    pub fn new(origin: &Origin, context: &Arc<Context>) -> Self {
        Self {
            origin: origin.clone(),
            context: context.clone(),
            lists_both_ways: false,
            ids: Vec::new(),
            labels: Vec::new(),
            positions: HashMap::new(),
            listed: Vec::new(),
            joined: HashMap::new(),
            numerals: Vec::new(),
        }
    }

    pub fn listing_both_ways(mut self) -> Self {
        self.lists_both_ways = true;
        self
    }

    pub fn origin(&self) -> &Origin {
        &self.origin
    }

    /// Forgets the graph so far.
    pub fn clear(&mut self) {
        self.ids.clear();
        self.labels.clear();
        self.listed.clear();
        // Clearing costs as much as the capacity, so one huge graph must not slow all later ones.
        self.positions.clear();
        self.positions.shrink_to(1024);
        self.joined.clear();
        self.joined.shrink_to(1024);
    }

    pub fn add_vertex(&mut self, id: Label, label: Label, line: usize) -> Result<()> {
        check_count(&self.origin, Side::Vertex, self.ids.len(), line)?;
        let position = VertexId::new(self.ids.len());
        if self.positions.insert(id.clone(), position).is_some() {
            let cause = format!("vertex {} is listed twice", quote(&id));
            return Err(self.origin.invalid(line, cause));
        }
        self.ids.push(id);
        self.labels
            .push(self.context.options.label(Side::Vertex, label));
        Ok(())
    }

    pub fn add_edge(&mut self, ends: [Label; 2], label: Label, line: usize) -> Result<()> {
        check_count(&self.origin, Side::Edge, self.listed.len(), line)?;
        let label = self.context.options.label(Side::Edge, label);
        self.listed.push(Listed { ends, label, line });
        Ok(())
    }

    /// The graph collected since [`Self::clear`].
    pub fn finish(&mut self, shape: Shape) -> Result<Record> {
        let directed = shape.directed && !self.context.options.undirected;
        let multigraph = shape.multigraph || self.context.options.multigraph;
        // How many edges of each kind still wait for their listing in the other direction.
        let mut unanswered: HashMap<(VertexId, VertexId, &Label), usize> = HashMap::new();
        let mut edges = Vec::with_capacity(self.listed.len());
        for (at, edge) in self.listed.iter().enumerate() {
            let (from, to) = (self.position(edge, 0)?, self.position(edge, 1)?);
            if multigraph && self.lists_both_ways && !directed && from != to {
                if let Some(count @ 1..) = unanswered.get_mut(&(to, from, &edge.label)) {
                    *count -= 1;
                    continue;
                }
                *unanswered.entry((from, to, &edge.label)).or_default() += 1;
            }
            let key = if directed || from < to {
                (from, to)
            } else {
                (to, from)
            };
            match self.joined.entry(key) {
                Entry::Vacant(entry) => _ = entry.insert(at),
                Entry::Occupied(_) if multigraph => self.context.note_parallel_edges(),
                Entry::Occupied(entry) => {
                    let first = &self.listed[*entry.get()];
                    self.merge(first, edge)?;
                    continue;
                }
            }
            edges.push((from.index(), to.index(), edge.label.clone()));
        }
        drop(unanswered);
        let labels = self.labels.drain(..);
        let graph = if directed {
            Graph::directed_from(labels, edges)
        } else {
            Graph::undirected_from(labels, edges)
        };
        let record = Record::new(graph.expect("every end was found among the vertices"));

        let numerals = self.numerals.len()..self.ids.len();
        self.numerals
            .extend(numerals.map(|number| number.to_string().into()));
        if self.numerals.starts_with(&self.ids) {
            return Ok(record);
        }
        Ok(record.with_vertex_names(std::mem::take(&mut self.ids)))
    }

    fn position(&self, edge: &Listed, end: usize) -> Result<VertexId> {
        let id = &edge.ends[end];
        self.positions.get(id).copied().ok_or_else(|| {
            let cause = format!("the edge names vertex {}, which its graph lacks", quote(id));
            self.origin.invalid(edge.line, cause)
        })
    }

    fn merge(&self, first: &Listed, again: &Listed) -> Result<()> {
        let ends = || format!("{} and {}", quote(&again.ends[0]), quote(&again.ends[1]));
        if first.label != again.label {
            let cause = format!(
                "two different edges join vertices {}: {} on line {}, and {} here; --multigraph keeps both",
                ends(),
                quote(&first.label),
                first.line,
                quote(&again.label)
            );
            return Err(self.origin.invalid(again.line, cause));
        }
        let is_reverse = first.ends != again.ends;
        if !(self.lists_both_ways || is_reverse && self.context.options.undirected) {
            self.context.warn(Topic::RepeatedEdge, || {
                let text = format!(
                    "the edge between {} is repeated; repeats are merged, unless --multigraph is given",
                    ends()
                );
                self.origin.warning(again.line, text)
            });
        }
        Ok(())
    }
}

/// Refuses one more vertex or edge in a graph that already has `count`.
#[inline]
pub fn check_count(origin: &Origin, side: Side, count: usize, line: usize) -> Result<()> {
    match side {
        Side::Vertex if count >= VERTICES => {
            Err(origin.too_large(line, "vertices in a graph", VERTICES))
        }
        Side::Edge if count >= EDGES => Err(origin.too_large(line, "edges in a graph", EDGES)),
        _ => Ok(()),
    }
}
