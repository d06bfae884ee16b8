//! The cost file: TOML, with optional matrices in CSV.

mod matrix;
mod section;

use std::io::Read;
use std::path::{Path, PathBuf};

use embassi_core::{Costs, Table};
use hashbrown::HashSet;

use self::section::Document;
use crate::context::{Context, Side};
use crate::error::{Origin, WHOLE_FILE, quote, quote_all};
use crate::input::Text;
use crate::{Error, Label, ReadOptions, Result, Warning};

/// The cost model that a cost file describes.
pub type FileCosts = Costs<Table<Label>, Table<Label>>;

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
pub struct CostFile {
    origin: Origin,
    costs: FileCosts,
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
    /// a number, or so large that sums could overflow.
    pub fn read_costs(&self, path: impl AsRef<Path>) -> Result<CostFile, Error> {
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
        let text = Text::from_stream(Origin::new(name), Box::new(input), &Context::new(self))?;
        CostFile::parse(text, Path::new(""))
    }
}

impl CostFile {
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

    /// The cost model.
    pub fn costs(&self) -> &FileCosts {
        &self.costs
    }

    /// Takes the cost model.
    pub fn into_costs(self) -> FileCosts {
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
        let vertex = check(Side::Vertex, self.costs.vertex(), &mut has_vertex_label);
        let edge = check(Side::Edge, self.costs.edge(), &mut has_edge_label);
        vertex.into_iter().chain(edge).collect()
    }
}

/// The cost of relabelling, as a list or a matrix gives it.
struct Pair {
    from: Label,
    to: Label,
    cost: f64,
}

/// Enters each pair both ways, unless the reverse is among the pairs too.
fn enter_pairs(table: Table<Label>, pairs: &[Pair]) -> Table<Label> {
    let listed: HashSet<_> = pairs.iter().map(|pair| (&pair.from, &pair.to)).collect();
    pairs.iter().fold(table, |table, Pair { from, to, cost }| {
        if listed.contains(&(to, from)) {
            table.with_relabel(from.clone(), to.clone(), *cost)
        } else {
            table.with_pair(from.clone(), to.clone(), *cost)
        }
    })
}

/// Whole numbers are exact in an `f64` up to about nine times this.
const LARGEST_COST: f64 = 1e15;

/// Parses a cost, or says what is wrong with it. `what` describes the operation.
fn parse_cost(text: &str, what: impl FnOnce() -> String) -> Result<f64, String> {
    let fault = match text.parse::<f64>() {
        // The absolute value turns -0 into 0.
        Ok(cost) if (0.0..=LARGEST_COST).contains(&cost) => return Ok(cost.abs()),
        Ok(cost) if cost < 0.0 => "negative",
        Ok(cost) if cost.is_infinite() => "infinite",
        Ok(cost) if cost > 0.0 => "so large that sums of costs could overflow",
        _ => "not a number",
    };
    Err(format!(
        "the cost of {} is {}, which is {fault}",
        what(),
        quote(text)
    ))
}

fn relabelling(from: &str, to: &str) -> String {
    format!("relabelling {} to {}", quote(from), quote(to))
}
