//! How to read.

use crate::side::Side;
use crate::{Encoding, Format, Label};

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
    pub(crate) undirected: bool,
    pub(crate) multigraph: bool,
    pub(crate) skip_invalid: bool,
    pub(crate) keep_hydrogens: bool,
    pub(crate) largest_fragment: bool,
    pub(crate) smiles_column: Option<String>,
    pub(crate) name_column: Option<String>,
    pub(crate) class_column: Option<String>,
    pub(crate) columns: Vec<String>,
    pub(crate) threads: usize,
    attributes: [Option<String>; 2],
    ignored: [bool; 2],
    numeric: [bool; 2],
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

    /// Reads arcs as edges, whatever the file says. Two opposite arcs become one edge, or two in a
    /// multigraph.
    pub fn undirected(mut self, undirected: bool) -> Self {
        self.undirected = undirected;
        self
    }

    /// Keeps parallel edges, as in a file that declares itself a multigraph.
    pub fn multigraph(mut self, multigraph: bool) -> Self {
        self.multigraph = multigraph;
        self
    }

    /// Requires vertex labels to be numbers or tuples of numbers, as Euclidean costs do.
    pub fn numeric_vertex_labels(mut self, numeric: bool) -> Self {
        self.numeric[Side::Vertex as usize] = numeric;
        self
    }

    /// Requires edge labels to be numbers or tuples of numbers, as Euclidean costs do.
    pub fn numeric_edge_labels(mut self, numeric: bool) -> Self {
        self.numeric[Side::Edge as usize] = numeric;
        self
    }

    /// The attribute that labels vertices, in formats that have attributes. `x,y` makes a label of
    /// several, unless one has that very name.
    pub fn vertex_label(mut self, attribute: impl Into<String>) -> Self {
        self.attributes[Side::Vertex as usize] = Some(attribute.into());
        self
    }

    /// The attribute that labels edges, or several, as for [`vertex_label`](Self::vertex_label).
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

    /// The columns, data items or graph attributes whose [values](crate::Record::value) each record
    /// keeps. `smiles` is the SMILES of a table as it is written, whatever its heading.
    pub fn columns(mut self, columns: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.columns = columns.into_iter().map(Into::into).collect();
        self
    }

    /// The threads that parse molecules. With 0, the default, there is one for each core. With 1
    /// the caller's thread does all the work.
    pub fn threads(mut self, threads: usize) -> Self {
        self.threads = threads;
        self
    }

    pub(crate) fn attribute(&self, side: Side) -> Option<&str> {
        self.attributes[side as usize].as_deref()
    }

    pub(crate) fn needs_numbers(&self, side: Side) -> bool {
        self.numeric[side as usize]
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
