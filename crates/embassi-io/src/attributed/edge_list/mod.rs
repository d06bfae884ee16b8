//! The reader of edge lists: one edge a row, bare or below a header.

mod cells;
mod layout;

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use self::cells::{Row, entries, has_content};
use self::layout::Layout;
use super::draft::Draft;
use super::item::{Attributes, take};
use crate::context::{Context, Topic};
use crate::delimited::Delimiter;
use crate::error::{Origin, quote};
use crate::input::Text;
use crate::number::decimal_or_text;
use crate::rows::{Evidence, Rows};
use crate::side::Side;
use crate::source::Source;
use crate::{ErrorKind, Label, Record, Result};

/// The headings of a column that tells which graph an edge belongs to.
const GRAPH_HEADINGS: [&str; 4] = ["graph", "graph_id", "graph_name", "graphid"];

pub fn evidence(sample: &str) -> Evidence {
    Layout::best(sample).evidence
}

/// The graphs of a list. Their edges may come in any order, so it is loaded whole.
pub struct EdgeList(std::vec::IntoIter<Graph>);

struct Graph {
    draft: Draft,
    vertices: HashSet<Label>,
}

impl Source for EdgeList {
    fn next_record(&mut self) -> Result<Option<Record>> {
        self.0.next().map(|graph| graph.draft.finish()).transpose()
    }
}

impl EdgeList {
    pub fn load(mut text: Text) -> Result<Self> {
        let layout = Layout::best(text.sample());
        let header = text
            .sample()
            .lines()
            .nth(layout.first_line.saturating_sub(2));
        let header = header
            .filter(|_| layout.has_header)
            .map(|line| line.trim().to_owned());
        warn_of_direction(&mut text);
        let mut table = Table {
            origin: text.origin().clone(),
            context: text.context().clone(),
            graph_column: (layout.headings.iter()).position(|heading| {
                GRAPH_HEADINGS
                    .iter()
                    .any(|known| heading.eq_ignore_ascii_case(known))
            }),
            layout,
            graphs: Vec::new(),
            positions: HashMap::new(),
        };
        if let Some(line) = table.layout.title {
            let warning = || {
                table
                    .origin
                    .warning(line, "this line was taken for a title or a header")
            };
            table.context.warn(Topic::Title, warning);
        }
        let (mut rows, mut row) = (
            Rows::new(text, table.layout.delimiter, are_rows),
            String::new(),
        );
        let first_line = table.layout.first_line;
        // Joined files repeat their header.
        let is_edge = |line: &str, number| {
            number >= first_line && has_content(line) && header.as_deref() != Some(line.trim())
        };
        while let Some(span) = rows.next(&mut row, is_edge)? {
            // One row is no record, so there is nothing to skip to.
            let checked = span.check(&table.origin, &table.context);
            checked.map_err(|error| error.into_kind(ErrorKind::Malformed))?;
            table.add(&row, span.first)?;
            row.clear();
        }
        table.doubt_first_row();
        Ok(Self(table.graphs.into_iter()))
    }
}

/// SNAP and KONECT say so in a comment, though SNAP does of some undirected graphs too.
fn warn_of_direction(text: &mut Text) {
    let says_so = |line: &str| line.starts_with("# Directed graph") || line.starts_with("% asym");
    let found = text.sample().lines().take(5).position(says_so);
    let (context, origin) = (text.context(), text.origin());
    if let Some(at) = found.filter(|_| !context.options.directed && !context.options.undirected) {
        let text = "the comment calls the graph directed; for arcs, pass --directed";
        context.warn(Topic::Direction, || origin.warning(at + 1, text));
    }
}

fn are_rows(delimiter: Delimiter, first: &str, later: &[&str]) -> bool {
    let width = |line: &str| delimiter.cells(line).count();
    width(first) > 1
        && later
            .iter()
            .all(|line| line.trim().is_empty() || width(line) == width(first))
}

struct Table {
    origin: Origin,
    context: Arc<Context>,
    layout: Layout,
    graph_column: Option<usize>,
    graphs: Vec<Graph>,
    /// The position of each graph, by its name.
    positions: HashMap<String, usize>,
}

impl Table {
    fn add(&mut self, text: &str, line: usize) -> Result<()> {
        let Layout {
            delimiter,
            ends,
            has_header,
            ref headings,
            ..
        } = self.layout;
        let row = Row::split(text, delimiter);
        let cell = |column: usize| row.cells.get(column).map_or("", |cell| cell);
        let fail = |fault: &str| {
            self.origin
                .malformed(line, format!("{} {fault}", quote(text.trim())))
        };
        if ends.iter().any(|&end| cell(end).is_empty()) {
            return Err(fail("lacks one of an edge's ends"));
        }
        // With no header, a surplus cell is as likely another neighbour as an attribute.
        if row.cells.len() > headings.len() || row.cells.len() < headings.len() && !has_header {
            return Err(fail(&format!(
                "has {} cells, where the list has {}",
                row.cells.len(),
                headings.len()
            )));
        }
        let mut attributes = entries(row.dictionary.unwrap_or_default())
            .ok_or_else(|| fail("has a broken dictionary"))?;
        let is_attribute =
            |column: &usize| !ends.contains(column) && Some(*column) != self.graph_column;
        for column in (0..headings.len())
            .filter(is_attribute)
            .filter(|&column| !cell(column).is_empty())
        {
            attributes.push((headings[column].clone(), value(cell(column), delimiter)));
        }

        let name = self.graph_column.map_or("", cell);
        let position = *self.positions.entry_ref(name).or_insert(self.graphs.len());
        if position == self.graphs.len() {
            let mut draft = Draft::new(&self.origin, &self.context);
            draft.name = name.into();
            // Gephi and Pandas number the rows.
            draft.set_incidental(Side::Edge, " id Id ID timeset");
            let vertices = HashSet::new();
            self.graphs.push(Graph { draft, vertices });
        }
        let Graph { draft, vertices } = &mut self.graphs[position];
        let ends = ends.map(|end| Label::from(cell(end)));
        for id in ends.iter().filter(|&id| vertices.insert(id.clone())) {
            draft.add_vertex(
                draft.vertex_count(),
                Some(id.clone()),
                Attributes::new(),
                line,
            )?;
        }
        draft.add_edge(
            ends.map(Some),
            take_direction(&mut attributes),
            attributes,
            line,
        )
    }

    /// Some programs begin with the numbers of vertices and of edges, and some people with headings
    /// of their own. Both look like an edge.
    fn doubt_first_row(&self) {
        let [Graph { draft, vertices }] = &self.graphs[..] else {
            return;
        };
        let [first, others @ ..] = draft.edges() else {
            return;
        };
        if self.layout.has_header || self.layout.title.is_some() || others.len() < 2 {
            return;
        }
        let is_count = |id: &Label, count: usize, slack| {
            id.parse()
                .is_ok_and(|id: usize| id.abs_diff(count) <= slack)
        };
        let is_lone_word = |id: &Label| {
            id.contains(char::is_alphabetic) && !others.iter().any(|edge| edge.ids.contains(id))
        };
        let doubt = if self.layout.headings.len() == 2
            && is_count(&first.ids[0], vertices.len(), 2)
            && is_count(&first.ids[1], others.len(), 0)
        {
            "remove it if it counts the vertices and edges"
        } else if self.layout.delimiter != Delimiter::Space && first.ids.iter().all(is_lone_word) {
            "if it is a header, call the two columns `source` and `target`"
        } else {
            return;
        };
        let text = format!("this line was read as an edge; {doubt}");
        self.context
            .warn(Topic::FirstRow, || self.origin.warning(first.line, text));
    }
}

/// A spreadsheet that does not separate by commas may have them as decimal marks.
fn value(cell: &str, delimiter: Delimiter) -> Label {
    let pointed = cell.replacen(',', ".", 1);
    let is_decimal = delimiter != Delimiter::Char(',') && pointed.parse::<f64>().is_ok();
    decimal_or_text(if is_decimal { &pointed } else { cell })
}

/// Gephi's column `Type` says whether an edge is an arc.
fn take_direction(attributes: &mut Attributes) -> Option<bool> {
    let (name, directed) = attributes.iter().find_map(|(name, value)| {
        let known = ["undirected", "directed"]
            .iter()
            .position(|known| value.eq_ignore_ascii_case(known))?;
        name.eq_ignore_ascii_case("type")
            .then(|| (name.clone(), known == 1))
    })?;
    take(attributes, &name);
    Some(directed)
}
