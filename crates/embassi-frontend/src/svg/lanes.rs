//! Room for each of several edges between two vertices.

use std::collections::HashMap;

use embassi::Edge;

/// How far, in pixels, the outermost edges run from the line between their vertices, and how far
/// two run from each other.
const WIDEST: f64 = 10.0;
const APART: f64 = 12.0;

/// Where an edge runs.
#[derive(Clone, Copy)]
pub struct Lane {
    /// The pixels to its own left. `None` if it is the only edge between its vertices.
    pub aside: Option<f64>,
    /// The fraction of its length at which its marks stand.
    pub marks_at: f64,
    /// How many of the edges between its vertices come before it.
    pub rank: usize,
}

/// The lane of each edge.
pub fn lanes<E>(edges: &[Edge<E>]) -> Vec<Lane> {
    let is_forward = |edge: usize| edges[edge].from < edges[edge].to;
    let mut groups: HashMap<_, Vec<usize>> = HashMap::new();
    for (at, edge) in edges.iter().enumerate() {
        groups
            .entry((edge.from.min(edge.to), edge.from.max(edge.to)))
            .or_default()
            .push(at);
    }
    let alone = Lane {
        aside: None,
        marks_at: 0.5,
        rank: 0,
    };
    let mut lanes = vec![alone; edges.len()];
    for mut group in groups.into_values().filter(|group| group.len() > 1) {
        group.sort_by_key(|&edge| is_forward(edge));
        let gaps = (group.len() - 1) as f64;
        for (rank, &edge) in group.iter().enumerate() {
            let offset = (rank as f64 - gaps / 2.0) * if is_forward(edge) { 1.0 } else { -1.0 };
            lanes[edge] = Lane {
                aside: Some(offset * APART.min(2.0 * WIDEST / gaps)),
                marks_at: if group.len() > 2 {
                    0.5 + 0.4 * offset / gaps
                } else {
                    0.5
                },
                rank,
            };
        }
    }
    lanes
}
