//! Pictures of edit paths: the two graphs side by side, with their changes marked.

mod lanes;
mod layout;
mod panel;
mod pen;
mod point;
mod skeleton;
mod stress;

use embassi::VertexPair;

use self::panel::Panel;
use self::pen::{Fate, Font, Pen};
use self::point::Point;
use crate::{Explanation, Named, text};

/// A layout takes time and memory quadratic in the number of vertices.
const MOST_VERTICES: usize = 1000;
/// More would be a blot.
const MOST_EDGES: usize = 20_000;
/// The most pairs in one picture.
pub const MOST_PAIRS: usize = 100;

/// How many edge lengths a vertex may lie from its counterpart and still be recognised.
const MOVED: f64 = 0.7;

// Lengths in pixels.
const BOND_LENGTH: f64 = 46.0;
const MARGIN: f64 = 40.0;
const LINE_HEIGHT: f64 = 24.0;
const LEGEND_WIDTH: f64 = 600.0;

/// Refuses a graph that is too large to draw.
pub fn check_size(named: &Named) -> Result<(), embassi::Error> {
    let graph = named.graph();
    embassi::Error::check_size("vertices to draw", graph.vertex_count(), MOST_VERTICES)?;
    embassi::Error::check_size("edges to draw", graph.edge_count(), MOST_EDGES)
}

/// A picture with one row for each pair.
#[derive(Default)]
pub struct Picture {
    pen: Pen,
    size: Point,
}

impl Picture {
    pub fn add(&mut self, explanation: &Explanation<'_>, lower_bound: f64) {
        let mut panels = Panel::both(explanation);
        let mapping = explanation.path.mapping();
        let layouts = layout::side_by_side(panels.each_ref().map(|panel| &panel.skeleton), mapping);
        tag_moved_vertices(&mut panels, &layouts, mapping);
        let graphs = [explanation.source, explanation.target];
        let half_vertex = widest_vertex(graphs);
        let edges_differ = edges_differ(graphs);

        // Labels and arrowheads need longer edges, and so do vertices that came out close.
        let are_molecules = graphs.iter().all(|named| named.is_molecule);
        let edge_length = BOND_LENGTH * if are_molecules { 1.0 } else { 1.5 };
        let closest = closest_pair(&layouts[0]).min(closest_pair(&layouts[1]));
        let scale = edge_length.max((2.0 * half_vertex + 10.0) / closest.clamp(0.25, 1.0));

        let names = graphs.map(|named| text::shorten(&named.name, 40));
        let (least, size) = Point::frame(layouts.iter().flatten().copied());
        let width = names
            .iter()
            .map(|name| Font::Heading.width(name) + MARGIN)
            .fold(size.x * scale + 2.0 * (MARGIN + half_vertex), f64::max)
            .max(LEGEND_WIDTH / 2.0);
        let top = self.size.y + LINE_HEIGHT;
        let middle = top + LINE_HEIGHT / 2.0 + MARGIN + size.y * scale / 2.0;
        let common = explanation.common_subgraph().unwrap_or_default();
        for (side, panel) in panels.iter_mut().enumerate() {
            let centre = Point::new(width * (side as f64 + 0.5), middle);
            let to_pixels = |&point: &Point| centre + (point - least - size * 0.5) * scale;
            panel.points = layouts[side].iter().map(to_pixels).collect();
            self.pen
                .text(Point::new(centre.x, top), &names[side], Font::Heading);
            for edge in common.iter().map(|both| &both[side]) {
                let [from, to] = [edge.from, edge.to].map(|end| panel.points[end.index()]);
                self.pen.highlight(from, to);
            }
            panel.draw(&mut self.pen, edges_differ && !panel.named.is_molecule);
        }

        let bottom = middle + size.y * scale / 2.0 + MARGIN + LINE_HEIGHT / 2.0;
        self.pen.text(
            Point::new(width, bottom),
            &caption(explanation, lower_bound),
            Font::Body,
        );
        self.size = Point::new(self.size.x.max(2.0 * width), bottom + LINE_HEIGHT / 2.0);
    }

    /// Adds the legend, and returns the SVG document.
    pub fn finish(mut self) -> String {
        let width = self.size.x.max(LEGEND_WIDTH);
        let mut left = (width - LEGEND_WIDTH) / 2.0 + MARGIN;
        for fate in Fate::ALL {
            let word_width = Font::Body.width(fate.word());
            let at = |x: f64| Point::new(left + x, self.size.y + LINE_HEIGHT);
            self.pen.edge(&format!("M{}L{}", at(0.0), at(46.0)), fate);
            self.pen.vertex(at(0.0), "", fate, fate.word());
            self.pen.badge(at(29.0), fate);
            self.pen
                .text(at(50.0 + word_width / 2.0), fate.word(), Font::Body);
            left += word_width + 85.0;
        }
        self.pen
            .finish(Point::new(width, self.size.y + 2.0 * LINE_HEIGHT))
    }
}

/// Where position does not show which vertex becomes which, both ids are written out.
fn tag_moved_vertices(
    panels: &mut [Panel<'_>; 2],
    layouts: &[Vec<Point>; 2],
    mapping: &[VertexPair],
) {
    for pair in mapping {
        let (source, target) = (pair.source.index(), pair.target.index());
        if (layouts[0][source] - layouts[1][target]).length() > MOVED {
            let both = format!("{}→{}", panels[0].tags[source], panels[1].tags[target]);
            panels[0].tags[source].clone_from(&both);
            panels[1].tags[target] = both;
        }
    }
}

/// Half its width, in pixels.
fn widest_vertex(graphs: [&Named; 2]) -> f64 {
    let labels = graphs
        .iter()
        .flat_map(|named| named.graph().vertex_labels());
    labels
        .map(|label| Pen::half_width(label))
        .fold(0.0, f64::max)
}

fn edges_differ(graphs: [&Named; 2]) -> bool {
    let mut edges = graphs.iter().flat_map(|named| named.graph().edges());
    edges
        .next()
        .is_some_and(|first| edges.any(|edge| edge.label != first.label))
}

fn caption(explanation: &Explanation<'_>, lower_bound: f64) -> String {
    let cost = explanation.path.cost();
    let edits = match explanation.common_subgraph() {
        Some(edges) => format!("{} in yellow", text::counted(edges.len(), "common edge")),
        None => text::counted(explanation.edits().len(), "edit"),
    };
    if lower_bound < cost {
        format!("{edits}, distance between {lower_bound} and {cost}")
    } else {
        format!("{edits}, distance {cost}")
    }
}

fn closest_pair(points: &[Point]) -> f64 {
    let gaps = points.iter().enumerate().flat_map(|(index, &one)| {
        points[..index]
            .iter()
            .map(move |&other| (one - other).length())
    });
    gaps.fold(f64::INFINITY, f64::min)
}
