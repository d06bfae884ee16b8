//! Applies the options of a command to its inputs.

use std::io;
use std::path::Path;
use std::time::Instant;

use embassi::{Costs, CoverTree, GraphId, Table, Uniform, VpTree};
use embassi_io::{CostFile, FileCosts, Label, ReadOptions};
use hashbrown::HashSet;

use super::source::{Content, Saved};
use super::{Database, Named, Provenance, Source, Stream, stored_name};
use crate::args::{Backend, Conventions, Indexing, Reading};
use crate::context::Context;
use crate::failure::{Failure, Result, file_name};

type Builder = embassi::Builder<FileCosts>;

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
        let indexes = || {
            sources
                .iter()
                .filter_map(|source| Some((&source.path, source.saved()?)))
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
        let read_costs = |path: &Path| {
            if path == "-" {
                options.read_costs_stream(&file_name(path), io::stdin())
            } else {
                options.read_costs(path)
            }
        };
        let cost_file = costs.map(read_costs).transpose()?;
        context.will_read(cost_file.as_ref().map_or(&[], CostFile::matrices))?;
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
        let (Source { path, content }, start) = (source, Instant::now());
        let conventions = self.conventions.clone();
        let reader = match content {
            Content::AtPath => self.options.open(&path)?,
            Content::Piped(pipe) => self.options.open_stream(&file_name(&path), pipe)?,
            Content::Saved(saved) => {
                let (database, mut provenance) =
                    self.load(&path, *saved, Backend::Auto, context)?;
                provenance.conventions = conventions;
                return Ok(Stream::of_database(
                    path,
                    database,
                    provenance,
                    &context.progress,
                ));
            }
        };
        context.will_read(&reader.files())?;
        context.stats.load += start.elapsed();
        Ok(Stream::of_file(
            path,
            reader,
            conventions,
            &context.progress,
        ))
    }

    pub fn graphs(&self, source: Source, context: &mut Context) -> Result<Vec<Named>> {
        let mut stream = self.stream(source, context)?;
        let molecules = stream.holds_molecules();
        let graphs = stream
            .by_ref()
            .map(|record| Named::new(record, molecules))
            .collect();
        stream.finish(context)?;
        Ok(graphs)
    }

    /// The molecules of `--smiles`, numbered from `first`.
    pub fn typed(&self, smiles: &[String], first: usize) -> Result<Vec<Named>> {
        let parse = |(position, text): (usize, &String)| {
            let record = self.options.parse_smiles(text)?;
            Ok(Named::new(record.with_position(position), true))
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
        let serves = |saved: &Saved| {
            saved
                .provenance
                .ignoring_option(&self.conventions)
                .is_none()
        };
        let (database, provenance) = match source.content {
            Content::Saved(saved) if serves(&saved) => {
                self.load(&source.path, *saved, backend, context)?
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
        Saved { index, provenance }: Saved,
        backend: Backend,
        context: &mut Context,
    ) -> Result<(Database, Provenance)> {
        let start = Instant::now();
        let database = self.builder(backend).load(index);
        let database: Database = database.map_err(|error| Failure::in_file(path, error))?;
        context.stats.index += start.elapsed();
        let is_new = self.conventions.directed && !provenance.conventions.directed;
        if is_new && !provenance.molecules && !database.is_directed() {
            let name = file_name(path);
            context.progress.warn(format!(
                "{name}: the index stays undirected; for arcs, rebuild it with --directed"
            ));
        }
        Ok((database, provenance))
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
        let graphs = stream.by_ref().enumerate().map(|(id, record)| {
            last_position = record.position();
            (
                stored_name(&record, GraphId::new(id), 0),
                record.into_graph(),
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

/// The database of a command that has no other graphs to read.
pub fn database(
    source: Source,
    reading: &Reading,
    indexing: &Indexing,
    context: &mut Context,
) -> Result<(Database, Provenance)> {
    let costs = indexing.pricing.costs.as_deref();
    let loader = Loader::new(reading, costs, &[&source], context)?;
    let (database, provenance) = loader.database(source, indexing.backend, context)?;
    loader.check_cost_labels(Some(&database), [], context);
    Ok((database, provenance))
}

pub fn built_without(index: &Path, option: &str) -> Failure {
    let cause = format!("the index was built without {option}; rebuild it with `embassi index`");
    Failure::in_file(index, cause)
}

pub fn unit_costs() -> Table<Label> {
    Table::new(Uniform::new(1.0, 1.0))
}

fn read_options(reading: &Reading, conventions: &Conventions) -> ReadOptions {
    type Setter = fn(ReadOptions, String) -> ReadOptions;
    let texts: [(_, Setter); 5] = [
        (&reading.smiles_column, ReadOptions::smiles_column),
        (&reading.name_column, ReadOptions::name_column),
        (&reading.class_column, ReadOptions::class_column),
        (&conventions.vertex_label, ReadOptions::vertex_label),
        (&conventions.edge_label, ReadOptions::edge_label),
    ];
    let mut options = ReadOptions::new()
        .skip_invalid(reading.skip_invalid)
        .directed(conventions.directed)
        .ignore_vertex_labels(conventions.ignore_vertex_labels)
        .ignore_edge_labels(conventions.ignore_edge_labels)
        .keep_hydrogens(conventions.keep_hydrogens)
        .largest_fragment(conventions.largest_fragment);
    if let Some(format) = reading.format {
        options = options.format(format);
    }
    if let Some(encoding) = reading.encoding {
        options = options.encoding(encoding);
    }
    for (text, set) in texts {
        if let Some(text) = text {
            options = set(options, text.clone());
        }
    }
    options
}
