#![doc = include_str!("../README.md")]
#![forbid(unsafe_code)]
#![allow(clippy::doc_markdown, reason = "the names of formats are prose")]
// The formats share their tools, so a build with only some of them leaves a few unused.
#![cfg_attr(not(feature = "default"), allow(dead_code, unused_imports))]

mod assemble;
mod attributed;
mod audit;
mod context;
#[cfg(feature = "costs")]
mod costs;
mod delimited;
mod detect;
mod encoding;
mod error;
mod file_name;
mod foreign;
mod format;
mod gspan;
mod input;
mod label;
mod limits;
mod members;
#[cfg(any(feature = "sdf", feature = "smiles"))]
mod molecule;
mod number;
mod open;
mod options;
mod parser;
mod reader;
mod record;
mod rows;
#[cfg(feature = "sdf")]
mod sdf;
mod side;
#[cfg(feature = "smiles")]
mod smiles;
mod source;
#[cfg(feature = "tudataset")]
mod tudataset;
mod write;

#[cfg(feature = "costs")]
pub use costs::{CostFile, CostModel, FileCosts, NamedModel, SectionCosts};
pub use encoding::Encoding;
pub use error::{Error, ErrorKind, Warning};
pub use format::Format;
pub use label::Label;
#[doc(hidden)]
pub use number::tuple as tuple_label;
pub use options::ReadOptions;
pub use reader::{Reader, read};
pub use record::Record;
#[cfg(feature = "smiles")]
pub use smiles::{PairRow, PairTable};
pub use write::Writer;

use error::Result;

const _: () = {
    const fn is_send_and_sync<T: Send + Sync>() {}
    is_send_and_sync::<(Encoding, Error, ErrorKind, Format, Label, Warning)>();
    is_send_and_sync::<(ReadOptions, Reader, Record, Writer<Vec<u8>>)>();
    #[cfg(feature = "costs")]
    is_send_and_sync::<CostFile>();
};
