//! Plane geometry.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, Mul, Sub};

/// A point or a vector.
#[derive(Clone, Copy, Debug, Default)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub const ZERO: Self = Self::new(0.0, 0.0);

    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    pub fn at_angle(radians: f64) -> Self {
        Self::new(radians.cos(), radians.sin())
    }

    pub fn angle(self) -> f64 {
        self.y.atan2(self.x)
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The vector of length 1 in this direction, or in some direction if there is none.
    pub fn unit(self) -> Self {
        match self.length() {
            length if length > 1e-9 => self * length.recip(),
            _ => Self::new(1.0, 0.0),
        }
    }

    /// A quarter turn.
    pub fn normal(self) -> Self {
        Self::new(-self.y, self.x)
    }

    pub fn mirrored(self) -> Self {
        Self::new(self.x, -self.y)
    }

    /// The product of two complex numbers: a rotation, where `turn` has length 1.
    pub fn turned(self, turn: Self) -> Self {
        self * turn.x + self.normal() * turn.y
    }

    /// The centroid, or the origin if there are no points.
    pub fn mean(points: impl Iterator<Item = Self>) -> Self {
        let (sum, count) = points.fold((Self::ZERO, 0.0), |(sum, count), point| {
            (sum + point, count + 1.0)
        });
        sum * f64::max(count, 1.0).recip()
    }

    /// The least corner and the size of the box around some points.
    pub fn frame(points: impl Iterator<Item = Self>) -> (Self, Self) {
        let grow = |(least, most): (Self, Self), (point, _): (Self, Self)| {
            (
                Self::new(least.x.min(point.x), least.y.min(point.y)),
                Self::new(most.x.max(point.x), most.y.max(point.y)),
            )
        };
        let (least, most) = points
            .map(|point| (point, point))
            .reduce(grow)
            .unwrap_or_default();
        (least, most - least)
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor)
    }
}

impl Sum for Point {
    fn sum<I: Iterator<Item = Self>>(points: I) -> Self {
        points.fold(Self::ZERO, Add::add)
    }
}

/// The two coordinates, as SVG paths and transforms take them.
impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.1} {:.1}", self.x, self.y)
    }
}
