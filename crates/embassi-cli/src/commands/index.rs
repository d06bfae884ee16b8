//! `index`.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::time::Instant;

use crate::args::Index;
use crate::context::{Context, Ending};
use crate::destination::{self, Destination};
use crate::failure::{Failure, Result};
use crate::input::{self, Collection, Columns, Loader, Source};
use crate::text;

pub fn run(args: &Index, context: &mut Context) -> Result<Ending> {
    let out = &args.out;
    if input::is_pipe(out) {
        return Err(Failure::usage(
            "an index can be saved only to a regular file",
        ));
    }
    // An index may be rebuilt from itself, and no folder's reader takes one for a graph file.
    if input::is_saved_index(out) {
        Destination::new(out)?;
    } else {
        let inputs = args.database.iter().chain(&args.indexing.pricing.costs);
        context.will_write(out, inputs.map(PathBuf::as_path))?;
    }
    let _lock = args
        .append
        .then(|| destination::lock(out))
        .transpose()
        .map_err(|error| Failure::in_file(out, error))?;
    let sources = Source::open_all(&args.database, context)?;
    let Collection {
        mut database,
        mut provenance,
        ..
    } = if args.append {
        append(sources, args, context)?
    } else {
        build(sources, args, context)?
    };

    let start = Instant::now();
    context
        .progress
        .status(&format!("saving {}", out.display()), database.len());
    provenance.has_named_costs = database.costs().edge().model().is_some();
    database.set_metadata(
        serde_json::to_vec(&provenance).map_err(|error| Failure::in_file(out, error))?,
    );
    destination::tidy_up_on_signals();
    database
        .save(out)
        .map_err(|error| Failure::in_file(out, error))?;
    context.stats.save = start.elapsed();
    context.stats.graphs = database.len();
    context.stats.distinct_vectors = database.distinct_vectors();
    context.progress.clear();
    if io::stderr().is_terminal() {
        let summary = format!(
            "{} holds {}",
            out.display(),
            text::counted(database.len(), "graph")
        );
        let _ = writeln!(io::stderr(), "{}", text::printable(&summary));
    }
    Ok(Ending::Done)
}

fn build(sources: Vec<Source>, args: &Index, context: &mut Context) -> Result<Collection> {
    let pricing = &args.indexing.pricing;
    let loader = Loader::new(&args.reading, pricing, &sources, context)?;
    let columns = match sources.iter().find_map(Source::saved) {
        Some(saved) if args.with.columns.is_empty() => Columns::of(&saved.provenance),
        _ => Columns::typed(&args.with.columns),
    };
    let collection = loader.collection(sources, args.indexing.backend, &columns, false, context)?;
    loader.check_cost_labels(Some(&collection.database), []);
    Ok(collection)
}

fn append(sources: Vec<Source>, args: &Index, context: &mut Context) -> Result<Collection> {
    let old = Source::open(&args.out, context)?;
    let Some(saved) = old.saved() else {
        return Err(Failure::in_file(
            &args.out,
            "--append needs a saved index here",
        ));
    };
    let pricing = &args.indexing.pricing;
    let loader = Loader::new(
        &args.reading,
        pricing,
        [&old].into_iter().chain(&sources),
        context,
    )?;
    // A search may drop the stored labels for its own run, but here they would be lost for good.
    if let Some(option) = saved.provenance.ignoring_option(loader.conventions()) {
        return Err(input::built_without(&args.out, option));
    }
    let typed = Columns::typed(&args.with.columns);
    let mut collection =
        loader.collection(vec![old], args.indexing.backend, &typed, false, context)?;
    let mut earlier = collection.provenance.clone();
    earlier.records = earlier.records.max(collection.next_id());
    let columns = Columns::of(&earlier);
    collection.append(
        loader.stream_after(earlier.clone(), sources, columns),
        context,
    )?;
    let provenance = &mut collection.provenance;
    // An attribute that only some of the graphs have must not bind later inputs.
    provenance.vertex_attribute = earlier.vertex_attribute;
    provenance.edge_attribute = earlier.edge_attribute;
    // The first molecules settle how molecules are read.
    if provenance.molecules && !earlier.molecules {
        provenance.conventions.keep_hydrogens = loader.conventions().keep_hydrogens;
        provenance.conventions.largest_fragment = loader.conventions().largest_fragment;
    }
    loader.check_cost_labels(Some(&collection.database), []);
    Ok(collection)
}
