//! From a path or a stream to its records: one text, a dataset, or many files.

use std::path::Path;
use std::sync::Arc;

use crate::context::Context;
use crate::error::Origin;
use crate::input::{Bytes, Stream, Text, open_file};
use crate::source::Opened;
#[cfg(feature = "tudataset")]
use crate::tudataset::{Dataset, Files};
use crate::{Format, Result, detect, members, parser};

pub fn path(path: &Path, context: &Arc<Context>) -> Result<Opened> {
    #[cfg(feature = "tudataset")]
    if may_be_dataset(context) {
        let find = if path.is_dir() {
            Files::in_folder
        } else {
            Files::beside
        };
        if let Some(files) = find(path)? {
            return dataset(files, context);
        }
    }
    if path.is_dir() {
        return members::of_folder(path, context);
    }
    let (origin, file) = open_file(path)?;
    context.add_files([path.into()]);
    stream(&origin, file, Some(path), context)
}

pub fn stream(
    origin: &Origin,
    stream: Stream,
    path: Option<&Path>,
    context: &Arc<Context>,
) -> Result<Opened> {
    let bytes = Bytes::new(origin, stream, context)?;
    if bytes.is_zip() {
        return archive(origin, bytes, context);
    }
    let mut text = Text::new(origin.clone(), bytes, context);
    if detect::is_collection(&mut text) {
        let Some(folder) = path.and_then(Path::parent) else {
            let cause = "a collection names the files beside it, so it must be opened by its path";
            return Err(origin.unsupported(cause));
        };
        return members::of_collection(text, folder);
    }
    let chosen = context.options.format;
    parser::open(chosen.map_or_else(|| detect::format(&mut text), Ok)?, text)
}

#[cfg(feature = "zip")]
fn archive(origin: &Origin, bytes: Bytes, context: &Arc<Context>) -> Result<Opened> {
    let archive = crate::input::Archive::new(origin, bytes)?;
    #[cfg(feature = "tudataset")]
    if may_be_dataset(context)
        && let Some(prefix) = Files::prefix_in(origin, archive.names())?
    {
        return dataset(Files::in_archive(prefix, archive), context);
    }
    members::of_archive(origin, archive, context)
}

#[cfg(not(feature = "zip"))]
fn archive(origin: &Origin, _: Bytes, _: &Arc<Context>) -> Result<Opened> {
    Err(origin.feature_is_off("zip"))
}

#[cfg(feature = "tudataset")]
fn dataset(files: Files, context: &Arc<Context>) -> Result<Opened> {
    context.add_files(files.paths());
    Ok(Opened::new(
        Format::TuDataset,
        Dataset::load(files, context)?,
    ))
}

fn may_be_dataset(context: &Context) -> bool {
    (context.options.format).is_none_or(|chosen| chosen == Format::TuDataset)
}
