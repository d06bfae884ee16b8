//! `ged`.

mod measure;
mod pairs;
mod printer;
mod side;

use embassi::Database;

use self::measure::Measure;
use self::pairs::{Pairs, Shape};
use self::printer::Printer;
use self::side::Side;
use crate::args::{Ged, Method};
use crate::context::{Context, Ending};
use crate::failure::{Failure, Result};
use crate::input::{Loader, Named, model};
use crate::output::Form;
use crate::runner::{Runner, Searches};
use crate::svg;

pub fn run(args: &Ged, context: &mut Context) -> Result<Ending> {
    let measure = Measure::new(args.method, args.beam_width);
    let [a, b] = Side::both(args)?;
    check_options(args, &measure, context)?;
    let inputs = [&args.a, &args.b, &args.pricing.costs]
        .into_iter()
        .flatten();
    let picture = svg::destination(args.showing.svg.as_deref(), inputs, context)?;

    // One input given twice is read once, so that it may be a pipe.
    let source_b = b.open(context)?;
    let source_a = if a == b { None } else { a.open(context)? };
    let costs = args.pricing.costs.as_deref();
    let loader = Loader::new(
        &args.reading,
        costs,
        source_b.iter().chain(&source_a),
        context,
    )?;
    let read_a = (a != b).then(|| a.read(source_a, &loader, context));
    let (graphs_a, provenance_a) = read_a.transpose()?.unzip();
    let (graphs_b, provenance_b) = b.read(source_b, &loader, context)?;
    for warning in provenance_a
        .iter()
        .flat_map(|own| own.compare(&a.name(), &provenance_b, &b.name()))
    {
        context.progress.warn(warning);
    }
    loader.check_cost_labels(None, graphs_a.iter().flatten().chain(&graphs_b));
    let sources = &a.select(graphs_a.as_ref().unwrap_or(&graphs_b), &args.query)?;
    let targets = &b.select(&graphs_b, &args.graph)?;

    let form = Form::or_default(args.searching.output);
    let shows_paths = args.showing.needs_paths() || form == Form::Json;
    let is_square = a == b && args.query == args.graph;
    let shape = if args.paired {
        Shape::Paired
    } else if is_square
        && args.method == Method::Exact
        && !shows_paths
        && is_symmetric(targets, &loader)
    {
        Shape::Symmetric
    } else {
        Shape::Matrix
    };
    if args.paired && sources.len() != targets.len() {
        return Err(Failure::Input(format!(
            "--paired needs as many graphs in A as in B, but {} has {} and {} has {}",
            a.name(),
            sources.len(),
            b.name(),
            targets.len()
        )));
    }
    let inputs = if a.name() == b.name() {
        a.name()
    } else {
        format!("{} and {}", a.name(), b.name())
    };
    let pairs = Pairs {
        sources,
        targets,
        shape,
        measure: &measure,
        costs: loader.costs(),
        inputs,
    };
    if picture.is_some() {
        check_fits_a_picture(&pairs)?;
    }

    let mut printer = Printer::new(&pairs, form, args, &context.progress);
    let runner = Runner::new(args.searching.time_limit, &context.progress);
    let ending = runner.run(&pairs, &mut context.stats, |found, stats| {
        printer.take(found, stats)
    })?;
    if let Some((picture, destination)) = printer.finish()?.zip(picture) {
        svg::save(&picture, &destination)?;
    }
    Ok(ending)
}

fn check_options(args: &Ged, measure: &Measure, context: &Context) -> Result {
    if !measure.gives_path() && args.showing.needs_paths() {
        return Err(Failure::usage(
            "this --method gives no edit path for --explain or --svg to show",
        ));
    }
    if args.beam_width.is_some() && args.method != Method::Beam {
        return Err(Failure::usage("--beam-width needs --method beam"));
    }
    if args.searching.time_limit.is_some() && args.method != Method::Exact {
        context
            .progress
            .warn("--time-limit stops only --method exact");
    }
    Ok(())
}

fn check_fits_a_picture(pairs: &Pairs<'_>) -> Result {
    if pairs.count() > svg::MOST_PAIRS {
        return Err(Failure::usage(format!(
            "--svg draws at most {} pairs, not {}; pick some with --query and --graph",
            svg::MOST_PAIRS,
            pairs.count()
        )));
    }
    for named in pairs.sources.iter().chain(pairs.targets) {
        svg::check_size(named).map_err(|error| {
            Failure::Input(format!("{}: {}: {error}", pairs.inputs, named.name))
        })?;
    }
    Ok(())
}

/// Whether the costs are the same in both directions, on the labels of these graphs.
fn is_symmetric(graphs: &[&Named], loader: &Loader) -> bool {
    let builder = Database::builder().costs(loader.costs().clone());
    model::is_always_symmetric(loader.costs())
        || builder
            .build(graphs.iter().map(|named| named.bundled()))
            .is_ok_and(|database| database.has_symmetric_costs())
}
