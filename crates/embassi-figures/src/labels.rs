//! Places the names of a scatter plot's points so that they cover nothing.

use std::ops::Range;

use super::Pixel;

const LETTER_WIDTH: i32 = 7;
const HALF_HEIGHT: i32 = 7;
const MARKER_REACH: i32 = 5;

#[derive(Clone, Copy)]
pub struct Placed {
    pub centre: Pixel,
    half_width: i32,
    half_height: i32,
}

impl Placed {
    fn overlaps(&self, other: &Self) -> bool {
        (self.centre.0 - other.centre.0).abs() < self.half_width + other.half_width
            && (self.centre.1 - other.centre.1).abs() < self.half_height + other.half_height
    }

    /// The point of the name's box that is nearest to `point`.
    pub fn nearest(&self, point: Pixel) -> Pixel {
        let (x, y) = self.centre;
        (
            point.0.clamp(x - self.half_width, x + self.half_width),
            point.1.clamp(y - self.half_height, y + self.half_height),
        )
    }
}

/// Each name takes the free place that is nearest to its point.
pub fn place(points: &[(&str, Pixel)], (xs, ys): &(Range<i32>, Range<i32>)) -> Vec<Placed> {
    let marker = |&(_, centre): &(_, Pixel)| Placed {
        centre,
        half_width: MARKER_REACH + 1,
        half_height: MARKER_REACH + 1,
    };
    let mut taken: Vec<_> = points.iter().map(marker).collect();
    for &(name, point) in points {
        let half_width = LETTER_WIDTH * name.len() as i32 / 2 + 2;
        let at = |centre| Placed {
            centre,
            half_width,
            half_height: HALF_HEIGHT,
        };
        let rows = (ys.start + HALF_HEIGHT..ys.end - HALF_HEIGHT).step_by(2);
        let places = rows.flat_map(|y| {
            (xs.start + half_width..xs.end - half_width)
                .step_by(2)
                .map(move |x| at((x, y)))
        });
        let remoteness = |place: &Placed| {
            let (edge, squared) = (place.nearest(point), |a: Pixel, b: Pixel| {
                (a.0 - b.0).pow(2) + (a.1 - b.1).pow(2)
            });
            // A name that touches another point would be read as that point's.
            let strangers = points
                .iter()
                .filter(|other| other.1 != point && squared(place.nearest(other.1), other.1) < 150);
            squared(edge, point)
                + 2 * (place.centre.1 - point.1).abs()
                + 150 * strangers.count() as i32
        };
        let free = places.filter(|place| !taken.iter().any(|other| place.overlaps(other)));
        taken.push(free.min_by_key(remoteness).unwrap_or(at(point)));
    }
    taken.split_off(points.len())
}

#[test]
fn names_of_one_point_do_not_overlap() {
    let placed = place(
        &[
            ("first", (50, 50)),
            ("second", (50, 50)),
            ("third", (51, 50)),
        ],
        &(0..200, 0..100),
    );
    assert!(
        [(0, 1), (0, 2), (1, 2)]
            .iter()
            .all(|&(a, b)| !placed[a].overlaps(&placed[b]))
    );
}
