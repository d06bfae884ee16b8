//! `ged`.

mod exact;
mod measure;
mod measurement;
mod operands;
mod pairs;
mod printer;

use embassi::Database;

use self::exact::Exact;
use self::measure::Measure;
use self::operands::Operands;
use self::pairs::{Pairs, Shape};
use self::printer::Printer;
use crate::args::{Ged, Method};
use crate::context::{Context, Ending};
use crate::failure::{Failure, Result};
use crate::input::{Loader, Named, model};
use crate::output::Form;
use crate::runner::{Runner, Searches};
use crate::svg;

pub fn run(args: &Ged, context: &mut Context) -> Result<Ending> {
    let bounds = Measure::bounds(args.method, args.beam_width);
    check_options(args, bounds.as_ref(), context)?;
    let inputs = [&args.a, &args.b, &args.pairs, &args.pricing.costs];
    let picture = svg::destination(
        args.showing.svg.as_deref(),
        inputs.into_iter().flatten(),
        context,
    )?;

    let operands = Operands::read(args, context)?;
    let ([sources, targets], loader) = (&operands.select(args)?, operands.loader());
    args.horizon
        .check(loader.costs(), sources.iter().chain(targets).copied())?;
    let exact = Exact {
        threshold: args.horizon.threshold,
        is_myopic: args.horizon.is_myopic,
        most_paths: args.optimal_paths,
    };
    let form = Form::or_default(args.searching.output);
    let shows_paths =
        args.showing.needs_paths() || form == Form::Json || args.optimal_paths.is_some();
    let shape = match &operands {
        Operands::Table(table, ..) => Shape::Listed(table.pairs()),
        Operands::Sides(..) if args.paired => Shape::Paired,
        Operands::Sides([a, b], _)
            if a == b
                && args.query == args.graph
                && bounds.is_none()
                && !shows_paths
                && is_symmetric(targets, loader) =>
        {
            Shape::Symmetric
        }
        Operands::Sides(..) => Shape::Matrix,
    };
    let pairs = Pairs {
        sources,
        targets,
        shape,
        measure: &bounds.unwrap_or(Measure::Exact(exact)),
        costs: loader.costs(),
        inputs: operands.name(args),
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

fn check_options(args: &Ged, bounds: Option<&Measure>, context: &Context) -> Result {
    if bounds.is_some() && (args.horizon.threshold.is_some() || args.optimal_paths.is_some()) {
        return Err(Failure::usage(
            "--threshold and --optimal-paths need --method exact",
        ));
    }
    if bounds.is_some_and(|bounds| !bounds.gives_path()) && args.showing.needs_paths() {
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
