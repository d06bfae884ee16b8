//! `index`.

use std::io::{self, IsTerminal, Write};
use std::time::Instant;

use embassi::GraphId;

use crate::args::Index;
use crate::context::{Context, Ending};
use crate::failure::{Failure, Result};
use crate::input::{self, Database, Loader, Provenance, Source};
use crate::{destination, text};

pub fn run(args: &Index, context: &mut Context) -> Result<Ending> {
    let out = &args.out;
    if input::is_pipe(out) {
        return Err(Failure::usage(
            "an index can be saved only to a regular file",
        ));
    }
    // An index may be rebuilt from itself, and no folder's reader takes one for a graph file.
    let is_index = input::is_saved_index(out);
    let inputs = [&*args.database].into_iter();
    let inputs = inputs.chain(args.indexing.pricing.costs.as_deref());
    context.will_write(out, inputs.filter(|_| !is_index))?;
    let _lock = args
        .append
        .then(|| destination::lock(out))
        .transpose()
        .map_err(|error| Failure::in_file(out, error))?;
    let source = Source::open(&args.database, context)?;
    let (mut database, provenance) = if args.append {
        append(source, args, context)?
    } else {
        input::database(source, &args.reading, &args.indexing, context)?
    };

    let start = Instant::now();
    context
        .progress
        .status(&format!("saving {}", out.display()), database.len());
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

fn append(source: Source, args: &Index, context: &mut Context) -> Result<(Database, Provenance)> {
    let old = Source::open(&args.out, context)?;
    let Some(saved) = old.saved() else {
        return Err(Failure::in_file(
            &args.out,
            "--append needs a saved index here",
        ));
    };
    let loader = Loader::new(
        &args.reading,
        args.indexing.pricing.costs.as_deref(),
        &[&old, &source],
        context,
    )?;
    // A search may drop the stored labels for its own run, but here they would be lost for good.
    if let Some(option) = saved.provenance.ignoring_option(loader.conventions()) {
        return Err(input::built_without(&args.out, option));
    }
    let (mut database, mut provenance) = loader.database(old, args.indexing.backend, context)?;
    let first_id = database.ids().last().map_or(0, |id| id.index() + 1);
    let earlier = provenance.records.max(first_id);

    let mut stream = loader.stream(source, context)?;
    let start = Instant::now();
    for (id, record) in (first_id..).zip(&mut stream) {
        let name = input::stored_name(&record, GraphId::new(id), earlier);
        let blame =
            |error| Failure::in_file(&args.database, format!("graph {}: {error}", record.name()));
        database
            .insert_named(&name, record.graph())
            .map_err(blame)?;
    }
    context.stats.index += start.elapsed().saturating_sub(stream.time());
    let added = stream.finish(context)?;
    loader.check_cost_labels(Some(&database), [], context);
    provenance.records = earlier + added.records;
    provenance.molecules = added.molecules && first_id == 0 || provenance.molecules;
    Ok((database, provenance))
}
