//! The one layer through which all input passes: archives, compression, encoding, lines.

#[cfg(feature = "zip")]
mod archive;
mod bytes;
mod compressed;
mod cursor;
mod decode;
mod disk;
mod text;

#[cfg(feature = "zip")]
pub use archive::Archive;
pub use bytes::Bytes;
pub use cursor::Cursor;
pub use disk::{Stream, files_in, open_file};
pub use text::{Line, Text};
