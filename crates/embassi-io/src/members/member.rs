//! One file among many.

use std::path::PathBuf;
use std::sync::Arc;

use crate::context::Context;
use crate::error::Origin;
use crate::input::{Bytes, Stream, Text, open_file};
use crate::{Label, Result};

pub struct Member {
    /// On disk, or within the archive.
    pub path: PathBuf,
    /// Its index, if it is in an archive.
    pub entry: usize,
    /// What its graphs are called if they have no name.
    pub stem: String,
    pub class: Option<Label>,
    /// Whether it is known to be a graph file, so that a failure to read it is a fault.
    pub is_certain: bool,
}

/// Where the members are.
pub enum Store {
    Disk,
    #[cfg(feature = "zip")]
    Archive(crate::input::Archive),
}

impl Store {
    pub fn text(&mut self, member: &Member, context: &Arc<Context>) -> Result<Text> {
        let (origin, stream) = self.open(member)?;
        let bytes = Bytes::new(&origin, stream, context)?;
        if bytes.is_zip() {
            return Err(
                origin.unsupported("an archive among other files is not opened; give it by itself")
            );
        }
        Ok(Text::new(origin, bytes, context))
    }

    fn open(&mut self, member: &Member) -> Result<(Origin, Stream)> {
        match self {
            Self::Disk => open_file(&member.path),
            #[cfg(feature = "zip")]
            Self::Archive(archive) => archive.open(member.entry),
        }
    }
}
