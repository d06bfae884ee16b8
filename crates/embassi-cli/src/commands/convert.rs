//! `convert`.

use std::io::{self, Write};

use embassi_io::{Format, Writer};

use crate::args::{Convert, Writable};
use crate::context::{Context, Ending};
use crate::failure::{Failure, Result};
use crate::input::{Loader, Source, Stream};

/// Extensions that promise something other than what would be written.
const MISLEADING: &[&str] = &[
    "csv", "cxl", "dot", "gexf", "gml", "gv", "gxl", "gz", "json", "mol", "mol2", "sd", "sdf",
    "smi", "smiles", "tsv", "xml", "zip",
];

pub fn run(args: &Convert, context: &mut Context) -> Result<Ending> {
    let out = args.out.as_deref().filter(|&path| path != "-");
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
    let destination = out.map(|path| context.will_write(path, [&*args.file]));
    let destination = destination.transpose()?;
    let source = Source::open(&args.file, context)?;
    let stream = Loader::new(&args.reading, None, &[&source], context)?.stream(source, context)?;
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
    mut stream: Stream,
    out: &mut dyn Write,
    format: Format,
    blame: impl Fn(io::Error) -> Failure + Copy,
    context: &mut Context,
) -> Result {
    let mut writer = Writer::new(out, format).map_err(blame)?;
    let mut has_arcs = false;
    for record in &mut stream {
        has_arcs |= record.graph().is_directed();
        context
            .progress
            .printing(|| writer.write(&record))
            .map_err(blame)?;
    }
    stream.finish(context)?;
    context.progress.clear();
    writer.finish().map_err(blame)?;
    if has_arcs && format == Format::Gspan {
        context
            .progress
            .warn("gSpan text cannot say that its graphs are directed; read it with --directed");
    }
    Ok(())
}
