//! The marks of a picture. Each kind of change has a shape and a sign as well as a colour.

use std::fmt::{self, Write as _};

use unicode_width::UnicodeWidthStr;

use super::point::Point;
use crate::text;

/// Half the height of a vertex, in pixels.
pub const RADIUS: f64 = 11.0;
const LONGEST_LABEL: usize = 12;

/// What an edit path does with a vertex or an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fate {
    Kept,
    Relabelled,
    Deleted,
    Inserted,
}

impl Fate {
    pub const ALL: [Self; 4] = [Self::Kept, Self::Relabelled, Self::Deleted, Self::Inserted];

    pub fn word(self) -> &'static str {
        match self {
            Self::Kept => "kept",
            Self::Relabelled => "relabelled",
            Self::Deleted => "deleted",
            Self::Inserted => "inserted",
        }
    }

    fn ink(self) -> &'static str {
        match self {
            Self::Kept => "#59636e",
            Self::Relabelled => "#0969da",
            Self::Deleted => "#cf222e",
            Self::Inserted => "#1a7f37",
        }
    }

    fn tint(self) -> &'static str {
        match self {
            Self::Kept => "#fff",
            Self::Relabelled => "#ddf4ff",
            Self::Deleted => "#ffebe9",
            Self::Inserted => "#dafbe1",
        }
    }

    fn stroke(self) -> String {
        let pattern = match self {
            Self::Kept => r#"stroke-width="1.3""#,
            Self::Relabelled => r#"stroke-width="2""#,
            Self::Deleted => r#"stroke-width="2" stroke-dasharray="4 2.5""#,
            Self::Inserted => r#"stroke-width="3""#,
        };
        format!(r#"stroke="{}" {pattern}"#, self.ink())
    }

    /// The path of a tilde, a minus or a plus. Drawn, since fonts centre these badly.
    fn sign(self) -> Option<&'static str> {
        match self {
            Self::Kept => None,
            Self::Relabelled => Some("M-3.4 1Q-1.7-3 0 0T3.4-1"),
            Self::Deleted => Some("M-3.2 0H3.2"),
            Self::Inserted => Some("M-3.2 0H3.2M0-3.2V3.2"),
        }
    }
}

/// The size and weight of a piece of text.
#[derive(Clone, Copy)]
pub enum Font {
    Heading,
    Body,
    Small,
}

impl Font {
    /// An estimate in pixels, since the viewer chooses the typeface.
    pub fn width(self, text: &str) -> f64 {
        let column = match self {
            Self::Heading => 10.5,
            Self::Body => 8.0,
            Self::Small => 5.5,
        };
        column * text::printable(text).width() as f64
    }
}

/// The elements of an SVG document, in painting order.
#[derive(Default)]
pub struct Pen(String);

impl Pen {
    /// Half the width of the vertex that holds a label.
    pub fn half_width(label: &str) -> f64 {
        RADIUS.max(Font::Body.width(&text::shorten(label, LONGEST_LABEL)) / 2.0 + 3.0)
    }

    pub fn vertex(&mut self, at: Point, label: &str, fate: Fate, tooltip: &str) {
        let half = Self::half_width(label);
        self.element(format_args!(
            r#"<g class="vertex {}"><title>{}</title><rect x="{:.1}" y="{:.1}" width="{}" height="{}" rx="{}" fill="{}" {}/>"#,
            fate.word(),
            text::xml(tooltip),
            at.x - half,
            at.y - RADIUS,
            2.0 * half,
            2.0 * RADIUS,
            if fate == Fate::Relabelled { 1.0 } else { RADIUS },
            fate.tint(),
            fate.stroke(),
        ));
        self.text(at, &text::shorten(label, LONGEST_LABEL), Font::Body);
        self.element(format_args!("</g>"));
    }

    /// An edge along `path`, which is SVG path data.
    pub fn edge(&mut self, path: &str, fate: Fate) {
        let (word, stroke) = (fate.word(), fate.stroke());
        self.element(format_args!(
            r#"<path class="edge {word}" d="{path}" fill="none" {stroke}/>"#
        ));
    }

    /// A band under an edge of the common subgraph.
    pub fn highlight(&mut self, from: Point, to: Point) {
        self.element(format_args!(
            r##"<path class="common" d="M{from}L{to}" stroke="#fae17d" stroke-width="30" stroke-linecap="round"/>"##
        ));
    }

    /// The thin second line of an aromatic bond.
    pub fn dotted(&mut self, from: Point, to: Point, fate: Fate) {
        self.element(format_args!(
            r#"<path d="M{from}L{to}" stroke="{}" stroke-width="1.3" stroke-dasharray="1.3 2"/>"#,
            fate.ink()
        ));
    }

    pub fn arrowhead(&mut self, tip: Point, direction: Point, fate: Fate) {
        let (base, wing) = (tip - direction * 9.0, direction.normal() * 4.0);
        let (left, right, ink) = (base + wing, base - wing, fate.ink());
        self.element(format_args!(
            r#"<path d="M{tip}L{left}L{right}Z" fill="{ink}"/>"#
        ));
    }

    /// The sign of a change, in a disc.
    pub fn badge(&mut self, at: Point, fate: Fate) {
        if let Some(sign) = fate.sign() {
            self.element(format_args!(
                r##"<g transform="translate({at})" stroke="#fff"><circle r="6" fill="{}"/><path d="{sign}" fill="none" stroke-width="1.5"/></g>"##,
                fate.ink()
            ));
        }
    }

    /// Text centred on a point.
    pub fn text(&mut self, at: Point, content: &str, font: Font) {
        let (size, style) = match font {
            Font::Heading => (15.0, r#" font-weight="bold""#),
            Font::Body => (12.0, ""),
            Font::Small => (8.5, r##" fill="#6e7781""##),
        };
        self.element(format_args!(
            r#"<text x="{:.1}" y="{:.1}" font-size="{size}"{style}>{}</text>"#,
            at.x,
            at.y + 0.36 * size,
            text::xml(content)
        ));
    }

    /// The whole document, on white so that it can be read on a dark page too.
    pub fn finish(self, size: Point) -> String {
        let (width, height) = (size.x.ceil(), size.y.ceil());
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" text-anchor="middle" fill="#1f2328">
<rect width="{width}" height="{height}" fill="#fff"/>
{}</svg>
"##,
            self.0
        )
    }

    fn element(&mut self, markup: fmt::Arguments<'_>) {
        // Writing to a string cannot fail.
        let _ = writeln!(self.0, "{markup}");
    }
}
