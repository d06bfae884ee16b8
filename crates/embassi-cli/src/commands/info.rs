//! `info`.

use std::cmp::Reverse;
use std::io::{self, BufWriter, Write};

use embassi::Graph;
use embassi_io::Label;
use hashbrown::HashMap;
use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use crate::args::{Conventions, Info, Pricing};
use crate::context::{Context, Ending};
use crate::failure::{Failure, Result};
use crate::input::{self, Columns, Loader, Model, Provenance, Source, model};
use crate::output::{Form, json};
use crate::text;

const LABELS_LISTED: usize = 10;

/// Counts over all graphs.
#[derive(Default)]
struct Census {
    graphs: usize,
    directed: usize,
    vertices: usize,
    edges: usize,
    most_vertices: usize,
    vertex_labels: HashMap<Label, usize>,
    edge_labels: HashMap<Label, usize>,
    classes: HashMap<Label, usize>,
}

/// Named values, in the order in which they are printed.
struct Properties(Vec<(String, Value)>);

pub fn run(args: &Info, context: &mut Context) -> Result<Ending> {
    let Survey {
        census,
        formats,
        skipped,
        index,
        columns,
        provenance,
    } = survey(args, context)?;
    let conventions = &provenance.conventions;

    let mean = |total: usize| (100.0 * total as f64 / census.graphs.max(1) as f64).round() / 100.0;
    let mut properties = Properties(Vec::new());
    properties.add("format", formats);
    properties.add("graphs", census.graphs);
    properties.add("vertices", census.vertices);
    properties.add("edges", census.edges);
    properties.add("mean_vertices", mean(census.vertices));
    properties.add("mean_edges", mean(census.edges));
    properties.add("max_vertices", census.most_vertices);
    properties.add("directed_graphs", census.directed);
    properties.add("vertex_attribute", provenance.vertex_attribute.as_deref());
    properties.add_labels(
        "vertex_labels",
        &census.vertex_labels,
        !conventions.ignore_vertex_labels,
    );
    properties.add("edge_attribute", provenance.edge_attribute.as_deref());
    properties.add_labels(
        "edge_labels",
        &census.edge_labels,
        !conventions.ignore_edge_labels,
    );
    properties.add_labels("classes", &census.classes, !census.classes.is_empty());
    properties.add("skipped", skipped);
    if let Some((distinct_vectors, costs)) = index {
        properties.add("distinct_vectors", distinct_vectors);
        let file = args.file[0]
            .metadata()
            .ok()
            .filter(|_| !input::is_pipe(&args.file[0]));
        properties.add("bytes", file.map(|file| file.len()));
        let is_unit = model::is_unit(&costs);
        properties.add("costs", if is_unit { "unit" } else { "custom" });
        if let Some(named) = costs.edge().model().filter(|_| !is_unit) {
            properties.add("model", named.name());
        }
        properties.add(
            "options",
            Some(as_flags(conventions)).filter(|flags| !flags.is_empty()),
        );
        properties.add(
            "columns",
            Some(columns).filter(|columns| !columns.is_empty()),
        );
    }
    context.progress.clear();
    properties.write(Form::or_default(args.output))?;
    Ok(Ending::Done)
}

/// What the inputs hold.
struct Survey {
    census: Census,
    formats: String,
    skipped: Option<usize>,
    /// The distinct vectors of a saved index, and its costs.
    index: Option<(usize, Model)>,
    /// Those that a saved index keeps for `--with`.
    columns: Vec<String>,
    provenance: Provenance,
}

/// A file whose labels are ambiguous can still be counted without them.
fn survey(args: &Info, context: &mut Context) -> Result<Survey> {
    let can_retry = !args.file.iter().any(|path| input::is_pipe(path));
    let mut doubt: Option<String> = None;
    for [vertex, edge] in [[false, false], [false, true], [true, false], [true, true]] {
        let mut reading = args.reading.clone();
        let conventions = &mut reading.conventions;
        conventions.ignore_vertex_labels |= vertex && conventions.vertex_label.is_none();
        conventions.ignore_edge_labels |= edge && conventions.edge_label.is_none();
        let sources = Source::open_all(&args.file, context)?;
        let loader = Loader::new(&reading, &Pricing::default(), &sources, context)?;
        let columns = sources[0]
            .saved()
            .map(|saved| saved.provenance.columns.clone());
        let mut stream = loader.stream(sources, Columns::default());
        let mut census = Census::default();
        for entry in &mut stream {
            census.add(entry.record.graph(), entry.record.class());
        }
        if let Some(ambiguity) = stream.ambiguity().filter(|_| can_retry) {
            doubt.get_or_insert_with(|| ambiguity.into());
            continue;
        }
        if let Some(doubt) = doubt {
            context.progress.warn(doubt);
        }
        return Ok(Survey {
            census,
            formats: stream.formats().join(" "),
            skipped: stream
                .skipped()
                .filter(|&skipped| args.reading.skip_invalid || skipped > 0),
            index: (stream.database())
                .map(|database| (database.distinct_vectors(), database.costs().clone())),
            columns: columns.unwrap_or_default(),
            provenance: stream.finish(context)?,
        });
    }
    Err(Failure::Input(doubt.unwrap_or_default()))
}

/// The options as they would be typed.
fn as_flags(conventions: &Conventions) -> Vec<String> {
    let options = json!(conventions);
    let flag = |(name, value): (&String, &Value)| match value {
        Value::Bool(true) => Some(format!("--{}", name.replace('_', "-"))),
        Value::String(text) => Some(format!("--{}={text}", name.replace('_', "-"))),
        _ => None,
    };
    options
        .as_object()
        .into_iter()
        .flatten()
        .filter_map(flag)
        .collect()
}

impl Census {
    fn add(&mut self, graph: &Graph<Label, Label>, class: Option<&Label>) {
        fn tally<'a>(
            counts: &mut HashMap<Label, usize>,
            labels: impl IntoIterator<Item = &'a Label>,
        ) {
            for label in labels {
                match counts.get_mut(label) {
                    Some(count) => *count += 1,
                    None => drop(counts.insert(label.clone(), 1)),
                }
            }
        }
        self.graphs += 1;
        self.directed += usize::from(graph.is_directed());
        self.vertices += graph.vertex_count();
        self.edges += graph.edge_count();
        self.most_vertices = self.most_vertices.max(graph.vertex_count());
        tally(&mut self.vertex_labels, graph.vertex_labels());
        tally(
            &mut self.edge_labels,
            graph.edges().iter().map(|edge| &edge.label),
        );
        tally(&mut self.classes, class);
    }
}

impl Properties {
    /// Leaves out a value that is `None`.
    fn add(&mut self, name: &str, value: impl Into<Value>) {
        self.0
            .extend(Some((name.into(), value.into())).filter(|(_, value)| !value.is_null()));
    }

    fn add_labels(&mut self, name: &str, counts: &HashMap<Label, usize>, is_wanted: bool) {
        if is_wanted {
            let mut labels: Vec<_> = counts
                .iter()
                .map(|(label, count)| (Reverse(count), label.as_str()))
                .collect();
            labels.sort_unstable();
            let common: Value = labels
                .iter()
                .take(LABELS_LISTED)
                .map(|&(_, label)| label)
                .collect();
            self.add(name, counts.len());
            self.add(&format!("common_{name}"), common);
        }
    }

    fn write(&self, form: Form) -> io::Result<()> {
        let mut out = BufWriter::new(io::stdout());
        if form == Form::Json {
            json::write_line(&mut out, self)?;
            return out.flush();
        }
        if form != Form::Table {
            form.write_fields(&mut out, &["property", "value"])?;
        }
        let width = self.0.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
        for (name, value) in &self.0 {
            match form {
                Form::Table => writeln!(out, "{name:width$}  {}", text::printable(&plain(value)))?,
                _ => form.write_fields(&mut out, &[name, &plain(value)])?,
            }
        }
        out.flush()
    }
}

impl Serialize for Properties {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|(name, value)| (name, value)))
    }
}

fn plain(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(plain).collect::<Vec<_>>().join(" "),
        other => other
            .as_f64()
            .map_or_else(|| other.to_string(), |number| number.to_string()),
    }
}
