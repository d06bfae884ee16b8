//! `convert`.

use std::io::{self, Write};
use std::path::PathBuf;

use embassi_io::{Format, Writer};

use crate::args::Pricing;
use crate::args::{Convert, Writable};
use crate::context::{Context, Ending};
use crate::dash::is_dash;
use crate::failure::{Failure, Result};
use crate::input::{Columns, Loader, Source, Stream};

/// Extensions that promise something other than what would be written.
const MISLEADING: &[&str] = &[
    "bz2", "csv", "cxl", "dot", "edgelist", "gexf", "gml", "gv", "gxl", "gz", "json", "mol",
    "mol2", "sd", "sdf", "smi", "smiles", "tsv", "xml", "xz", "zip", "zst",
];

pub fn run(args: &Convert, context: &mut Context) -> Result<Ending> {
    let out = args.out.as_deref().filter(|path| !is_dash(path));
    let extension = out
        .and_then(|path| path.extension()?.to_str())
        .map(str::to_ascii_lowercase);
    let format = match (args.to, extension.as_deref()) {
        (Some(Writable::Graphml), _) | (None, Some("graphml")) => Format::GraphMl,
        (None, Some(other)) if MISLEADING.contains(&other) => {
            let cause = format!("cannot write a .{other} file; choose --to gspan or --to graphml");
            return Err(Failure::usage(cause));
        }
        _ => Format::Gspan,
    };
    let destination =
        out.map(|path| context.will_write(path, args.file.iter().map(PathBuf::as_path)));
    let destination = destination.transpose()?;
    let sources = Source::open_all(&args.file, context)?;
    let loader = Loader::new(&args.reading, &Pricing::default(), &sources, context)?;
    let stream = loader.stream(sources, Columns::default());
    if stream.has_failed() {
        return stream.finish(context).map(|_| Ending::Done);
    }
    match destination {
        None => copy(stream, &mut io::stdout(), format, Failure::from, context)?,
        Some(destination) => destination.replace(|file| {
            let blame = |error| Failure::in_file(destination.path(), error);
            copy(stream, file, format, blame, context)
        })?,
    }
    Ok(Ending::Done)
}

fn copy(
    mut stream: Stream<'_>,
    out: &mut dyn Write,
    format: Format,
    blame: impl Fn(io::Error) -> Failure + Copy,
    context: &mut Context,
) -> Result {
    let mut writer = Writer::new(out, format).map_err(blame)?;
    let (mut has_arcs, mut has_parallel_edges) = (false, false);
    for entry in &mut stream {
        let record = entry.record;
        has_arcs |= record.graph().is_directed();
        has_parallel_edges |= entry.may_have_parallel_edges;
        context
            .progress
            .printing(|| writer.write(&record))
            .map_err(blame)?;
    }
    stream.finish(context)?;
    context.progress.clear();
    writer.finish().map_err(blame)?;
    for (is_lost, fact, flag) in [
        (has_arcs, "directed", "directed"),
        (has_parallel_edges, "multigraphs", "multigraph"),
    ] {
        if is_lost && format == Format::Gspan {
            context.progress.warn(format!(
                "gSpan text cannot say that its graphs are {fact}; read it with --{flag}"
            ));
        }
    }
    Ok(())
}
