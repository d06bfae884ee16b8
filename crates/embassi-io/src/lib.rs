#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]
#![allow(clippy::doc_markdown, reason = "the names of formats are prose")]
// The formats share their tools, so a build with only some of them leaves a few unused.
#![cfg_attr(
    not(all(
        feature = "costs",
        feature = "gml",
        feature = "graphml",
        feature = "gxl",
        feature = "json",
        feature = "sdf",
        feature = "smiles",
        feature = "tudataset"
    )),
    allow(dead_code, unused_imports)
)]

mod assemble;
#[cfg(any(
    feature = "gml",
    feature = "graphml",
    feature = "gxl",
    feature = "json"
))]
mod attributed;
mod context;
#[cfg(feature = "costs")]
mod costs;
mod delimited;
mod error;
mod format;
mod gspan;
mod input;
mod label;
mod limits;
#[cfg(any(feature = "sdf", feature = "smiles"))]
mod molecule;
mod number;
mod open;
mod options;
mod reader;
mod record;
#[cfg(feature = "sdf")]
mod sdf;
#[cfg(feature = "smiles")]
mod smiles;
#[cfg(feature = "tudataset")]
mod tudataset;
mod write;

#[cfg(feature = "costs")]
pub use costs::{CostFile, FileCosts};
pub use error::{Error, ErrorKind, Warning};
pub use format::Format;
pub use input::Encoding;
pub use label::Label;
pub use options::ReadOptions;
pub use reader::{Reader, read};
pub use record::Record;
pub use write::Writer;

type Result<T, E = Error> = std::result::Result<T, E>;

const _: () = {
    const fn is_send_and_sync<T: Send + Sync>() {}
    is_send_and_sync::<(Encoding, Error, ErrorKind, Format, Label, Warning)>();
    is_send_and_sync::<(ReadOptions, Reader, Record, Writer<Vec<u8>>)>();
    #[cfg(feature = "costs")]
    is_send_and_sync::<CostFile>();
};
