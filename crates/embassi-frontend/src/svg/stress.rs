//! Places a connected graph so that distances on the page follow distances in the graph.
//!
//! Stochastic gradient descent (Zheng, Pawar and Goodman) untangles a drawing, and stress
//! majorisation (Gansner, Koren and North) settles it. The ideal distances are a chemist's:
//! chains zigzag and small rings are regular polygons.

use std::collections::BTreeMap;
use std::f64::consts::PI;

use fastrand::Rng;

use super::point::Point;
use super::skeleton::Skeleton;

const DESCENT_ROUNDS: i32 = 30;
const MAJORISATION_ROUNDS: usize = 60;
/// How much more bond lengths and ring shapes count than the other distances.
const RIGID: f64 = 4.0;

/// The ideal distance between two vertices, in edge lengths.
#[derive(Clone, Copy)]
struct Spring {
    ends: (usize, usize),
    length: f64,
    weight: f64,
}

/// A spring for each pair of vertices.
pub struct Springs(Vec<Spring>);

impl Springs {
    pub fn new(graph: &Skeleton) -> Self {
        let chords = ring_chords(graph);
        let mut springs = Vec::new();
        for one in 0..graph.len() {
            let reached = graph.search(one, None).into_iter().enumerate().take(one);
            for (other, step) in reached.filter_map(|(other, step)| Some((other, step?))) {
                let (length, stiffness) = match (chords.get(&(other, one)), step.hops) {
                    (_, 1) => (1.0, RIGID),
                    (Some(&chord), _) => (chord, RIGID),
                    (None, 2) => (3f64.sqrt(), 2.0),
                    (None, hops) => (zigzag(hops), 1.0 / (hops - 2) as f64),
                };
                springs.push(Spring {
                    ends: (one, other),
                    length,
                    weight: stiffness / (length * length),
                });
            }
        }
        Self(springs)
    }

    /// How far a drawing is from the ideal.
    pub fn stress(&self, points: &[Point]) -> f64 {
        let strain = |spring: &Spring| {
            let length = (points[spring.ends.0] - points[spring.ends.1]).length();
            let crowding = (0.8 - length).max(0.0);
            spring.weight * (length - spring.length).powi(2) + 10.0 * crowding.powi(2)
        };
        self.0.iter().map(strain).sum()
    }

    /// Relaxes one spring at a time, in random order, by ever smaller steps.
    pub fn untangle(&mut self, points: &mut [Point], random: &mut Rng) {
        let weakest = self
            .0
            .iter()
            .map(|spring| spring.weight)
            .fold(1.0, f64::min);
        let (first, last) = (weakest.recip(), 0.1 / RIGID);
        for round in 0..DESCENT_ROUNDS {
            let step =
                first * (last / first).powf(f64::from(round) / f64::from(DESCENT_ROUNDS - 1));
            random.shuffle(&mut self.0);
            for &Spring {
                ends: (one, other),
                length,
                weight,
            } in &self.0
            {
                let apart = points[one] - points[other];
                let shift = (apart - apart.unit() * length) * ((weight * step).min(1.0) / 2.0);
                points[one] = points[one] - shift;
                points[other] = points[other] + shift;
            }
        }
    }

    /// Moves each vertex towards the weighted mean of where its springs want it.
    pub fn settle(&self, points: &mut [Point]) {
        for _ in 0..MAJORISATION_ROUNDS {
            // A vertex votes for its own place too, which keeps two neighbours from swapping.
            let mut votes: Vec<_> = points.iter().map(|&point| (point * RIGID, RIGID)).collect();
            for &Spring {
                ends: (one, other),
                length,
                weight,
            } in &self.0
            {
                let ideal = (points[one] - points[other]).unit() * length;
                for (vertex, place) in [(one, points[other] + ideal), (other, points[one] - ideal)]
                {
                    votes[vertex] = (votes[vertex].0 + place * weight, votes[vertex].1 + weight);
                }
            }
            for (point, (sum, weight)) in points.iter_mut().zip(votes) {
                *point = sum * weight.recip();
            }
        }
    }
}

/// The distance between the ends of a chain that bends by 120 degrees at each vertex.
fn zigzag(hops: usize) -> f64 {
    Point::new(hops as f64 * 0.75f64.sqrt(), (hops % 2) as f64 / 2.0).length()
}

/// The distance between two vertices of a small ring, with the lower vertex first.
fn ring_chords(graph: &Skeleton) -> BTreeMap<(usize, usize), f64> {
    let mut chords = BTreeMap::new();
    for from in 0..graph.len() {
        let later = graph.neighbors(from).iter().filter(|&&to| to > from);
        for ring in later.filter_map(|&to| graph.ring(from, to)) {
            let half_angle = PI / ring.len() as f64;
            for (index, &one) in ring.iter().enumerate() {
                for (steps, &other) in (1..).zip(&ring[index + 1..]) {
                    let length = (f64::from(steps) * half_angle).sin() / half_angle.sin();
                    let chord = chords
                        .entry((one.min(other), one.max(other)))
                        .or_insert(length);
                    *chord = length.min(*chord);
                }
            }
        }
    }
    chords
}
