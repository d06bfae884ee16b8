//! The file of `--svg`.

use std::path::{Path, PathBuf};

pub use embassi_frontend::svg::{MOST_PAIRS, Picture, check_size};

use crate::context::Context;
use crate::dash::is_dash;
use crate::destination::Destination;
use crate::failure::{Failure, Result};

/// Where the picture goes, if one is wanted.
pub fn destination<'a>(
    path: Option<&Path>,
    inputs: impl Iterator<Item = &'a PathBuf>,
    context: &mut Context,
) -> Result<Option<Destination>> {
    let Some(path) = path else { return Ok(None) };
    if is_dash(path) {
        return Err(Failure::usage(
            "--svg needs a file, since the rows go to standard output",
        ));
    }
    let inputs = inputs.map(PathBuf::as_path);
    context.will_write(path, inputs).map(Some)
}

pub fn save(picture: &str, destination: &Destination) -> Result {
    let blame = |error| Failure::in_file(destination.path(), error);
    destination.replace(|out| out.write_all(picture.as_bytes()).map_err(blame))
}

/// The outcome of writing rows. A picture is wanted even if nobody reads those.
pub fn outlast_reader(written: std::io::Result<()>, has_picture: bool) -> Result {
    match written.map_err(Failure::from) {
        Err(Failure::ClosedPipe) if has_picture => Ok(()),
        other => other,
    }
}
