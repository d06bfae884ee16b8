//! One graph of a picture.

use std::collections::{HashMap, HashSet};
use std::f64::consts::TAU;

use embassi::{Edge, Operation, VertexId};
use embassi_io::Label;

use super::lanes::{Lane, lanes};
use super::pen::{Fate, Font, Pen, RADIUS};
use super::point::Point;
use super::skeleton::Skeleton;
use crate::{Explanation, Named, text};

/// The ends and the label of an edge, which its parallel copies share.
type EdgeKey<'a> = ([VertexId; 2], Option<&'a Label>);

/// A graph, and what an edit path does to its parts.
pub struct Panel<'a> {
    pub named: &'a Named,
    pub skeleton: Skeleton,
    /// In pixels, once the graph is laid out.
    pub points: Vec<Point>,
    vertex_fates: Vec<Fate>,
    edge_fates: HashMap<EdgeKey<'a>, Vec<Fate>>,
    tooltips: Vec<String>,
    /// The small text beside each vertex.
    pub tags: Vec<String>,
}

impl<'a> Panel<'a> {
    /// The panels of the source and of the target.
    pub fn both(explanation: &Explanation<'a>) -> [Self; 2] {
        let (mut left, mut right) = (Self::new(explanation.source), Self::new(explanation.target));
        for edit in explanation.edits() {
            match edit.operation {
                Operation::DeleteVertex { vertex } => {
                    left.vertex_fates[vertex.index()] = Fate::Deleted;
                }
                Operation::InsertVertex { vertex } => {
                    right.vertex_fates[vertex.index()] = Fate::Inserted;
                }
                Operation::RelabelVertex { source, target } => {
                    left.vertex_fates[source.index()] = Fate::Relabelled;
                    right.vertex_fates[target.index()] = Fate::Relabelled;
                }
                Operation::DeleteEdge { from, to } => {
                    left.mark((from, to), edit.source_label, Fate::Deleted);
                }
                Operation::InsertEdge { from, to } => {
                    right.mark((from, to), edit.target_label, Fate::Inserted);
                }
                Operation::RelabelEdge { source, target } => {
                    left.mark(source, edit.source_label, Fate::Relabelled);
                    right.mark(target, edit.target_label, Fate::Relabelled);
                }
            }
        }
        for pair in explanation.path.mapping() {
            let (source, target) = (pair.source.index(), pair.target.index());
            let both = format!("{} → {}", left.tooltips[source], right.tooltips[target]);
            left.tooltips[source].clone_from(&both);
            right.tooltips[target] = both;
        }
        [left, right]
    }

    fn new(named: &'a Named) -> Self {
        let labels = named.graph().vertex_labels();
        let ids = (0..labels.len()).map(|index| named.vertex_name(VertexId::new(index)));
        Self {
            named,
            skeleton: Skeleton::new(named.graph()),
            points: Vec::new(),
            vertex_fates: vec![Fate::Kept; labels.len()],
            edge_fates: HashMap::new(),
            tooltips: ids
                .clone()
                .zip(labels)
                .map(|(name, label)| format!("{name} ({label})"))
                .collect(),
            tags: ids.map(|name| text::shorten(&name, 8).into()).collect(),
        }
    }

    /// Gives a fate to one more of the edges with these ends and this label.
    fn mark(&mut self, ends: (VertexId, VertexId), label: Option<&'a Label>, fate: Fate) {
        let key = self.key(ends, label);
        self.edge_fates.entry(key).or_default().push(fate);
    }

    fn key(&self, (from, to): (VertexId, VertexId), label: Option<&'a Label>) -> EdgeKey<'a> {
        let is_reversed = !self.named.graph().is_directed() && to < from;
        (if is_reversed { [to, from] } else { [from, to] }, label)
    }

    pub fn draw(&self, pen: &mut Pen, shows_edge_labels: bool) {
        let graph = self.named.graph();
        let mut unused = self.edge_fates.clone();
        let mut looped = HashSet::new();
        for (edge, lane) in graph.edges().iter().zip(lanes(graph.edges())) {
            let key = self.key((edge.from, edge.to), Some(&edge.label));
            let fate = unused
                .get_mut(&key)
                .and_then(Vec::pop)
                .unwrap_or(Fate::Kept);
            let (middle, outwards) = if edge.from == edge.to {
                looped.insert(edge.from.index());
                self.draw_loop(pen, edge.from.index(), fate, lane)
            } else {
                self.draw_edge(pen, edge, fate, lane)
            };
            pen.badge(middle, fate);
            if shows_edge_labels {
                let label = text::shorten(edge.label.as_str(), 10);
                pen.text(beside(middle, outwards, 8.0, &label), &label, Font::Small);
            }
        }
        for vertex in 0..graph.vertex_count() {
            self.draw_vertex(pen, vertex, looped.contains(&vertex));
        }
    }

    fn draw_vertex(&self, pen: &mut Pen, vertex: usize, has_loop: bool) {
        let label = &self.named.graph().vertex_labels()[vertex];
        let (fate, tag) = (self.vertex_fates[vertex], &self.tags[vertex]);
        pen.vertex(self.points[vertex], label, fate, &self.tooltips[vertex]);
        let mut taken = self.edge_directions(vertex);
        if has_loop {
            taken.push(widest_gap(&taken));
        }
        if fate != Fate::Kept {
            let direction = widest_gap(&taken);
            pen.badge(
                self.rim(vertex, Point::ZERO, direction) + direction * 3.0,
                fate,
            );
            taken.push(direction);
        }
        let direction = widest_gap(&taken);
        let at = beside(
            self.rim(vertex, Point::ZERO, direction),
            direction,
            3.0,
            tag,
        );
        pen.text(at, tag, Font::Small);
    }

    /// Returns the middle of the edge, and the direction in which there is room for its label.
    fn draw_edge(
        &self,
        pen: &mut Pen,
        edge: &Edge<Label>,
        fate: Fate,
        lane: Lane,
    ) -> (Point, Point) {
        let (tail, head) = (edge.from.index(), edge.to.index());
        let along = (self.points[head] - self.points[tail]).unit();
        let across = along.normal();
        let aside = across * lane.aside.unwrap_or(0.0);
        let (from, to) = (self.points[tail] + aside, self.points[head] + aside);
        let bond = self.named.is_molecule.then(|| edge.label.as_str());
        let offsets: &[f64] = match bond {
            Some("2") => &[-2.5, 2.5],
            Some("3") => &[-4.0, 0.0, 4.0],
            _ => &[0.0],
        };
        let stroke =
            |&offset: &f64| format!("M{}L{}", from + across * offset, to + across * offset);
        pen.edge(&offsets.iter().map(stroke).collect::<String>(), fate);
        if bond == Some("ar") {
            let ring = self.skeleton.ring(tail, head).unwrap_or_default();
            let centre = Point::mean(ring.iter().map(|&vertex| self.points[vertex]));
            let inwards = across * 5f64.copysign((centre - from).dot(across));
            pen.dotted(from + inwards, to + inwards, fate);
        }
        if self.named.graph().is_directed() {
            pen.arrowhead(self.rim(head, aside, along * -1.0), along, fate);
        }
        let middle = from * (1.0 - lane.marks_at) + to * lane.marks_at;
        let around = [tail, head]
            .into_iter()
            .flat_map(|end| self.skeleton.neighbors(end));
        let crowd = Point::mean(around.map(|&vertex| self.points[vertex]));
        let is_free = lane.aside.unwrap_or((middle - crowd).dot(across)) >= 0.0;
        (middle, across * if is_free { 1.0 } else { -1.0 })
    }

    fn draw_loop(&self, pen: &mut Pen, vertex: usize, fate: Fate, lane: Lane) -> (Point, Point) {
        let outwards = widest_gap(&self.edge_directions(vertex));
        let near = self.rim(vertex, Point::ZERO, outwards) - outwards * 3.0;
        let radius = 11.0 + 7.0 * lane.rank.min(4) as f64;
        let far = near + outwards * (2.0 * radius);
        pen.edge(
            &format!("M{near}A{radius} {radius} 0 0 0 {far}A{radius} {radius} 0 0 0 {near}"),
            fate,
        );
        (far, outwards)
    }

    fn edge_directions(&self, vertex: usize) -> Vec<Point> {
        let towards = |&other: &usize| self.points[other] - self.points[vertex];
        self.skeleton
            .neighbors(vertex)
            .iter()
            .map(towards)
            .collect()
    }

    /// Where a ray leaves a vertex, if it starts at `aside` from the centre.
    fn rim(&self, vertex: usize, aside: Point, direction: Point) -> Point {
        let half_width = Pen::half_width(&self.named.graph().vertex_labels()[vertex]);
        let is_inside = |point: Point| match self.vertex_fates[vertex] {
            Fate::Relabelled => point.x.abs() < half_width && point.y.abs() < RADIUS,
            _ => {
                (point.x.abs() - half_width + RADIUS)
                    .max(0.0)
                    .hypot(point.y)
                    < RADIUS
            }
        };
        let mut offset = aside;
        while is_inside(offset) {
            offset = offset + direction * 0.5;
        }
        self.points[vertex] + offset
    }
}

/// The centre of a small text that keeps `clearance` from a point.
fn beside(point: Point, direction: Point, clearance: f64, text: &str) -> Point {
    let reach = Point::new(Font::Small.width(text) / 2.0 + clearance, 4.0 + clearance);
    point + Point::new(direction.x * reach.x, direction.y * reach.y)
}

/// The direction that keeps farthest from the given ones.
fn widest_gap(taken: &[Point]) -> Point {
    let mut angles: Vec<f64> = taken.iter().map(|direction| direction.angle()).collect();
    angles.sort_by(f64::total_cmp);
    angles.extend(angles.first().map(|first| first + TAU));
    let widest = angles
        .windows(2)
        .max_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    Point::at_angle(widest.map_or(-TAU / 8.0, |gap| f64::midpoint(gap[0], gap[1])))
}
