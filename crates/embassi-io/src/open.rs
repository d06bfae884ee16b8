//! From a path or a stream to the parser of its format.

use std::path::Path;
use std::sync::Arc;

use crate::context::Context;
use crate::error::{Origin, WHOLE_FILE};
use crate::gspan::Gspan;
use crate::input::{Bytes, Stream, Text, open_file};
use crate::reader::{Opened, Source};
use crate::{Error, ErrorKind, Format, Result};

pub fn path(path: &Path, context: &Arc<Context>) -> Result<Opened> {
    if path.is_dir() {
        return folder(path, context);
    }
    #[cfg(feature = "tudataset")]
    if may_be(Format::TuDataset, context)
        && let Some(dataset) = crate::tudataset::Files::beside(path)?
    {
        return tudataset(Origin::of(path), dataset, context);
    }
    let (origin, file) = open_file(path)?;
    context.add_files([path.into()]);
    stream(origin, file, Some(path), context)
}

pub fn stream(
    origin: Origin,
    stream: Stream,
    path: Option<&Path>,
    context: &Arc<Context>,
) -> Result<Opened> {
    let bytes = Bytes::new(&origin, stream)?;
    if bytes.is_zip() {
        #[cfg(feature = "tudataset")]
        return tudataset(
            origin.clone(),
            crate::tudataset::Files::in_zip(&origin, bytes)?,
            context,
        );
        #[cfg(not(feature = "tudataset"))]
        return Err(feature_is_off(&origin, Format::TuDataset));
    }
    let mut text = Text::new(origin.clone(), bytes, context);
    let format = match context
        .options
        .format
        .or_else(|| Format::detect(text.sample()))
    {
        Some(format) => format,
        None => unannounced_format(&mut text)?,
    };
    let source = parser(format, text, path)?;
    Ok(Opened {
        origin,
        format,
        source,
    })
}

fn unannounced_format(text: &mut Text) -> Result<Format> {
    #[cfg(feature = "smiles")]
    if crate::smiles::is_smiles(text) {
        return Ok(Format::Smiles);
    }
    text.check()?;
    let cause = format!(
        "the content is in none of the formats {}; name its format with --format to see why",
        crate::error::quote_all(Format::ALL.iter().map(|format| format.name()))
    );
    Err(text.origin().error(ErrorKind::Unsupported, 1, cause))
}

#[cfg_attr(not(feature = "gxl"), allow(unused_variables))]
fn parser(format: Format, text: Text, path: Option<&Path>) -> Result<Box<dyn Source>> {
    Ok(match format {
        Format::Gspan => Box::new(Gspan::new(text)),
        #[cfg(feature = "smiles")]
        Format::Smiles => crate::smiles::open(text)?,
        #[cfg(feature = "sdf")]
        Format::Sdf => crate::sdf::open(text),
        #[cfg(feature = "gxl")]
        Format::Gxl => crate::attributed::gxl::open(text, path)?,
        #[cfg(feature = "graphml")]
        Format::GraphMl => Box::new(crate::attributed::graphml::GraphMl::new(text)),
        #[cfg(feature = "gml")]
        Format::Gml => Box::new(crate::attributed::gml::Gml::new(text)),
        #[cfg(feature = "json")]
        Format::Json => Box::new(crate::attributed::json::Json::new(text)),
        Format::TuDataset if cfg!(feature = "tudataset") => {
            let cause = "a TUDataset is a folder or a zip archive that holds NAME_A.txt";
            return Err(text
                .origin()
                .error(ErrorKind::Unsupported, WHOLE_FILE, cause));
        }
        _ => return Err(feature_is_off(text.origin(), format)),
    })
}

#[cfg_attr(
    not(any(feature = "gxl", feature = "tudataset")),
    allow(unused_variables)
)]
fn folder(path: &Path, context: &Arc<Context>) -> Result<Opened> {
    let origin = Origin::of(path);
    #[cfg(feature = "tudataset")]
    if may_be(Format::TuDataset, context)
        && let Some(dataset) = crate::tudataset::Files::in_folder(path)?
    {
        return tudataset(origin, dataset, context);
    }
    #[cfg(feature = "gxl")]
    if may_be(Format::Gxl, context)
        && let Some(files) = crate::attributed::gxl_files::Files::in_folder(path, context)?
    {
        return Ok(Opened {
            origin,
            format: Format::Gxl,
            source: Box::new(files),
        });
    }
    let cause = "the folder holds neither a TUDataset (NAME_A.txt) nor `.gxl` files";
    Err(origin.error(ErrorKind::Unsupported, WHOLE_FILE, cause))
}

#[cfg(feature = "tudataset")]
fn tudataset(
    origin: Origin,
    files: crate::tudataset::Files,
    context: &Arc<Context>,
) -> Result<Opened> {
    context.add_files(files.paths());
    Ok(Opened {
        origin,
        format: Format::TuDataset,
        source: Box::new(crate::tudataset::Dataset::load(files, context)?),
    })
}

fn may_be(format: Format, context: &Context) -> bool {
    context.options.format.is_none_or(|chosen| chosen == format)
}

fn feature_is_off(origin: &Origin, format: Format) -> Error {
    let cause = format!("reading it needs the feature `{format}` of embassi-io");
    origin.error(ErrorKind::Unsupported, WHOLE_FILE, cause)
}
