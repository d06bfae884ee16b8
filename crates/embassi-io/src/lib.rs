//! Readers and writers of graph files, and the reader of cost files.
//!
//! [`read`] loads a whole file. [`ReadOptions`] opens a [`Reader`], which yields one [`Record`] at
//! a time. The [`Format`], gzip and the text encoding are detected from the content.
//!
//! ```
//! use embassi_io::ReadOptions;
//!
//! let text = "t # carbonyl\nv 0 C\nv 1 O\ne 0 1 2\n";
//! for record in ReadOptions::new().read("example", text.as_bytes())? {
//!     let record = record?;
//!     assert_eq!(record.name(), "carbonyl");
//!     assert_eq!(record.graph().vertex_labels(), ["C", "O"]);
//! }
//! # Ok::<(), embassi_io::Error>(())
//! ```
//!
//! # Features
//!
//! gSpan text is always there. `tudataset`, `smiles`, `sdf`, `gxl`, `graphml`, `gml` and `json`
//! each add a reader, and `costs` adds the cost file. These are on by default.
//! `serde` serialises a [`Label`] as a string.

#![forbid(unsafe_code)]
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
mod open;
mod options;
mod reader;
mod record;
#[cfg(feature = "sdf")]
mod sdf;
#[cfg(feature = "smiles")]
mod smiles;
#[cfg(feature = "tudataset")]
mod tu;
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
