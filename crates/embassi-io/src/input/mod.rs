//! The one layer through which all input passes: bytes, gzip, encoding, lines.

mod bytes;
mod decode;
mod text;

pub use bytes::{Bytes, Expansion, Stream, files_in, open_file};
pub use decode::Encoding;
pub use text::{Line, Text};
