//! Figures of several panels under one legend, as SVG.

#![expect(
    missing_docs,
    missing_debug_implementations,
    clippy::missing_errors_doc,
    reason = "only the workspace uses this crate"
)]

mod axis;
mod labels;
mod style;

use plotters::coord::Shift;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use self::axis::Axis;
pub use self::axis::Scale;
pub use self::style::{Marker, Style};

type Result<T> = std::result::Result<T, DrawingAreaErrorKind<std::io::Error>>;
type Pixel = (i32, i32);
type Canvas<'a> = DrawingArea<SVGBackend<'a>, Shift>;

const COLUMNS: usize = 2;
const PANEL: (u32, u32) = (460, 310);
const LEGEND_ROW: u32 = 20;
const FONT: &str = "sans-serif";

pub struct Figure {
    pub description: &'static str,
    legend: Vec<(String, Style)>,
    pub panels: Vec<Panel>,
}

pub struct Panel {
    title: &'static str,
    x: (&'static str, Scale),
    y: (&'static str, Scale),
    pub series: Vec<Series>,
}

pub struct Series {
    label: Option<&'static str>,
    style: Style,
    points: Vec<(f64, f64)>,
}

impl Series {
    pub fn line(style: Style, points: impl IntoIterator<Item = (f64, f64)>) -> Self {
        Self {
            label: None,
            style,
            points: points.into_iter().collect(),
        }
    }

    pub fn labelled(label: &'static str, style: Style, point: (f64, f64)) -> Self {
        Self {
            label: Some(label),
            style,
            points: vec![point],
        }
    }
}

impl Figure {
    pub fn new<'a>(
        description: &'static str,
        legend: impl IntoIterator<Item = (&'a str, Style)>,
    ) -> Self {
        let legend = legend
            .into_iter()
            .map(|(name, style)| (name.to_owned(), style))
            .collect();
        Self {
            description,
            legend,
            panels: Vec::new(),
        }
    }

    pub fn to_svg(&self) -> Result<String> {
        let rows = self.panels.len().div_ceil(COLUMNS);
        let legend_rows = self.legend.len().div_ceil(5);
        let legend_height = LEGEND_ROW * (legend_rows as u32 + 1);
        let size = (
            PANEL.0 * COLUMNS as u32,
            legend_height + PANEL.1 * rows as u32,
        );
        let mut svg = String::new();
        {
            let canvas = SVGBackend::with_string(&mut svg, size).into_drawing_area();
            canvas.fill(&WHITE)?;
            let (legend, panels) = canvas.split_vertically(legend_height);
            self.draw_legend(&legend, legend_rows)?;
            for (panel, area) in self.panels.iter().zip(panels.split_evenly((rows, COLUMNS))) {
                panel.draw(&area, &canvas)?;
            }
            canvas.present()?;
        }
        Ok(svg)
    }

    fn draw_legend(&self, canvas: &Canvas<'_>, rows: usize) -> Result<()> {
        let width = (canvas.dim_in_pixel().0 as usize - 40) / self.legend.len().div_ceil(rows);
        let has_lines = self
            .panels
            .iter()
            .flat_map(|panel| &panel.series)
            .any(|series| series.label.is_none());
        for (entry, (name, style)) in self.legend.iter().enumerate() {
            let (x, y) = (
                (50 + entry / rows * width) as i32,
                LEGEND_ROW as i32 * (1 + entry % rows) as i32,
            );
            if has_lines {
                style.draw_line(canvas, vec![(x - 18, y), (x + 18, y)])?;
            }
            style.draw_marker(canvas, (x, y))?;
            canvas.draw_text(
                name,
                &text(HPos::Left),
                (x + if has_lines { 24 } else { 10 }, y),
            )?;
        }
        Ok(())
    }
}

impl Panel {
    pub fn new(title: &'static str, x: (&'static str, Scale), y: (&'static str, Scale)) -> Self {
        Self {
            title,
            x,
            y,
            series: Vec::new(),
        }
    }

    fn draw(&self, area: &Canvas<'_>, canvas: &Canvas<'_>) -> Result<()> {
        let points = self.series.iter().flat_map(|series| &series.points);
        let mut chart = ChartBuilder::on(area)
            .caption(self.title, (FONT, 18))
            .margin(10)
            .x_label_area_size(38)
            .y_label_area_size(60)
            .build_cartesian_2d(
                Axis::fit(self.x.1, points.clone().map(|point| point.0)),
                Axis::fit(self.y.1, points.map(|point| point.1)),
            )?;
        chart
            .configure_mesh()
            .x_desc(self.x.0)
            .y_desc(self.y.0)
            .label_style((FONT, 15))
            .set_all_tick_mark_size(3)
            .axis_style(TRANSPARENT)
            .bold_line_style(BLACK.mix(0.12))
            .light_line_style(TRANSPARENT)
            .draw()?;

        let mut named = Vec::new();
        for Series {
            label,
            style,
            points,
        } in &self.series
        {
            let pixels: Vec<_> = points
                .iter()
                .map(|point| chart.backend_coord(point))
                .collect();
            pixels
                .iter()
                .try_for_each(|&pixel| style.draw_marker(canvas, pixel))?;
            match label {
                Some(label) => named.push((*label, pixels[0])),
                None => style.draw_line(canvas, pixels)?,
            }
        }
        for (&(name, point), placed) in named.iter().zip(labels::place(
            &named,
            &chart.plotting_area().get_pixel_range(),
        )) {
            canvas.draw(&PathElement::new(
                [point, placed.nearest(point)],
                BLACK.mix(0.4),
            ))?;
            canvas.draw_text(name, &text(HPos::Center), placed.centre)?;
        }
        Ok(())
    }
}

fn text(anchor: HPos) -> TextStyle<'static> {
    TextStyle::from((FONT, 15)).pos(Pos::new(anchor, VPos::Center))
}
