//! Pictures of edit paths: the two graphs side by side, with their changes marked.

mod layout;
mod panel;
mod pen;
mod point;
mod skeleton;
mod stress;

use self::panel::Panel;
use self::pen::{Fate, Font, Pen};
use self::point::Point;
use crate::explain::Explanation;
use crate::text;

/// A layout takes time and memory quadratic in the number of vertices.
pub const MOST_VERTICES: usize = 1000;
/// More would be a blot.
pub const MOST_EDGES: usize = 20_000;
/// The most pairs in one picture.
pub const MOST_PAIRS: usize = 100;

// Lengths in pixels.
const BOND_LENGTH: f64 = 46.0;
const MARGIN: f64 = 40.0;
const LINE_HEIGHT: f64 = 24.0;
const LEGEND_ENTRY: f64 = 150.0;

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
        let graphs = [explanation.source, explanation.target];
        let vertex_labels = graphs
            .iter()
            .flat_map(|named| named.graph().vertex_labels());
        let half_vertex = vertex_labels
            .map(|label| Pen::half_width(label.as_str()))
            .fold(0.0, f64::max);
        let mut edges = graphs.iter().flat_map(|named| named.graph().edges());
        let first = edges.next();
        let edges_differ = edges.any(|edge| first.is_some_and(|first| first.label != edge.label));
        let are_molecules = graphs.iter().all(|named| named.is_molecule);

        // Labels and arrowheads need longer edges, and so do vertices that came out close.
        let edge_length = if are_molecules {
            BOND_LENGTH
        } else {
            1.5 * BOND_LENGTH
        };
        let closest = layouts
            .iter()
            .map(|points| closest_pair(points))
            .fold(1.0, f64::min);
        let scale = edge_length.max((2.0 * half_vertex + 10.0) / closest.max(0.25));

        let names = graphs.map(|named| text::shorten(&named.name, 40));
        let (least, size) = Point::frame(layouts.iter().flatten().copied());
        let width = names
            .iter()
            .map(|name| Font::Heading.width(name) + MARGIN)
            .fold(size.x * scale + 2.0 * (MARGIN + half_vertex), f64::max)
            .max(2.0 * LEGEND_ENTRY);
        let top = self.size.y + LINE_HEIGHT;
        let middle = top + LINE_HEIGHT / 2.0 + MARGIN + size.y * scale / 2.0;
        for (side, panel) in panels.iter_mut().enumerate() {
            let centre = Point::new(width * (side as f64 + 0.5), middle);
            let to_pixels = |&point: &Point| centre + (point - least - size * 0.5) * scale;
            panel.points = layouts[side].iter().map(to_pixels).collect();
            self.pen
                .text(Point::new(centre.x, top), &names[side], Font::Heading);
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
        let width = self.size.x.max(4.0 * LEGEND_ENTRY);
        for (index, fate) in Fate::ALL.into_iter().enumerate() {
            let left = width / 2.0 + (index as f64 - 2.0) * LEGEND_ENTRY + 25.0;
            let at = |x: f64| Point::new(left + x, self.size.y + LINE_HEIGHT);
            self.pen.edge(&format!("M{}L{}", at(0.0), at(46.0)), fate);
            self.pen.vertex(at(0.0), "", fate, fate.word());
            self.pen.badge(at(29.0), fate);
            self.pen.text(
                at(50.0 + Font::Body.width(fate.word()) / 2.0),
                fate.word(),
                Font::Body,
            );
        }
        self.pen
            .finish(Point::new(width, self.size.y + 2.0 * LINE_HEIGHT))
    }
}

fn caption(explanation: &Explanation<'_>, lower_bound: f64) -> String {
    let cost = explanation.path.cost();
    let edits = text::counted(explanation.path.edits().len(), "edit");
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
