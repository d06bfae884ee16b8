//! The reader of TUDataset (Morris et al., 2020).
//!
//! Its files are columns over all the graphs, in no promised order, so they are loaded whole.

mod column;
mod files;

use std::sync::Arc;

use hashbrown::HashSet;

use self::column::{Column, ids};
pub use self::files::Files;
use crate::assemble::{Assembler, Shape};
use crate::context::{Context, Topic};
use crate::error::{Origin, WHOLE_FILE, quote, quote_all};
use crate::side::Side;
use crate::source::Source;
use crate::{ErrorKind, Label, Record, Result};

/// The rows of one graph's vertices and edges.
#[derive(Clone, Default)]
struct Members {
    vertices: Vec<usize>,
    edges: Vec<usize>,
}

pub struct Dataset {
    assembler: Assembler,
    directed: bool,
    graphs: std::iter::Enumerate<std::vec::IntoIter<Members>>,
    edges: Column<[u32; 2]>,
    vertex_labels: Vec<Label>,
    edge_labels: Vec<Label>,
    classes: Vec<Label>,
}

impl Dataset {
    pub fn load(mut files: Files, context: &Arc<Context>) -> Result<Self> {
        let membership = Column::read(
            files.open(files::MEMBERSHIP, context)?,
            "a graph number",
            ids,
        )?;
        let edges = Column::read(
            files.open(files::EDGES, context)?,
            "two vertex numbers",
            ids,
        )?;
        let origin = &edges.origin;
        let vertex_labels = labels(
            &mut files,
            Side::Vertex,
            membership.rows.len(),
            origin,
            context,
        )?;
        let edge_labels = labels(&mut files, Side::Edge, edges.rows.len(), origin, context)?;
        let graphs = group(&membership, &edges)?;
        if !context.options.directed && !context.options.undirected {
            check_complete(&graphs, &edges, context)?;
        }
        let mut classes = Vec::new();
        if files.has("graph_labels") {
            classes = Column::labels(files.open("graph_labels", context)?, graphs.len(), "graphs")?;
        }
        Ok(Self {
            assembler: Assembler::new(origin, context).listing_both_ways(),
            directed: context.options.directed,
            graphs: graphs.into_iter().enumerate(),
            edges,
            vertex_labels,
            edge_labels,
            classes,
        })
    }
}

impl Source for Dataset {
    fn next_record(&mut self) -> Result<Option<Record>> {
        let Some((graph, members)) = self.graphs.next() else {
            return Ok(None);
        };
        let label = |labels: &[Label], row: usize| labels.get(row).cloned().unwrap_or_default();
        self.assembler.clear();
        for row in members.vertices {
            let id = (row + 1).to_string().into();
            self.assembler
                .add_vertex(id, label(&self.vertex_labels, row), WHOLE_FILE)?;
        }
        for row in members.edges {
            let (ends, line) = self.edges.rows[row];
            let ends = ends.map(|id| id.to_string().into());
            self.assembler
                .add_edge(ends, label(&self.edge_labels, row), line)?;
        }
        let record = self.assembler.finish(Shape::simple(self.directed))?;
        Ok(Some(record.with_class(
            self.classes.get(graph).map_or("", Label::as_str),
        )))
    }
}

/// The labels of one side, or none. The attribute `attributes` selects the continuous ones.
fn labels(
    files: &mut Files,
    side: Side,
    count: usize,
    origin: &Origin,
    context: &Arc<Context>,
) -> Result<Vec<Label>> {
    let (element, things) = match side {
        Side::Vertex => ("node", "vertices"),
        Side::Edge => ("edge", "edges"),
    };
    let part = |kind: &str| format!("{element}_{kind}");
    let kinds = ["labels", "attributes"].into_iter();
    let found: Vec<&str> = kinds.filter(|kind| files.has(&part(kind))).collect();
    let flag = format!("--{}-label", side.name());
    let named = context.options.attribute(side);
    if let Some(kinds) =
        named.filter(|name| name.contains(',') && name.split(',').all(|kind| found.contains(&kind)))
    {
        let mut columns = Vec::new();
        for kind in kinds.split(',') {
            columns.push(Column::labels(
                files.open(&part(kind), context)?,
                count,
                things,
            )?);
        }
        let row = |at: usize| {
            columns
                .iter()
                .map(|column| column[at].as_str())
                .collect::<Vec<_>>()
        };
        return Ok((0..count).map(|at| row(at).join(",").into()).collect());
    }
    if named.is_none() && found.len() == 2 && context.options.needs_numbers(side) {
        let text = format!(
            "the {things} are read by their labels; for their coordinates, pass `{flag} attributes`"
        );
        context.warn(Topic::UnusedAttributes(side), || {
            origin.warning(WHOLE_FILE, text)
        });
    }
    let kind = match (named, &found[..]) {
        (_, []) => return Ok(Vec::new()),
        _ if context.options.ignores(side) => return Ok(Vec::new()),
        (Some("attributes"), [.., "attributes"]) => "attributes",
        // The option may be meant for another file, in a format that has named attributes.
        (_, ["labels"]) | (None | Some("labels"), ["labels", _]) => "labels",
        (None, _) => {
            let text = format!(
                "the {things} have continuous attributes and no labels, so they are read as \
                 unlabelled; `{flag} attributes` makes the attributes the labels"
            );
            context.warn(Topic::UnusedAttributes(side), || {
                origin.warning(WHOLE_FILE, text)
            });
            return Ok(Vec::new());
        }
        (Some(other), _) => {
            let cause = format!(
                "{flag} is {}, but the dataset has {}",
                quote(other),
                quote_all(&found)
            );
            return Err(origin.error(ErrorKind::AmbiguousLabel, WHOLE_FILE, cause));
        }
    };
    Column::labels(files.open(&part(kind), context)?, count, things)
}

fn group(membership: &Column<[u32; 1]>, edges: &Column<[u32; 2]>) -> Result<Vec<Members>> {
    let vertex_count = membership.rows.len();
    let mut graphs: Vec<Members> = Vec::new();
    for (row, &([number], line)) in membership.rows.iter().enumerate() {
        // Graphs with no vertex leave gaps, but a wild number must not allocate wildly.
        let Some(graph) = (number as usize)
            .checked_sub(1)
            .filter(|&graph| graph < vertex_count + 1000)
        else {
            let cause =
                format!("there is no graph {number}: graphs are numbered 1, 2, 3 and so on");
            return Err(membership.origin.malformed(line, cause));
        };
        graphs.resize(graphs.len().max(graph + 1), Members::default());
        graphs[graph].vertices.push(row);
    }
    for (row, &(ends, line)) in edges.rows.iter().enumerate() {
        let graph_of = |id: &u32| membership.rows.get((*id as usize).checked_sub(1)?);
        // An edge with one good end is a fault of that graph alone, and is reported with it.
        let Some(([number], _)) = ends.iter().find_map(graph_of) else {
            let cause = format!(
                "the edge names vertex {}, but the vertices are numbered 1 to {vertex_count}",
                ends[0]
            );
            return Err(edges.origin.malformed(line, cause));
        };
        graphs[*number as usize - 1].edges.push(row);
    }
    Ok(graphs)
}

/// The edge list has no count, but it lists each edge both ways, so a cut leaves some unpaired.
fn check_complete(graphs: &[Members], edges: &Column<[u32; 2]>, context: &Context) -> Result<()> {
    let Some(last) = graphs.iter().rposition(|graph| !graph.edges.is_empty()) else {
        context.warn(Topic::MissingEdges, || {
            edges.origin.warning(WHOLE_FILE, "it lists no edge")
        });
        return Ok(());
    };
    let listed: HashSet<[u32; 2]> = edges.rows.iter().map(|(ends, _)| *ends).collect();
    let unpaired = |graph: &Members| {
        let mut rows = graph.edges.iter().map(|&row| edges.rows[row]);
        rows.find(|([from, to], _)| !listed.contains(&[*to, *from]))
    };
    let is_paired = |[from, to]: &[u32; 2]| from != to && listed.contains(&[*to, *from]);
    let lacks_edges = |graph: &Members| graph.edges.is_empty() && graph.vertices.len() > 1;
    let (before, after) = (&graphs[..last], &graphs[last + 1..]);
    let stops_early = after.iter().any(lacks_edges) && !before.iter().any(lacks_edges);
    let last_line = edges.rows.last().map_or(WHOLE_FILE, |(_, line)| *line);

    let earlier = before.iter().find_map(unpaired);
    if let Some(([from, to], line)) = earlier.or_else(|| unpaired(&graphs[last]))
        && listed.iter().any(is_paired)
    {
        let fault = format!("edge {from}, {to} is listed one way only, unlike others");
        if earlier.is_none() && (last > 0 || stops_early) {
            let cause = format!("the file is cut short: {fault}; for arcs, pass --directed");
            return Err(edges.origin.malformed(last_line, cause));
        }
        let text = format!("{fault}; for arcs, pass --directed");
        context.warn(Topic::Direction, || edges.origin.warning(line, text));
    }
    if stops_early {
        let text = format!(
            "no graph after number {} has an edge: the file may be cut short",
            last + 1
        );
        context.warn(Topic::MissingEdges, || {
            edges.origin.warning(last_line, text)
        });
    }
    Ok(())
}
