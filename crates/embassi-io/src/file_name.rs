//! What the name of a file says.

const COMPRESSED: [&str; 6] = ["gz", "bgz", "bz2", "xz", "zst", "zstd"];

/// A file's name or path without the ending of its compression.
pub struct FileName<'a> {
    /// What precedes the extension.
    pub stem: &'a str,
    /// In lower case. It is empty if there is none.
    pub extension: String,
}

impl<'a> FileName<'a> {
    pub fn new(name: &'a str) -> Self {
        let name = Self::split(name);
        if COMPRESSED.contains(&name.extension.as_str()) {
            return Self::split(name.stem);
        }
        name
    }

    fn split(name: &'a str) -> Self {
        let parts = name.rsplit_once('.');
        let parts = parts.filter(|(_, extension)| !extension.contains(['/', '\\']));
        let (stem, extension) = parts.unwrap_or((name, ""));
        let extension = extension.to_ascii_lowercase();
        Self { stem, extension }
    }
}
