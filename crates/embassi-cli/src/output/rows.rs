//! The rows of `range`, `knn`, `join` and `ged`.

use std::borrow::Cow;
use std::io::{self, BufWriter, Stdout, Write};

use embassi_frontend::{CommonPart, Explanation, Step};
use serde::{Serialize, Serializer};
use unicode_width::UnicodeWidthStr;

use super::{Form, json};
use crate::input::POSITION;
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
    /// One for each column of `--with`.
    #[serde(skip)]
    pub values: &'a [Option<Cow<'a, str>>],
}

#[derive(Serialize)]
struct JsonRow<'a> {
    #[serde(flatten)]
    row: &'a Row<'a>,
    #[serde(flatten)]
    path: Option<JsonPath>,
    #[serde(flatten)]
    values: JsonValues<'a>,
}

#[derive(Serialize)]
struct JsonPath {
    mapping: Vec<[String; 2]>,
    operations: Vec<Step>,
    #[serde(skip_serializing_if = "Option::is_none")]
    common_subgraph: Option<Vec<CommonPart>>,
}

struct JsonValues<'a>(&'a [Column], &'a [Option<Cow<'a, str>>]);

/// The values are users' text, and stay text even if they look like numbers.
impl Serialize for JsonValues<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(
            self.0
                .iter()
                .zip(self.1)
                .map(|(Column { heading, .. }, value)| {
                    let text = value.as_deref();
                    let position = text
                        .filter(|_| heading == POSITION)
                        .and_then(|text| text.parse::<u64>().ok());
                    (
                        heading,
                        position.map_or_else(|| serde_json::Value::from(text), Into::into),
                    )
                }),
        )
    }
}

/// A column of `--with`.
struct Column {
    heading: String,
    /// In a table.
    width: usize,
}

/// Prints rows as they come.
pub struct Rows {
    out: BufWriter<Stdout>,
    form: Form,
    explains: bool,
    has_mappings: bool,
    /// The widths of a table's two columns of names.
    widths: [usize; 2],
    columns: Vec<Column>,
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
            has_mappings: false,
            widths,
            columns: Vec::new(),
            has_begun: false,
        }
    }

    /// Lists each row's edits in words. JSON has them in any case.
    pub fn explaining(self, explains: bool) -> Self {
        Self { explains, ..self }
    }

    /// Spells out each row's mapping too, since different ones may have the same edits.
    pub fn with_mappings(self) -> Self {
        Self {
            has_mappings: true,
            ..self
        }
    }

    /// Adds columns. A table needs the values that may appear in them.
    pub fn with<'v>(
        mut self,
        names: &[String],
        rows: impl Iterator<Item = Vec<Option<Cow<'v, str>>>>,
    ) -> Self {
        for name in names {
            // A file's own `distance` must not pass for ours.
            let mut heading = name.clone();
            while HEADER.contains(&&*heading)
                || ["mapping", "operations", "common_subgraph"].contains(&&*heading)
                || heading != *name && names.contains(&heading)
            {
                heading.insert_str(0, "graph_");
            }
            let width = column_width([&heading].into_iter());
            self.columns.push(Column { heading, width });
        }
        if self.form == Form::Table && !names.is_empty() {
            for values in rows {
                for (column, value) in self.columns.iter_mut().zip(values) {
                    column.width = column.width.max(column_width(value.iter()));
                }
            }
        }
        self
    }

    pub fn write(&mut self, row: &Row<'_>) -> io::Result<()> {
        self.begin()?;
        if self.form == Form::Json {
            let path = row.explanation.map(|explanation| JsonPath {
                mapping: explanation.mapping(),
                operations: explanation.steps(),
                common_subgraph: explanation.common_parts(),
            });
            let values = JsonValues(&self.columns, row.values);
            return json::write_line(&mut self.out, &JsonRow { row, path, values });
        }
        let values: Vec<_> = row
            .values
            .iter()
            .map(|value| value.as_deref().unwrap_or_default())
            .collect();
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
        let remarks = explanation
            .map(|explanation| self.remarks(&explanation))
            .unwrap_or_default();
        if self.form == Form::Table {
            self.write_aligned(fields, &values)?;
            self.write_steps(&steps)?;
            let mut remarks = remarks.iter().map(|remark| text::printable(remark));
            return remarks.try_for_each(|remark| writeln!(self.out, "    {remark}"));
        }
        let words = steps
            .iter()
            .map(|step| format!("{step}, cost {}", step.cost));
        let words: Vec<_> = words.chain(remarks).collect();
        self.write_delimited(fields, &words.join("; "), &values)
    }

    /// What follows the edits.
    fn remarks(&self, explanation: &Explanation<'_>) -> Vec<String> {
        let mapping = self.has_mappings.then(|| {
            let pairs: Vec<_> = explanation
                .mapping()
                .iter()
                .map(|pair| pair.join(" to "))
                .collect();
            format!("mapping: {}", pairs.join(", "))
        });
        let common = explanation.common_parts().map(|parts| {
            let edges: Vec<_> = parts.iter().map(ToString::to_string).collect();
            let count = text::counted(edges.len(), "edge");
            format!("common subgraph of {count}: {}", edges.join(", "))
        });
        let remarks = mapping.into_iter().chain(common);
        remarks
            .map(|remark| remark.trim_end_matches([':', ' ']).into())
            .collect()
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
        let headings: Vec<_> = self
            .columns
            .iter()
            .map(|column| column.heading.clone())
            .collect();
        let headings: Vec<_> = headings.iter().map(String::as_str).collect();
        match self.form {
            Form::Json => Ok(()),
            Form::Table => self.write_aligned(HEADER, &headings),
            Form::Tsv | Form::Csv => self.write_delimited(HEADER, "operations", &headings),
        }
    }

    fn write_delimited(
        &mut self,
        fields: [&str; 4],
        edits: &str,
        values: &[&str],
    ) -> io::Result<()> {
        let fields = [&fields, self.explains.then_some(edits).as_slice(), values].concat();
        self.form.write_fields(&mut self.out, &fields)
    }

    fn write_aligned(
        &mut self,
        [query, graph, distance, lower]: [&str; 4],
        values: &[&str],
    ) -> io::Result<()> {
        let (query, graph) = (padded(query, self.widths[0]), padded(graph, self.widths[1]));
        let mut line = format!("{query}  {graph}  {distance:>8}  {lower:>11}");
        for (column, value) in self.columns.iter().zip(values) {
            line.extend(["  ", &padded(value, column.width)]);
        }
        writeln!(self.out, "{}", line.trim_end())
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
