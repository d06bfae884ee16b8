//! `matrix`.

mod format;
mod partial;

use std::fs;
use std::hash::Hasher;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use embassi::{EditCosts, Filled, GraphView, Limits, Matrix, Mces};
use embassi_frontend::{Named, model, text};
use twox_hash::XxHash64;

use self::format::{Format, Shape};
use self::partial::{Fault, Partial};
use super::sides::{Side, Sides};
use crate::args;
use crate::context::{Context, Ending};
use crate::destination::{Destination, folder_of};
use crate::failure::{Failure, Result};
use crate::input::{Loader, is_pipe};
use crate::progress::Progress;
use crate::runner::{interrupt_flag, seconds};

pub fn run(args: &args::Matrix, context: &mut Context) -> Result<Ending> {
    let (a, b) = (&args.a, args.b.as_ref().unwrap_or(&args.a));
    check_destination(&args.out, [a, b])?;
    let inputs = [a, b].into_iter().chain(&args.pricing.costs);
    let destination = context.will_write(&args.out, inputs.map(AsRef::as_ref))?;
    let sides = [a, b].map(|path| Side::File(path));
    let graphs = Sides::read(sides, &args.reading, &args.pricing, context)?;
    args.horizon
        .check(graphs.loader().costs(), graphs.both().into_iter().flatten())?;
    if graphs.has_skipped() {
        context
            .progress
            .warn("the matrix has no row or column for a skipped record");
    }

    let [rows, columns] = graphs.both();
    let (format, shape) = (Format::of(&args.out), Shape::of(rows, columns));
    let time_limit = args.time_limit.map(seconds);
    let will_copy = time_limit.is_some() || !format.can_be_renamed_to(&args.out);
    let room = if will_copy {
        format.least_bytes(shape)
    } else {
        0
    };
    let mark = fingerprint(graphs.both(), graphs.loader(), &args.horizon);
    let mut partial = Partial::open(&args.out, mark, shape, time_limit, room, &context.progress)?;

    let start = Instant::now();
    let job = Job {
        is_square: a == b,
        time_limit,
        progress: &context.progress,
    };
    let filled = if let Some(threshold) = args.horizon.threshold
        && args.horizon.is_myopic
    {
        let views = graphs
            .both()
            .map(|side| side.iter().map(Named::graph).collect());
        job.matrix(&views, Mces)
            .myopic(threshold)
            .resume(&mut partial)
    } else {
        let views = graphs
            .both()
            .map(|side| side.iter().map(Named::bundled).collect());
        let mut matrix = job.matrix(&views, graphs.loader().costs());
        if let Some(threshold) = args.horizon.threshold {
            matrix = matrix.threshold(threshold);
        }
        matrix.resume(&mut partial)
    };
    context.progress.clear();
    let filled = match filled {
        Ok(filled) => filled,
        Err(Fault::Disk(failure)) => return Err(failure),
        Err(Fault::Graphs(error)) => {
            partial.remove_if_empty();
            let cause = model::describe(&error);
            return Err(Failure::Input(format!("{}: {cause}", Side::names(sides))));
        }
    };
    context.stats.query = start.elapsed();
    (context.stats.rows, context.stats.graphs) = (rows.len(), columns.len());
    (context.stats.pairs, context.stats.unproven) = (filled.computed, filled.unproven as usize);

    let start = Instant::now();
    let ending = finish(
        filled,
        partial,
        &destination,
        graphs.both(),
        &context.progress,
    );
    context.stats.save = start.elapsed();
    ending
}

fn check_destination(out: &Path, inputs: [&Path; 2]) -> Result {
    let folder = fs::canonicalize(folder_of(out)).unwrap_or_default();
    let holds_out = |input| fs::canonicalize(input).is_ok_and(|input| folder.starts_with(input));
    let fault = if is_pipe(out) {
        "a matrix can be written only to a regular file"
    } else if Format::is_foreign(out) {
        "a matrix is written as .npy, .csv or .tsv, and is not compressed"
    } else if inputs.into_iter().any(holds_out) {
        "a matrix in its own input folder could not be resumed; write it elsewhere"
    } else {
        return Ok(());
    };
    Err(Failure::usage(fault))
}

/// What both kinds of matrix are told.
struct Job<'a> {
    is_square: bool,
    time_limit: Option<Duration>,
    progress: &'a Progress,
}

impl<'a> Job<'a> {
    fn matrix<G, C>(&self, [rows, columns]: &'a [Vec<G>; 2], costs: C) -> Matrix<'a, G, C>
    where
        G: GraphView<VertexLabel: Sync, EdgeLabel: Sync> + Sync,
        C: EditCosts<G::VertexLabel, G::EdgeLabel> + Sync,
    {
        let matrix = if self.is_square {
            Matrix::new(rows, costs)
        } else {
            Matrix::between(rows, columns, costs)
        };
        let mut limits = Limits::none().with_cancel_flag(interrupt_flag());
        if let Some(time_limit) = self.time_limit {
            limits = limits.with_timeout(time_limit);
        }
        let progress = self.progress;
        progress.count(0, "pairs", false);
        matrix
            .limits(progress.keep_moving(limits))
            .observer(|done, due| progress.reach(done, due))
    }
}

fn finish(
    filled: Filled,
    mut partial: Partial,
    destination: &Destination,
    graphs: [&[Named]; 2],
    progress: &Progress,
) -> Result<Ending> {
    let (out, kept) = (destination.path(), partial.path().display().to_string());
    if !filled.is_complete {
        progress.warn(format!("interrupted; the same command goes on from {kept}"));
        return Ok(Ending::Interrupted);
    }
    let format = Format::of(out);
    if filled.unproven == 0 && format.can_be_renamed_to(out) {
        return partial.rename(out).map(|()| Ending::Done);
    }
    destination.replace(|file| {
        let mut file = BufWriter::new(file);
        let written = format.write(&mut file, graphs, |row, values| partial.values(row, values));
        written
            .and_then(|()| file.flush())
            .map_err(|error| unwritten(out, &error))
    })?;
    if filled.unproven == 0 {
        partial.remove();
        return Ok(Ending::Done);
    }
    progress.warn(format!(
        "{} left unproven, as NaN, by a time limit or the size of a graph; keep {kept}, and a longer limit retries only those",
        text::counted(filled.unproven as usize, "cell")
    ));
    Ok(Ending::Unproven)
}

fn unwritten(path: &Path, error: &io::Error) -> Failure {
    Failure::in_file(path, format!("{error}; the same command goes on from here"))
}

/// A hash of all that decides the values. Changing how it is made orphans unfinished matrices.
fn fingerprint(sides: [&[Named]; 2], loader: &Loader, horizon: &args::Horizon) -> u64 {
    let mut hasher = XxHash64::with_seed(0);
    let mut add = |json: serde_json::Result<Vec<u8>>| {
        hasher.write(&json.expect("graphs and costs have only keys that JSON allows"));
    };
    let (counts, threshold) = (sides.map(<[_]>::len), horizon.threshold);
    add(serde_json::to_vec(&(
        counts,
        loader.costs(),
        threshold,
        horizon.is_myopic,
    )));
    for named in sides.into_iter().flatten() {
        add(serde_json::to_vec(named.graph()));
    }
    hasher.finish()
}
