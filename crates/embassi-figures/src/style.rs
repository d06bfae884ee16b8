//! How a series looks. Series differ in marker or dash as well as in colour.

use plotters::element::DashedPathElement;
use plotters::prelude::*;

use crate::{Canvas, Pixel, Result};

/// From Okabe and Ito's palette for readers with any colour vision.
const COLOURS: [RGBColor; 6] = [
    RGBColor(213, 94, 0),
    RGBColor(0, 114, 178),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    BLACK,
];

#[derive(Clone, Copy)]
pub enum Marker {
    Triangle,
    Square,
    Diamond,
    Circle,
    Cross,
    Plus,
}

#[derive(Clone, Copy)]
pub struct Style {
    colour: RGBColor,
    marker: Marker,
    dashed: bool,
}

impl Style {
    pub const fn new(colour: usize, marker: Marker) -> Self {
        Self {
            colour: COLOURS[colour],
            marker,
            dashed: false,
        }
    }

    #[must_use]
    pub const fn dashed(self) -> Self {
        Self {
            dashed: true,
            ..self
        }
    }

    pub(crate) fn draw_line(self, canvas: &Canvas<'_>, points: Vec<Pixel>) -> Result<()> {
        let stroke = self.colour.stroke_width(2);
        if self.dashed {
            canvas.draw(&DashedPathElement::new(points, 6, 6, stroke))?;
        } else {
            canvas.draw(&PathElement::new(points, stroke))?;
        }
        Ok(())
    }

    pub(crate) fn draw_marker(self, canvas: &Canvas<'_>, (x, y): Pixel) -> Result<()> {
        let at = |offsets: &[Pixel]| {
            offsets
                .iter()
                .map(|(dx, dy)| (x + dx, y + dy))
                .collect::<Vec<_>>()
        };
        let (fill, stroke) = (self.colour.filled(), self.colour.stroke_width(2));
        match self.marker {
            Marker::Triangle => canvas.draw(&Polygon::new(at(&[(0, -5), (5, 4), (-5, 4)]), fill)),
            Marker::Square => canvas.draw(&Polygon::new(
                at(&[(-4, -4), (4, -4), (4, 4), (-4, 4)]),
                fill,
            )),
            Marker::Diamond => {
                canvas.draw(&Polygon::new(at(&[(0, -5), (5, 0), (0, 5), (-5, 0)]), fill))
            }
            Marker::Circle => canvas.draw(&Circle::new((x, y), 4, fill)),
            Marker::Cross => canvas.draw(&Cross::new((x, y), 4, stroke)),
            Marker::Plus => canvas.draw(&PathElement::new(
                at(&[(-5, 0), (5, 0), (0, 0), (0, -5), (0, 5)]),
                stroke,
            )),
        }
    }
}
