//! `range`, `knn` and `join`.

mod printer;
mod queries;

use std::path::PathBuf;

use embassi_io::Label;
use hashbrown::HashSet;

use self::printer::Printer;
use self::queries::{Queries, Question};
use crate::args::{Join, Knn, Lookup, Range, Searching};
use crate::context::{Context, Ending};
use crate::destination::Destination;
use crate::failure::{Result, file_name};
use crate::input::{Columns, Database, Loader, Named, Source, model};
use crate::output::Form;
use crate::runner::Runner;
use crate::svg;

pub fn range(args: &Range, context: &mut Context) -> Result<Ending> {
    look_up(
        &args.lookup,
        |queries| Question::Range(queries, args.within.radius),
        context,
    )
}

pub fn knn(args: &Knn, context: &mut Context) -> Result<Ending> {
    look_up(
        &args.lookup,
        |queries| Question::Nearest(queries, args.k.get()),
        context,
    )
}

pub fn join(args: &Join, context: &mut Context) -> Result<Ending> {
    let (sources, columns) = (
        Source::open_all(&args.database, context)?,
        Columns::typed(&args.with.columns),
    );
    let pricing = &args.indexing.pricing;
    let loader = Loader::new(&args.reading, pricing, &sources, context)?;
    let collection = loader.collection(sources, args.indexing.backend, &columns, false, context)?;
    let database = &collection.database;
    loader.check_cost_labels(Some(database), []);
    let queries = Queries {
        collection: &collection,
        path: &args.database[0],
        question: Question::Join {
            ids: database.ids().collect(),
            radius: args.within.radius,
            is_symmetric: model::is_always_symmetric(database.costs())
                || database.has_symmetric_costs(),
        },
        needs_paths: false,
        time_limit: None,
    };
    answer(&queries, &args.searching, &columns, false, None, context)
}

fn look_up(
    args: &Lookup,
    ask: impl FnOnce(Vec<Named>) -> Question,
    context: &mut Context,
) -> Result<Ending> {
    let costs = &args.indexing.pricing.costs;
    let inputs = [&args.database]
        .into_iter()
        .chain(&args.queries)
        .chain(costs);
    let picture = svg::destination(args.showing.svg.as_deref(), inputs, context)?;
    let source = Source::open(&args.database, context)?;
    let open = |path: &PathBuf| Source::open(path, context);
    let query_source = args.queries.as_ref().map(open).transpose()?;
    let sources = [&source].into_iter().chain(&query_source);
    let loader = Loader::new(&args.reading, &args.indexing.pricing, sources, context)?;
    // The queries come first, so that a slip in one is found before a long load.
    let (queries, provenance) = match query_source {
        Some(source) => loader.graphs(source, context)?,
        None => loader.typed(&args.smiles, 1)?,
    };
    let (columns, needs_paths) = (
        Columns::typed(&args.with.columns),
        args.showing.needs_paths(),
    );
    let collection = loader.collection(
        vec![source],
        args.indexing.backend,
        &columns,
        needs_paths,
        context,
    )?;
    loader.check_cost_labels(Some(&collection.database), &queries);
    for warning in provenance.compare(
        "the queries",
        &collection.provenance,
        &file_name(&args.database),
    ) {
        context.progress.warn(warning);
    }
    if !loader.costs().vertex().is_euclidean() {
        check_labels_meet(&collection.database, &queries, context);
    }
    let queries = Queries {
        collection: &collection,
        path: &args.database,
        question: ask(queries),
        needs_paths,
        time_limit: args.searching.time_limit,
    };
    answer(
        &queries,
        &args.searching,
        &columns,
        args.showing.explain,
        picture.as_ref(),
        context,
    )
}

/// Two files that spell their labels differently give distances that are right but useless.
fn check_labels_meet(database: &Database, queries: &[Named], context: &Context) {
    let stored: HashSet<&Label> = database.vertex_labels().iter().collect();
    let mut asked = queries
        .iter()
        .flat_map(|query| query.graph().vertex_labels());
    if let (Some(example), Some(other)) = (asked.clone().next(), database.vertex_labels().first())
        && !asked.any(|label| stored.contains(label))
    {
        context.progress.warn(format!(
            "the queries and the database have no vertex label in common: one has `{example}`, the other `{other}`"
        ));
    }
}

fn answer(
    queries: &Queries<'_>,
    searching: &Searching,
    columns: &Columns,
    explains: bool,
    picture: Option<&Destination>,
    context: &mut Context,
) -> Result<Ending> {
    let (form, progress) = (Form::or_default(searching.output), &context.progress);
    let mut printer = Printer::new(
        queries,
        form,
        columns,
        explains,
        picture.is_some(),
        progress,
    )?;
    let runner = Runner::new(searching.time_limit, progress);
    let ending = runner.run(queries, &mut context.stats, |finished, stats| {
        printer.take(&finished, stats)
    })?;
    if let Some((picture, destination)) = printer.finish()?.zip(picture) {
        svg::save(&picture, destination)?;
    }
    Ok(ending)
}
