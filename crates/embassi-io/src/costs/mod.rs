//! The cost file: TOML, with optional matrices in CSV.

mod entry;
mod matrix;
mod model;
mod named;
mod section;

use std::borrow::Borrow;
use std::io::Read;
use std::path::{Path, PathBuf};

use embassi_core::{Costs, Table};

pub use self::model::{CostModel, FileCosts, SectionCosts};
pub use self::named::NamedModel;
use self::section::Document;
use crate::context::Context;
use crate::error::{Origin, WHOLE_FILE, quote_all};
use crate::input::Text;
use crate::side::Side;
use crate::{Error, Label, ReadOptions, Result, Warning};

/// A cost file that [`ReadOptions::read_costs`] has read and checked.
///
/// ```
/// use embassi_core::EditCosts;
/// use embassi_io::{Label, ReadOptions};
///
/// let text = r#"
///     [vertex]
///     relabel = 2
///     pairs = [{ from = "Cl", to = "Br", cost = 0.5 }]
/// "#;
/// let costs = ReadOptions::new().read_costs_stream("example", text.as_bytes())?.into_costs();
/// let relabel = |from: &str, to: &str| {
///     EditCosts::<Label, Label>::relabel_vertex(&costs, &from.into(), &to.into())
/// };
/// assert_eq!((relabel("Br", "Cl"), relabel("C", "N")), (0.5, 2.0));
/// # Ok::<(), embassi_io::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct CostFile<S = Table<Label>> {
    origin: Origin,
    costs: Costs<S>,
    warnings: Vec<Warning>,
    matrices: Vec<PathBuf>,
}

impl ReadOptions {
    /// Reads a cost file. The path of a matrix is relative to it. Of the options, only the
    /// [`encoding`](Self::encoding) applies.
    ///
    /// # Errors
    ///
    /// If a file cannot be read, a key is unknown, two entries conflict, or a cost is negative, not
    /// a number, or so large that sums could overflow. Tables cannot hold `euclidean`, which needs
    /// [`read_cost_model`](Self::read_cost_model).
    pub fn read_costs(&self, path: impl AsRef<Path>) -> Result<CostFile, Error> {
        self.read_cost_model(path)?.into_tables()
    }

    /// Reads a cost file that may have `euclidean`.
    ///
    /// # Errors
    ///
    /// As for [`read_costs`](Self::read_costs).
    pub fn read_cost_model(&self, path: impl AsRef<Path>) -> Result<CostFile<SectionCosts>, Error> {
        let path = path.as_ref();
        let text = Text::open(path, &Context::new(self))?;
        CostFile::parse(text, path.parent().unwrap_or(Path::new("")))
    }

    /// Reads a cost file from a stream, which messages call `name`. The path of a matrix is
    /// relative to the working directory.
    ///
    /// # Errors
    ///
    /// As for [`read_costs`](Self::read_costs).
    pub fn read_costs_stream(
        &self,
        name: &str,
        input: impl Read + Send + 'static,
    ) -> Result<CostFile, Error> {
        self.read_cost_model_stream(name, input)?.into_tables()
    }

    /// Reads a cost file that may have `euclidean` from a stream.
    ///
    /// # Errors
    ///
    /// As for [`read_costs`](Self::read_costs).
    pub fn read_cost_model_stream(
        &self,
        name: &str,
        input: impl Read + Send + 'static,
    ) -> Result<CostFile<SectionCosts>, Error> {
        let text = Text::from_stream(Origin::new(name), Box::new(input), &Context::new(self))?;
        CostFile::parse(text, Path::new(""))
    }
}

impl CostFile<SectionCosts> {
    fn parse(mut text: Text, folder: &Path) -> Result<Self> {
        let source = text.read_to_end()?;
        let (origin, context) = (text.origin(), text.context());
        let document = Document {
            source: &source,
            origin,
            folder,
            context,
        };
        Ok(Self {
            costs: document.costs()?,
            origin: origin.clone(),
            warnings: context.warnings(),
            matrices: context.files(),
        })
    }

    fn into_tables(self) -> Result<CostFile> {
        let (vertex, edge) = (self.costs.vertex(), self.costs.edge());
        if vertex.is_euclidean() || edge.is_euclidean() {
            let cause = "a file with `euclidean` must be read by `read_cost_model`";
            return Err(self.origin.unsupported(cause));
        }
        Ok(CostFile {
            costs: Costs::new(vertex.table().clone(), edge.table().clone()),
            origin: self.origin,
            warnings: self.warnings,
            matrices: self.matrices,
        })
    }
}

impl<S: Borrow<Table<Label>>> CostFile<S> {
    /// The cost model.
    pub fn costs(&self) -> &Costs<S> {
        &self.costs
    }

    /// Takes the cost model.
    pub fn into_costs(self) -> Costs<S> {
        self.costs
    }

    /// The files of the matrices that it names.
    pub fn matrices(&self) -> &[PathBuf] {
        &self.matrices
    }

    /// What was odd about the text.
    pub fn warnings(&self) -> Vec<Warning> {
        self.warnings.clone()
    }

    /// A warning for each side on which the file names labels that no graph has. The two functions
    /// say whether some graph has a label.
    pub fn unused_labels(
        &self,
        mut has_vertex_label: impl FnMut(&Label) -> bool,
        mut has_edge_label: impl FnMut(&Label) -> bool,
    ) -> Vec<Warning> {
        let check = |side: Side, table: &Table<Label>, has: &mut dyn FnMut(&Label) -> bool| {
            let unused: Vec<&Label> = table.labels().iter().filter(|label| !has(label)).collect();
            let plural = if unused.len() == 1 { "" } else { "s" };
            let text = format!(
                "no graph has the {} label{plural} {}",
                side.name(),
                quote_all(&unused)
            );
            (!unused.is_empty()).then(|| self.origin.warning(WHOLE_FILE, text))
        };
        let vertex = check(
            Side::Vertex,
            self.costs.vertex().borrow(),
            &mut has_vertex_label,
        );
        let edge = check(Side::Edge, self.costs.edge().borrow(), &mut has_edge_label);
        vertex.into_iter().chain(edge).collect()
    }
}
