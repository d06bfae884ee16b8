//! Drawing graphs that resemble each other.

use super::graph::{Draft, EDGE_LABELS, VERTEX_LABELS};
use super::{Dice, Shape};

/// What the graphs of one case have in common.
#[derive(Clone, Debug)]
pub struct Family {
    max_vertices: usize,
    directed: bool,
    loops: bool,
    vertex_labels: &'static [char],
    edge_labels: &'static [char],
}

impl Family {
    pub fn draw(dice: &mut Dice<'_>, shape: &Shape) -> Self {
        Self {
            max_vertices: shape.max_vertices,
            directed: shape.direction && dice.one_in(3),
            loops: shape.loops && dice.one_in(3),
            // Few labels make twins and ties; many make labels that only one graph has.
            vertex_labels: &VERTEX_LABELS[..=dice.below(VERTEX_LABELS.len())],
            edge_labels: &EDGE_LABELS[..=dice.below(shape.edge_labels)],
        }
    }

    pub fn graph(&self, dice: &mut Dice<'_>) -> Draft {
        // The larger of two rolls, since tiny graphs have few ways to go wrong.
        let count = dice
            .below(self.max_vertices + 1)
            .max(dice.below(self.max_vertices + 1));
        let vertices = (0..count).map(|_| dice.pick(self.vertex_labels)).collect();
        let mut draft = Draft {
            directed: self.directed,
            vertices,
            edges: Vec::new(),
        };
        let eighths = dice.pick(&[0, 1, 2, 3, 3, 4, 4, 5, 7, 8]);
        for from in 0..count {
            for to in 0..count {
                let allowed = if from == to {
                    self.loops
                } else {
                    self.directed || from < to
                };
                if allowed && dice.below(8) >= 8 - eighths {
                    draft.edges.push((from, to, dice.pick(self.edge_labels)));
                }
            }
        }
        draft
    }

    /// A shuffled copy after at most `edits` operations of unit cost.
    pub fn near(&self, dice: &mut Dice<'_>, graph: &Draft, edits: usize) -> Draft {
        let mut draft = graph.clone();
        for _ in 0..edits {
            self.edit(dice, &mut draft);
        }
        draft.shuffled(dice)
    }

    pub fn edit(&self, dice: &mut Dice<'_>, draft: &mut Draft) {
        let (vertices, edges) = (draft.vertices.len(), draft.edges.len());
        let is_isolated = |&vertex: &usize| {
            draft
                .edges
                .iter()
                .all(|edge| edge.0 != vertex && edge.1 != vertex)
        };
        match (dice.below(6), (0..vertices).find(is_isolated)) {
            (0, Some(isolated)) => *draft = draft.without_vertex(isolated),
            (0 | 1, _) if edges > 0 => drop(draft.edges.remove(dice.below(edges))),
            (2, _) if edges > 0 => draft.edges[dice.below(edges)].2 = dice.pick(self.edge_labels),
            (3, _) if vertices > 0 => {
                draft.vertices[dice.below(vertices)] = dice.pick(self.vertex_labels);
            }
            (4, _) if vertices < self.max_vertices => {
                draft.vertices.push(dice.pick(self.vertex_labels));
            }
            _ if vertices > 0 => {
                let (from, to) = (dice.below(vertices), dice.below(vertices));
                if (self.loops || from != to) && !draft.joins(from, to) {
                    draft.edges.push((from, to, dice.pick(self.edge_labels)));
                }
            }
            _ => {}
        }
    }
}
