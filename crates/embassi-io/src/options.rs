//! How to read.

use std::io::Read;
use std::path::Path;

use crate::context::{Context, Side};
use crate::error::Origin;
use crate::{Encoding, Error, Format, Label, Reader, open};

/// How to read a file. A format passes over the options that mean nothing to it.
///
/// Messages name an option as the `embassi` command spells it: `--vertex-label` is
/// [`vertex_label`](Self::vertex_label).
///
/// ```
/// use embassi_io::ReadOptions;
///
/// let text = "t # bad\nv 0 C\ne 0 7\nt # good\nv 0 C\n";
/// let mut reader = ReadOptions::new().skip_invalid(true).open_stream("example", text.as_bytes())?;
/// let records = reader.by_ref().collect::<Result<Vec<_>, _>>()?;
/// assert_eq!((records[0].position(), reader.skipped()), (2, 1));
/// # Ok::<(), embassi_io::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
#[allow(clippy::struct_excessive_bools, reason = "independent switches")]
pub struct ReadOptions {
    pub(crate) format: Option<Format>,
    pub(crate) encoding: Option<Encoding>,
    pub(crate) directed: bool,
    pub(crate) skip_invalid: bool,
    pub(crate) keep_hydrogens: bool,
    pub(crate) largest_fragment: bool,
    pub(crate) smiles_column: Option<String>,
    pub(crate) name_column: Option<String>,
    pub(crate) class_column: Option<String>,
    pub(crate) threads: usize,
    attributes: [Option<String>; 2],
    ignored: [bool; 2],
}

impl ReadOptions {
    /// Detects everything, keeps all labels, and uses all cores.
    pub fn new() -> Self {
        Self::default()
    }

    /// Overrides the detection of the format.
    pub fn format(mut self, format: Format) -> Self {
        self.format = Some(format);
        self
    }

    /// The encoding of text that has no byte-order mark.
    pub fn encoding(mut self, encoding: Encoding) -> Self {
        self.encoding = Some(encoding);
        self
    }

    /// Reads edges as arcs where the file does not say. Molecules stay undirected.
    pub fn directed(mut self, directed: bool) -> Self {
        self.directed = directed;
        self
    }

    /// The attribute that labels vertices, in formats that have attributes.
    pub fn vertex_label(mut self, attribute: impl Into<String>) -> Self {
        self.attributes[Side::Vertex as usize] = Some(attribute.into());
        self
    }

    /// The attribute that labels edges, in formats that have attributes.
    pub fn edge_label(mut self, attribute: impl Into<String>) -> Self {
        self.attributes[Side::Edge as usize] = Some(attribute.into());
        self
    }

    /// Gives every vertex [`Label::UNLABELLED`].
    pub fn ignore_vertex_labels(mut self, ignore: bool) -> Self {
        self.ignored[Side::Vertex as usize] = ignore;
        self
    }

    /// Gives every edge [`Label::UNLABELLED`].
    pub fn ignore_edge_labels(mut self, ignore: bool) -> Self {
        self.ignored[Side::Edge as usize] = ignore;
        self
    }

    /// Passes over invalid records. The others keep their names and positions.
    pub fn skip_invalid(mut self, skip: bool) -> Self {
        self.skip_invalid = skip;
        self
    }

    /// Makes every hydrogen of a molecule a vertex, whether it is written or implied.
    pub fn keep_hydrogens(mut self, keep: bool) -> Self {
        self.keep_hydrogens = keep;
        self
    }

    /// Keeps only the fragment of a molecule with the most heavy atoms, which strips salts.
    pub fn largest_fragment(mut self, largest: bool) -> Self {
        self.largest_fragment = largest;
        self
    }

    /// The column of a table that holds the SMILES: its heading, or its number from 1.
    pub fn smiles_column(mut self, column: impl Into<String>) -> Self {
        self.smiles_column = Some(column.into());
        self
    }

    /// The column of a SMILES table, or the data item of an SDF, that holds the names.
    pub fn name_column(mut self, column: impl Into<String>) -> Self {
        self.name_column = Some(column.into());
        self
    }

    /// The column of a SMILES table, or the data item of an SDF, that holds the class labels.
    pub fn class_column(mut self, column: impl Into<String>) -> Self {
        self.class_column = Some(column.into());
        self
    }

    /// The threads that parse molecules. With 0, the default, there is one for each core. With 1
    /// the caller's thread does all the work.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = threads;
        self
    }

    /// Opens a file, a folder or a zip archive.
    ///
    /// # Errors
    ///
    /// If the input cannot be opened, or its format or layout cannot be told.
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Reader, Error> {
        let context = Context::new(self);
        let opened = open::path(path.as_ref(), &context)?;
        Ok(Reader::new(opened, context))
    }

    /// Opens a stream, such as standard input or some bytes. Messages call it `name`.
    ///
    /// # Errors
    ///
    /// If the stream cannot be read, or its format or layout cannot be told.
    pub fn open_stream(
        &self,
        name: &str,
        input: impl Read + Send + 'static,
    ) -> Result<Reader, Error> {
        let context = Context::new(self);
        let opened = open::stream(Origin::new(name), Box::new(input), None, &context)?;
        Ok(Reader::new(opened, context))
    }

    pub(crate) fn attribute(&self, side: Side) -> Option<&str> {
        self.attributes[side as usize].as_deref()
    }

    pub(crate) fn ignores(&self, side: Side) -> bool {
        self.ignored[side as usize]
    }

    /// The label, unless its side is ignored.
    #[inline]
    pub(crate) fn label(&self, side: Side, label: Label) -> Label {
        if self.ignores(side) {
            Label::UNLABELLED
        } else {
            label
        }
    }
}
