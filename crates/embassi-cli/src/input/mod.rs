//! From paths and options to graphs, costs and databases.

mod source;
mod stream;

use std::borrow::Cow;
use std::path::Path;
use std::time::Instant;

use embassi::{Costs, CoverTree, GraphId, SavedIndex, Table, Uniform, VpTree};
use embassi_io::{CostFile, FileCosts, Label, ReadOptions};
use hashbrown::HashSet;

pub use self::source::{Provenance, Source, is_saved_index};
pub use self::stream::{Fault, Stream};
use crate::args::{Backend, Conventions, Reading};
use crate::commands::Context;
use crate::failure::{Failure, Result};
use crate::named::Named;

pub type Database = embassi::Database<Label, Label, FileCosts>;
type Builder = embassi::Builder<FileCosts>;

/// The name of a stored graph, or else its position.
pub fn graph_name(database: &Database, id: GraphId) -> Cow<'_, str> {
    database
        .name(id)
        .map_or_else(|| (id.index() + 1).to_string().into(), Cow::from)
}

/// Reads all the inputs of one command alike.
pub struct Loader {
    options: ReadOptions,
    conventions: Conventions,
    cost_file: Option<CostFile>,
    costs: FileCosts,
}

impl Loader {
    /// Saved indexes among the sources add their reading options, and the first one its costs.
    pub fn new(
        reading: &Reading,
        costs: Option<&Path>,
        sources: &[&Source],
        context: &Context,
    ) -> Result<Self> {
        let paths = sources.iter().map(|source| &*source.path).chain(costs);
        if paths.filter(|&path| path == "-").count() > 1 {
            return Err(Failure::usage("only one input can be standard input"));
        }
        let indexes = || {
            sources
                .iter()
                .filter_map(|source| Some((&source.path, source.saved.as_ref()?)))
        };
        let mut conventions = reading.conventions.clone();
        for (_, saved) in indexes() {
            saved.provenance.impose_on(&mut conventions);
        }
        for (path, saved) in indexes() {
            if let Some(option) = saved.provenance.missed_option(&conventions) {
                return Err(built_without(path, option));
            }
        }
        let options = read_options(reading, &conventions).threads(context.stats.threads);
        let cost_file = costs.map(|path| options.costs(path)).transpose()?;
        for warning in cost_file.iter().flat_map(CostFile::warnings) {
            context.progress.warn(warning);
        }
        let costs = match (&cost_file, indexes().next()) {
            (Some(file), _) => file.costs().clone(),
            (None, Some((path, saved))) => saved
                .index
                .costs()
                .map_err(|error| Failure::in_file(path, error))?,
            (None, None) => Costs::new(unit_costs(), unit_costs()),
        };
        Ok(Self {
            options,
            conventions,
            cost_file,
            costs,
        })
    }

    pub fn costs(&self) -> &FileCosts {
        &self.costs
    }

    pub fn conventions(&self) -> &Conventions {
        &self.conventions
    }

    pub fn stream(&self, source: Source, context: &mut Context) -> Result<Stream> {
        let Some(mut saved) = source.saved else {
            let start = Instant::now();
            let reader = self.options.open(&source.path)?;
            context.stats.load += start.elapsed();
            return Ok(Stream::of_file(
                source.path,
                reader,
                self.conventions.clone(),
                &context.progress,
            ));
        };
        let database = self.load(&source.path, saved.index, Backend::Auto, context)?;
        saved.provenance.conventions = self.conventions.clone();
        Ok(Stream::of_database(
            source.path,
            database,
            saved.provenance,
            &context.progress,
        ))
    }

    pub fn graphs(&self, source: Source, context: &mut Context) -> Result<Vec<Named>> {
        let mut stream = self.stream(source, context)?;
        let molecules = stream.holds_molecules();
        let graphs = stream
            .by_ref()
            .map(|entry| Named::new(entry.record, entry.position, molecules))
            .collect();
        stream.finish(context)?;
        Ok(graphs)
    }

    /// The molecules of `--smiles`, numbered from `first`.
    pub fn typed(&self, smiles: &[String], first: usize) -> Result<Vec<Named>> {
        let parse = |(position, text): (usize, &String)| {
            Ok(Named::new(self.options.smiles(text)?, position, true))
        };
        (first..).zip(smiles).map(parse).collect()
    }

    /// Opens a saved index, or builds one while the graphs stream in.
    pub fn database(
        &self,
        source: Source,
        backend: Backend,
        context: &mut Context,
    ) -> Result<(Database, Provenance)> {
        let (database, provenance) = match source.saved {
            Some(saved)
                if saved
                    .provenance
                    .ignoring_option(&self.conventions)
                    .is_none() =>
            {
                (
                    self.load(&source.path, saved.index, backend, context)?,
                    saved.provenance,
                )
            }
            _ => self.build(source, backend, context)?,
        };
        context.stats.graphs = database.len();
        context.stats.distinct_vectors = database.distinct_vectors();
        Ok((database, provenance))
    }

    /// Warns of labels in the cost file that neither the database nor the graphs have.
    pub fn check_cost_labels<'a>(
        &self,
        database: Option<&'a Database>,
        graphs: impl IntoIterator<Item = &'a Named>,
        context: &Context,
    ) {
        let Some(file) = &self.cost_file else { return };
        let mut vertex: HashSet<_> = database
            .into_iter()
            .flat_map(Database::vertex_labels)
            .collect();
        let mut edge: HashSet<_> = database
            .into_iter()
            .flat_map(Database::edge_labels)
            .collect();
        for graph in graphs.into_iter().map(Named::graph) {
            vertex.extend(graph.vertex_labels());
            edge.extend(graph.edges().iter().map(|edge| &edge.label));
        }
        for warning in
            file.unused_labels(|label| vertex.contains(label), |label| edge.contains(label))
        {
            context.progress.warn(warning);
        }
    }

    fn load(
        &self,
        path: &Path,
        index: SavedIndex,
        backend: Backend,
        context: &mut Context,
    ) -> Result<Database> {
        let start = Instant::now();
        let database = self.builder(backend).load(index);
        context.stats.index += start.elapsed();
        database.map_err(|error| Failure::in_file(path, error))
    }

    fn build(
        &self,
        source: Source,
        backend: Backend,
        context: &mut Context,
    ) -> Result<(Database, Provenance)> {
        let path = source.path.clone();
        let mut stream = self.stream(source, context)?;
        let start = Instant::now();
        let mut last_position = 0;
        let graphs = stream.by_ref().enumerate().map(|(id, entry)| {
            last_position = entry.position;
            (
                entry.stored_name(GraphId::new(id), 0),
                entry.record.into_graph(),
            )
        });
        let database = self.builder(backend).build_named(graphs);
        context.stats.index += start.elapsed().saturating_sub(stream.time());
        let provenance = stream.finish(context)?;
        match database {
            Ok(database) => Ok((database, provenance)),
            Err(embassi::Error::InGraph { cause, .. }) => Err(Failure::in_file(
                &path,
                format!("the graph at position {last_position}: {cause}"),
            )),
            Err(error) => Err(Failure::in_file(&path, error)),
        }
    }

    fn builder(&self, backend: Backend) -> Builder {
        let builder = embassi::Database::builder().costs(self.costs.clone());
        match backend {
            // The scan is the default, and opens faster as such.
            Backend::Auto | Backend::Scan => builder,
            Backend::CoverTree => builder.index(CoverTree::default()),
            Backend::VpTree => builder.index(VpTree::default()),
        }
    }
}

pub fn built_without(index: &Path, option: &str) -> Failure {
    let cause = format!("the index was built without {option}; rebuild it with `embassi index`");
    Failure::in_file(index, cause)
}

pub fn unit_costs() -> Table<Label> {
    Table::new(Uniform::new(1.0, 1.0))
}

fn read_options(reading: &Reading, conventions: &Conventions) -> ReadOptions {
    fn with<T: Clone>(
        options: ReadOptions,
        value: Option<&T>,
        set: fn(ReadOptions, T) -> ReadOptions,
    ) -> ReadOptions {
        value.into_iter().cloned().fold(options, set)
    }
    let mut options = ReadOptions::new()
        .skip_invalid(reading.skip_invalid)
        .directed(conventions.directed)
        .ignore_vertex_labels(conventions.ignore_vertex_labels)
        .ignore_edge_labels(conventions.ignore_edge_labels)
        .keep_hydrogens(conventions.keep_hydrogens)
        .largest_fragment(conventions.largest_fragment);
    options = with(options, reading.format.as_ref(), ReadOptions::format);
    options = with(options, reading.encoding.as_ref(), ReadOptions::encoding);
    options = with(
        options,
        reading.smiles_column.as_ref(),
        ReadOptions::smiles_column,
    );
    options = with(
        options,
        reading.name_column.as_ref(),
        ReadOptions::name_column,
    );
    options = with(
        options,
        reading.class_column.as_ref(),
        ReadOptions::class_column,
    );
    options = with(
        options,
        conventions.vertex_label.as_ref(),
        ReadOptions::vertex_label,
    );
    with(
        options,
        conventions.edge_label.as_ref(),
        ReadOptions::edge_label,
    )
}
