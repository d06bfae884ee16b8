//! Many files as one input: a folder, a zip archive, or the files that a collection lists.

mod listing;
mod member;
mod sequence;

use std::path::Path;
use std::sync::Arc;

use self::member::Store;
use self::sequence::Sequence;
use crate::Result;
use crate::context::Context;
use crate::error::Origin;
use crate::input::Text;
use crate::source::Opened;

pub fn of_folder(folder: &Path, context: &Arc<Context>) -> Result<Opened> {
    let members = listing::folder(folder, context)?;
    Sequence::open(&Origin::of(folder), Store::Disk, members, context)
}

#[cfg(feature = "zip")]
pub fn of_archive(
    origin: &Origin,
    archive: crate::input::Archive,
    context: &Arc<Context>,
) -> Result<Opened> {
    let members = listing::archive(archive.names(), context);
    Sequence::open(origin, Store::Archive(archive), members, context)
}

#[cfg(feature = "gxl")]
pub fn of_collection(text: Text, folder: &Path) -> Result<Opened> {
    let (origin, context) = (text.origin().clone(), text.context().clone());
    let members = listing::collection(text, folder)?;
    Sequence::open(&origin, Store::Disk, members, &context)
}

#[cfg(not(feature = "gxl"))]
#[allow(
    clippy::needless_pass_by_value,
    reason = "the signature is that with the feature"
)]
pub fn of_collection(text: Text, _: &Path) -> Result<Opened> {
    Err(text.origin().feature_is_off("gxl"))
}
