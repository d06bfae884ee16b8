//! The tables and the plot of Q2 and Q3.

use embassi_figures::{Figure, Marker, Panel, Scale, Series, Style};

use super::tally::Method;
use super::{Column, Mean, Measured, RADII};
use crate::page::{Table, rounded};

/// One line of the plot, and one row of the table.
struct Line {
    name: String,
    style: Style,
    mean: Box<dyn Fn(&Column) -> Mean>,
}

fn lines() -> Vec<Line> {
    let line = |name: &str, style, mean| Line {
        name: name.to_owned(),
        style,
        mean,
    };
    let mut lines = vec![
        line(
            "CLB",
            Style::new(0, Marker::Triangle),
            Box::new(|column: &Column| column.clb) as Box<_>,
        ),
        line(
            "default stages",
            Style::new(5, Marker::Square),
            Box::new(|column| column.default),
        ),
    ];
    for (method, marker) in
        Method::ALL
            .into_iter()
            .zip([Marker::Cross, Marker::Circle, Marker::Diamond, Marker::Plus])
    {
        let (at, name) = (method as usize, method.name());
        let style = Style::new(1 + at, marker);
        lines.push(line(
            &format!("CLB, then {name}"),
            style,
            Box::new(move |column| column.behind_clb[at]),
        ));
        lines.push(line(
            &format!("{name} alone"),
            style.dashed(),
            Box::new(move |column| column.alone[at]),
        ));
    }
    lines
}

pub fn tables(measured: &[Measured]) -> String {
    let mut builds = Table::new([
        "Data",
        "Graphs",
        "Queries",
        "Building CLB's cover tree, ms",
        "Building the default stages, ms",
    ]);
    let header = ["Data".to_owned(), "Candidates / ms a query".to_owned()];
    let mut means = Table::new(
        header
            .into_iter()
            .chain(RADII.map(|radius| format!("Radius {radius}"))),
    );
    for data in measured {
        let times =
            [data.paper_build, data.default_build].map(|time| rounded(time.as_secs_f64() * 1e3));
        builds.push(
            [
                data.name.to_owned(),
                data.graphs.to_string(),
                data.queries.to_string(),
            ]
            .into_iter()
            .chain(times),
        );
        for Line { name, mean, .. } in lines() {
            let cell = |Mean {
                            candidates,
                            milliseconds,
                            is_estimate,
                        }| {
                format!(
                    "{}{} / {}",
                    if is_estimate { "≈ " } else { "" },
                    rounded(candidates),
                    rounded(milliseconds)
                )
            };
            means.push(
                [data.name.to_owned(), name]
                    .into_iter()
                    .chain(data.columns.iter().map(mean).map(cell)),
            );
        }
    }
    format!("{builds}\n<details><summary>The plotted values</summary>\n\n{means}\n</details>\n")
}

pub fn figure(measured: &[Measured]) -> Figure {
    let lines = lines();
    let legend = lines.iter().map(|line| (line.name.as_str(), line.style));
    let mut figure = Figure::new("Candidates and filter time for radius 1 to 5", legend);
    for data in measured {
        let mut panel = |y, value: fn(Mean) -> f64| {
            let mut panel = Panel::new(data.name, ("radius", Scale::Whole), y);
            for line in lines.iter().rev() {
                let values = data.columns.iter().map(&line.mean).map(value);
                panel.series.push(Series::line(
                    line.style,
                    RADII.into_iter().map(f64::from).zip(values),
                ));
            }
            figure.panels.push(panel);
        };
        panel(("candidates a query", Scale::LogFromZero), |mean| {
            mean.candidates
        });
        panel(("filter time, ms a query", Scale::Log), |mean| {
            mean.milliseconds
        });
    }
    figure
}
