//! Positions for two graphs, such that mapped vertices lie in about the same place.

use embassi::VertexPair;
use fastrand::Rng;

use super::point::Point;
use super::skeleton::Skeleton;
use super::stress::Springs;

/// The space between components, in edge lengths.
const GAP: f64 = 1.3;
/// The stress that is worth paying to bring a vertex one edge length nearer its counterpart.
const LIKENESS: f64 = 0.1;

/// Where each vertex should be, if it has a counterpart that is already placed.
type Guides = [Option<Point>];

/// The positions of the source's vertices and of the target's, in edge lengths.
pub fn side_by_side(graphs: [&Skeleton; 2], mapping: &[VertexPair]) -> [Vec<Point>; 2] {
    // The larger graph has less freedom, so the smaller one follows it.
    let leader = usize::from(graphs[1].len() > graphs[0].len());
    let follower = 1 - leader;
    let mut points = [Vec::new(), Vec::new()];
    points[leader] = place(graphs[leader], &vec![None; graphs[leader].len()]);
    let mut guides = vec![None; graphs[follower].len()];
    for pair in mapping {
        let ends = [pair.source.index(), pair.target.index()];
        guides[ends[follower]] = Some(points[leader][ends[leader]]);
    }
    points[follower] = place(graphs[follower], &guides);
    points
}

/// Draws each component alone, and sets them in rows.
fn place(graph: &Skeleton, guides: &Guides) -> Vec<Point> {
    let mut points = vec![Point::ZERO; graph.len()];
    let mut row_width = 2.0 * (graph.len() as f64).sqrt();
    let (mut corner, mut row_height) = (Point::ZERO, 0f64);
    for component in graph.components() {
        let guides: Vec<_> = component.iter().map(|&vertex| guides[vertex]).collect();
        let drawing = best_drawing(&graph.restricted_to(&component), &guides);
        let (least, size) = Point::frame(drawing.iter().copied());
        row_width = row_width.max(size.x);
        if corner.x + size.x > row_width {
            (corner, row_height) = (Point::new(0.0, corner.y + row_height + GAP), 0.0);
        }
        for (&vertex, point) in component.iter().zip(drawing) {
            points[vertex] = point - least + corner;
        }
        corner.x += size.x + GAP;
        row_height = row_height.max(size.y);
    }
    let shift = Point::mean(guided(&points, guides).map(|(point, guide)| guide - point));
    points.into_iter().map(|point| point + shift).collect()
}

/// The best of several attempts at a connected graph. The seed is fixed, so pictures repeat.
fn best_drawing(graph: &Skeleton, guides: &Guides) -> Vec<Point> {
    let mut springs = Springs::new(graph);
    let mut random = Rng::with_seed(1);
    let attempts = (200_000 / graph.len().pow(2)).clamp(2, 40);
    let attempt = |number| {
        let mut points: Vec<_> = guides
            .iter()
            .map(|_| Point::new(random.f64(), random.f64()))
            .collect();
        if number % 2 == 0 && guides.iter().any(Option::is_some) {
            start_at_guides(graph, guides, &mut points);
        } else {
            springs.untangle(&mut points, &mut random);
        }
        springs.settle(&mut points);
        level(&mut points);
        let score = springs.stress(&points) + LIKENESS * align(&mut points, guides);
        (score, points)
    };
    let best = (0..attempts)
        .map(attempt)
        .min_by(|a, b| a.0.total_cmp(&b.0));
    best.unwrap_or_default().1
}

/// Puts each vertex on its guide, or else beside a placed neighbour. `points` holds random noise.
fn start_at_guides(graph: &Skeleton, guides: &Guides, points: &mut [Point]) {
    let mut placed: Vec<bool> = guides.iter().map(Option::is_some).collect();
    let mut order: Vec<usize> = (0..graph.len()).filter(|&vertex| placed[vertex]).collect();
    for (point, guide) in points.iter_mut().zip(guides) {
        let noise = *point - Point::new(0.5, 0.5);
        *point = guide.map_or(noise.unit(), |guide| guide + noise * 0.1);
    }
    while let Some(vertex) = order.pop() {
        for &next in graph.neighbors(vertex) {
            if !std::mem::replace(&mut placed[next], true) {
                points[next] = points[next] + points[vertex];
                order.push(next);
            }
        }
    }
}

/// Turns a drawing so that its longest extent is horizontal.
fn level(points: &mut [Point]) {
    let centre = Point::mean(points.iter().copied());
    // Squaring doubles angles, so that opposite directions add up and do not cancel.
    let doubled: Point = points
        .iter()
        .map(|&point| (point - centre).turned(point - centre))
        .sum();
    let turn = Point::at_angle(-doubled.angle() / 2.0);
    for point in points {
        *point = (*point - centre).turned(turn);
    }
}

/// Turns, mirrors and shifts a drawing onto its guides (Procrustes), and sums the gaps that remain.
fn align(points: &mut [Point], guides: &Guides) -> f64 {
    let centre = Point::mean(guided(points, guides).map(|(point, _)| point));
    let goal = Point::mean(guides.iter().flatten().copied());
    let agreement = |flip: fn(Point) -> Point| {
        let turns = guided(points, guides)
            .map(|(point, guide)| (guide - goal).turned(flip(point - centre).mirrored()));
        (turns.sum::<Point>(), flip)
    };
    let (plain, mirrored) = (agreement(|point| point), agreement(Point::mirrored));
    let (turn, flip) = if mirrored.0.length() > plain.0.length() {
        mirrored
    } else {
        plain
    };
    for point in &mut *points {
        *point = flip(*point - centre).turned(turn.unit()) + goal;
    }
    guided(points, guides)
        .map(|(point, guide)| (point - guide).length())
        .sum()
}

fn guided(points: &[Point], guides: &Guides) -> impl Iterator<Item = (Point, Point)> {
    points
        .iter()
        .zip(guides)
        .filter_map(|(&point, &guide)| Some((point, guide?)))
}
