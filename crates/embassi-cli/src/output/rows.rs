//! The rows of `range`, `knn`, `join` and `ged`.

use std::io::{self, BufWriter, Stdout, Write};

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::explain::{Explanation, Step};
use super::{Form, json};
use crate::text;

const HEADER: [&str; 4] = ["query", "graph", "distance", "lower_bound"];
/// A longer name pushes its own row aside, so that it does not widen all the others.
const WIDEST_COLUMN: usize = 48;

/// What is known about the distance between two graphs.
#[derive(Serialize)]
pub struct Row<'a> {
    pub query: &'a str,
    pub graph: &'a str,
    pub distance: Option<f64>,
    pub lower_bound: f64,
    #[serde(skip)]
    pub explanation: Option<Explanation<'a>>,
}

#[derive(Serialize)]
struct ExplainedRow<'a> {
    #[serde(flatten)]
    row: &'a Row<'a>,
    mapping: Vec<[String; 2]>,
    operations: Vec<Step>,
}

/// Prints rows as they come.
pub struct Rows {
    out: BufWriter<Stdout>,
    form: Form,
    explains: bool,
    /// The widths of a table's two columns of names.
    widths: [usize; 2],
    has_begun: bool,
}

impl Rows {
    /// A table is printed before all its rows are known, so it needs the names that may appear.
    pub fn new(
        form: Form,
        queries: impl Iterator<Item = impl AsRef<str>>,
        graphs: impl Iterator<Item = impl AsRef<str>>,
    ) -> Self {
        let widths = match form {
            Form::Table => [column_width(queries), column_width(graphs)],
            _ => [0; 2],
        };
        Self {
            out: BufWriter::new(io::stdout()),
            form,
            explains: false,
            widths,
            has_begun: false,
        }
    }

    /// Lists each row's edits in words. JSON has them in any case.
    pub fn explaining(self, explains: bool) -> Self {
        Self { explains, ..self }
    }

    pub fn write(&mut self, row: &Row<'_>) -> io::Result<()> {
        self.begin()?;
        if self.form == Form::Json {
            let Some(explanation) = row.explanation else {
                return json::write_line(&mut self.out, row);
            };
            let (mapping, operations) = (explanation.mapping(), explanation.steps());
            return json::write_line(
                &mut self.out,
                &ExplainedRow {
                    row,
                    mapping,
                    operations,
                },
            );
        }
        let distance = row
            .distance
            .map(|distance| distance.to_string())
            .unwrap_or_default();
        let fields = [
            row.query,
            row.graph,
            &distance,
            &row.lower_bound.to_string(),
        ];
        let explanation = row.explanation.filter(|_| self.explains);
        let steps = explanation
            .map(|explanation| explanation.steps())
            .unwrap_or_default();
        if self.form == Form::Table {
            self.write_aligned(fields)?;
            return self.write_steps(&steps);
        }
        let words: Vec<_> = steps
            .iter()
            .map(|step| format!("{step}, cost {}", step.cost))
            .collect();
        self.write_delimited(fields, &words.join("; "))
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    /// Ends the output. An empty answer still has its header.
    pub fn finish(&mut self) -> io::Result<()> {
        self.begin()?;
        self.flush()
    }

    /// The header waits for the first row, so that a refused search prints nothing.
    fn begin(&mut self) -> io::Result<()> {
        if std::mem::replace(&mut self.has_begun, true) {
            return Ok(());
        }
        match self.form {
            Form::Json => Ok(()),
            Form::Table => self.write_aligned(HEADER),
            Form::Tsv | Form::Csv => self.write_delimited(HEADER, "operations"),
        }
    }

    fn write_delimited(
        &mut self,
        [query, graph, distance, lower]: [&str; 4],
        edits: &str,
    ) -> io::Result<()> {
        let fields = [query, graph, distance, lower, edits];
        self.form
            .write_fields(&mut self.out, &fields[..4 + usize::from(self.explains)])
    }

    fn write_aligned(&mut self, [query, graph, distance, lower]: [&str; 4]) -> io::Result<()> {
        let (query, graph) = (padded(query, self.widths[0]), padded(graph, self.widths[1]));
        writeln!(self.out, "{query}  {graph}  {distance:>8}  {lower:>11}")
    }

    fn write_steps(&mut self, steps: &[Step]) -> io::Result<()> {
        let words: Vec<_> = steps.iter().map(ToString::to_string).collect();
        let width = column_width(words.iter());
        for (words, step) in words.iter().zip(steps) {
            writeln!(self.out, "    {}  cost {}", padded(words, width), step.cost)?;
        }
        Ok(())
    }
}

fn column_width(cells: impl Iterator<Item = impl AsRef<str>>) -> usize {
    let widths = cells.map(|cell| text::printable(cell.as_ref()).width());
    widths.fold(HEADER[0].len(), usize::max).min(WIDEST_COLUMN)
}

/// Pads by columns on the screen, where `format!` would count characters.
fn padded(cell: &str, width: usize) -> String {
    let cell = text::printable(cell);
    format!("{cell}{}", " ".repeat(width.saturating_sub(cell.width())))
}
