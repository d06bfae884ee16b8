//! Applies the options of a command to its inputs.

use std::io;
use std::path::Path;
use std::time::Instant;

use embassi::{Builder, CoverTree, VpTree};
use embassi_frontend::model::{self, Database, Model};
use embassi_frontend::{Named, Provenance, text};
use embassi_io::{CostFile, PairTable, ReadOptions, Record, SectionCosts};
use hashbrown::HashSet;

use super::collection::Collection;
use super::columns::{Columns, Stored};
use super::part::{Entry, Fault, Part};
use super::source::{Content, Saved, Source};
use super::stream::Stream;
use crate::args::{Backend, Conventions, Pricing, Reading};
use crate::context::Context;
use crate::dash::is_dash;
use crate::destination::Destination;
use crate::failure::{Failure, Result, file_name};
use crate::progress::Progress;

/// Reads all the inputs of one command alike.
pub struct Loader {
    options: ReadOptions,
    conventions: Conventions,
    cost_file: Option<CostFile<SectionCosts>>,
    costs: Model,
    /// The file that will be written, which must be none of those that turn out to be read.
    destination: Option<Destination>,
    progress: Progress,
}

impl Loader {
    /// Saved indexes among the sources add their reading options, and the first one its costs.
    pub fn new<'a>(
        reading: &Reading,
        pricing: &Pricing,
        sources: impl IntoIterator<Item = &'a Source>,
        context: &Context,
    ) -> Result<Self> {
        let saved = |source: &'a Source| Some((&source.path, source.saved()?));
        let indexes: Vec<_> = sources.into_iter().filter_map(saved).collect();
        let mut conventions = reading.conventions.clone();
        for (_, saved) in &indexes {
            saved.provenance.impose_on(&mut conventions);
        }
        for (path, saved) in &indexes {
            if let Some(option) = saved.provenance.missed_option(&conventions) {
                return Err(built_without(path, option));
            }
        }
        let options = read_options(reading, &conventions).threads(context.stats.threads);
        let read_costs = |path: &Path| {
            if is_dash(path) {
                options.read_cost_model_stream(&file_name(path), io::stdin())
            } else {
                options.read_cost_model(path)
            }
        };
        let cost_file = pricing.costs.as_deref().map(read_costs).transpose()?;
        if let Some((destination, file)) = context.destination().zip(cost_file.as_ref()) {
            destination.spare(file.matrices())?;
        }
        for warning in cost_file.iter().flat_map(CostFile::warnings) {
            context.progress.warn(warning);
        }
        let costs = match (&cost_file, pricing.model, indexes.first()) {
            (Some(file), ..) => file.costs().clone(),
            (None, Some(model), _) => model.costs(),
            (None, None, Some((path, saved))) => {
                (saved.index.costs()).map_err(|error| Failure::in_file(path, error))?
            }
            (None, None, None) => model::unit_costs(),
        };
        let was_named =
            (indexes.first()).is_some_and(|(_, saved)| saved.provenance.has_named_costs);
        let is_named = pricing.model.is_some() || cost_file.is_none() && was_named;
        Ok(Self {
            options: options
                .numeric_vertex_labels(costs.vertex().is_euclidean())
                .numeric_edge_labels(costs.edge().is_euclidean()),
            conventions,
            cost_file,
            costs: if is_named {
                model::model(&costs)
            } else {
                model::unnamed(&costs)
            },
            destination: context.destination().cloned(),
            progress: context.progress.clone(),
        })
    }

    pub fn costs(&self) -> &Model {
        &self.costs
    }

    pub fn conventions(&self) -> &Conventions {
        &self.conventions
    }

    pub fn stream(&self, sources: Vec<Source>, columns: Columns) -> Stream<'_> {
        let provenance = Provenance {
            conventions: self.conventions.clone(),
            columns: columns.names.clone(),
            ..Provenance::default()
        };
        self.stream_after(provenance, sources, columns)
    }

    /// The graphs that follow those of `earlier`.
    pub fn stream_after(
        &self,
        earlier: Provenance,
        sources: Vec<Source>,
        columns: Columns,
    ) -> Stream<'_> {
        let wanted = columns.clone();
        let parts = sources
            .into_iter()
            .map(move |source| self.part(source, &wanted));
        Stream::new(Box::new(parts), earlier, columns, &self.progress)
    }

    fn part(&self, source: Source, columns: &Columns) -> std::result::Result<Part, Fault> {
        let (Source { path, content }, options) =
            (source, self.options.clone().columns(&columns.names));
        let reader = match content {
            Content::AtPath => options.open(&path)?,
            Content::Piped(pipe) => options.open_stream(&file_name(&path), pipe)?,
            Content::Saved(saved) => {
                let (database, mut provenance) = self.load(&path, *saved, Backend::Auto)?;
                let stored = Stored::find(columns, &database, &provenance, &path)?;
                provenance.conventions = self.conventions.clone();
                return Ok(Part::of_database(path, database, provenance, stored));
            }
        };
        if let Some(destination) = &self.destination {
            destination.spare(reader.files())?;
        }
        Ok(Part::of_file(path, reader, columns.names.len()))
    }

    /// The graphs of an input for which `--smiles` could stand.
    pub fn graphs(
        &self,
        source: Source,
        context: &mut Context,
    ) -> Result<(Vec<Named>, Provenance)> {
        let text = source.path.to_string_lossy();
        if !source.path.exists() && self.options.parse_smiles(&text).is_ok() {
            let cause = format!("there is no such file; for the molecule, pass --smiles '{text}'");
            return Err(Failure::in_file(&source.path, cause));
        }
        let (mut stream, mut graphs) = (self.stream(vec![source], Columns::default()), Vec::new());
        while let Some(entry) = stream.next() {
            let position = entry.record.position();
            match entry.into_named(&self.costs) {
                Ok(named) => graphs.push(named),
                Err(error) => stream.refuse(&format!("the graph at position {position}"), &error),
            }
        }
        Ok((graphs, stream.finish(context)?))
    }

    /// The molecules of `--smiles`, numbered from `first`.
    pub fn typed(&self, smiles: &[String], first: usize) -> Result<(Vec<Named>, Provenance)> {
        let parse = |(position, text): (usize, &String)| {
            self.molecule(self.options.parse_smiles(text)?.with_position(position))
        };
        let graphs = (first..).zip(smiles).map(parse).collect::<Result<_>>()?;
        Ok((graphs, Provenance::default()))
    }

    /// The table of `--pairs`, and its molecules.
    pub fn pairs(&self, path: &Path, context: &mut Context) -> Result<(PairTable, Vec<Named>)> {
        let start = Instant::now();
        let table = if is_dash(path) {
            self.options
                .read_pairs_stream(&file_name(path), io::stdin())
        } else {
            self.options.read_pairs(path)
        };
        let table = table.map_err(|error| Fault::from(error).failure)?;
        for warning in table.warnings() {
            self.progress.warn(warning);
        }
        if table.skipped() > 0 {
            let rows = text::counted(table.skipped(), "invalid row");
            self.progress
                .warn(format!("{}: skipped {rows}", file_name(path)));
        }
        let records = table.molecules().iter().cloned();
        let molecules = records
            .map(|record| self.molecule(record))
            .collect::<Result<_>>()?;
        context.stats.load += start.elapsed();
        Ok((table, molecules))
    }

    fn molecule(&self, record: Record) -> Result<Named> {
        let entry = Entry {
            record,
            is_molecule: true,
            may_have_parallel_edges: false,
            values: Vec::new(),
        };
        (entry.into_named(&self.costs)).map_err(|error| Failure::Input(error.to_string()))
    }

    /// Opens a saved index, or builds one while the graphs stream in.
    pub fn collection(
        &self,
        mut sources: Vec<Source>,
        backend: Backend,
        columns: &Columns,
        keeps_vertex_ids: bool,
        context: &mut Context,
    ) -> Result<Collection> {
        let is_alone = sources.len() == 1;
        let serves = |saved: &Saved| {
            is_alone
                && saved
                    .provenance
                    .ignoring_option(&self.conventions)
                    .is_none()
        };
        let collection = if let Some(Source {
            path,
            content: Content::Saved(saved),
        }) = sources.pop_if(|source| source.saved().is_some_and(serves))
        {
            let start = Instant::now();
            let (database, provenance) = self.load(&path, *saved, backend)?;
            context.stats.index += start.elapsed();
            Stored::find(columns, &database, &provenance, &path)?;
            Collection::new(database, provenance)
        } else {
            let stream = self.stream(sources, columns.clone());
            Collection::build(
                self.builder(backend),
                &self.costs,
                stream,
                keeps_vertex_ids,
                context,
            )?
        };
        context.stats.graphs = collection.database.len();
        context.stats.distinct_vectors = collection.database.distinct_vectors();
        Ok(collection)
    }

    /// Warns of labels in the cost file that neither the database nor the graphs have.
    pub fn check_cost_labels<'a>(
        &self,
        database: Option<&'a Database>,
        graphs: impl IntoIterator<Item = &'a Named>,
    ) {
        let Some(file) = &self.cost_file else { return };
        let mut vertex: HashSet<_> = database
            .into_iter()
            .flat_map(Database::vertex_labels)
            .collect();
        let bundles = database.into_iter().flat_map(Database::edge_labels);
        let mut edge: HashSet<_> = bundles.flat_map(embassi::Bundle::labels).collect();
        for graph in graphs.into_iter().map(Named::graph) {
            vertex.extend(graph.vertex_labels());
            edge.extend(graph.edges().iter().map(|edge| &edge.label));
        }
        for warning in
            file.unused_labels(|label| vertex.contains(label), |label| edge.contains(label))
        {
            self.progress.warn(warning);
        }
    }

    fn load(
        &self,
        path: &Path,
        Saved { index, provenance }: Saved,
        backend: Backend,
    ) -> Result<(Database, Provenance)> {
        let database = self.builder(backend).load(index);
        let database: Database = database.map_err(|error| Failure::in_file(path, error))?;
        self.costs.edge().admit(&database);
        let (wanted, own) = (&self.conventions, &provenance.conventions);
        if wanted.undirected && database.is_directed() {
            return Err(built_without(path, "--undirected"));
        }
        let warn = |text| self.progress.warn(format!("{}: {text}", file_name(path)));
        if wanted.directed && !own.directed && !provenance.molecules && !database.is_directed() {
            warn("the index stays undirected; for arcs, rebuild it with --directed");
        }
        if wanted.multigraph
            && !own.multigraph
            && !provenance.molecules
            && !model::has_parallel_edges(&database)
        {
            warn(
                "the index has no parallel edges; if its files had any, rebuild it with --multigraph",
            );
        }
        Ok((database, provenance))
    }

    fn builder(&self, backend: Backend) -> Builder<Model> {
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

fn read_options(reading: &Reading, conventions: &Conventions) -> ReadOptions {
    type Setter = fn(ReadOptions, String) -> ReadOptions;
    let texts: [(_, Setter); 3] = [
        (&reading.smiles_column, ReadOptions::smiles_column),
        (&reading.name_column, ReadOptions::name_column),
        (&reading.class_column, ReadOptions::class_column),
    ];
    let mut options = conventions
        .read_options()
        .skip_invalid(reading.skip_invalid);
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
