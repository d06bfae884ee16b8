//! Tells the format of a text by the evidence in its first lines.

mod announced;

use self::announced::xml_root;
use crate::error::quote_all;
use crate::file_name::FileName;
use crate::input::Text;
use crate::rows::Evidence;
use crate::{ErrorKind, Format, Result, foreign};

/// Whether a text lists other files.
pub fn is_collection(text: &mut Text) -> bool {
    xml_root(text.sample()) == Some("GraphCollection")
}

/// Whether a text of some format could as well be a file of other data.
pub fn is_doubtful(format: Format, text: &mut Text) -> bool {
    let sample = text.sample();
    match format {
        Format::Json => !["\"nodes\"", "\"links\"", "\"edges\""]
            .iter()
            .any(|key| sample.contains(key)),
        Format::Smiles => smiles(sample) < Evidence::Strong,
        Format::EdgeList => edge_list(sample) < Evidence::Strong,
        _ => sample.trim().is_empty(),
    }
}

pub fn format(text: &mut Text) -> Result<Format> {
    let extension = FileName::new(text.origin().name()).extension;
    let names_smiles = text.context().options.smiles_column.is_some();
    match judge(text.sample(), &extension, names_smiles) {
        Verdict::Read(format) => Ok(format),
        Verdict::Foreign(cause) => Err(text.origin().unsupported(cause)),
        Verdict::Unknown => {
            text.check()?;
            let cause = format!(
                "the content is in none of the formats {}; name its format with --format to see why",
                quote_all(Format::ALL.iter().map(|format| format.name()))
            );
            Err(text.origin().error(ErrorKind::Unsupported, 1, cause))
        }
    }
}

enum Verdict {
    Read(Format),
    Foreign(String),
    Unknown,
}

/// The extension only settles what the content leaves open, as `C N` does.
fn judge(sample: &str, extension: &str, names_smiles: bool) -> Verdict {
    if let Some(cause) = foreign::by_first_line(sample) {
        return Verdict::Foreign(cause);
    }
    if let Some(format) = announced::format(sample) {
        return Verdict::Read(format);
    }
    if let Some(cause) = foreign::by_marks(sample, xml_root(sample)) {
        return Verdict::Foreign(cause);
    }
    // Markup of another kind may well have words that are valid SMILES.
    if sample.trim_start().starts_with(['<', '{']) {
        return Verdict::Unknown;
    }
    let (smiles, promised) = (smiles(sample), Format::of_extension(extension));
    if smiles == Evidence::Strong {
        return Verdict::Read(Format::Smiles);
    }
    let edges = edge_list(sample);
    let is_open =
        smiles < Evidence::Fair && edges < Evidence::Strong && promised != Some(Format::EdgeList);
    let shape = || foreign::by_shape(sample).filter(|_| is_open);
    if let Some(cause) = foreign::by_extension(extension).or_else(shape) {
        return Verdict::Foreign(cause);
    }
    let is_promised = |format| promised == Some(format);
    let expects_smiles = is_promised(Format::Smiles) || names_smiles;
    Verdict::Read(match (smiles, edges) {
        _ if is_promised(Format::EdgeList) => Format::EdgeList,
        (Evidence::Weak | Evidence::Fair, _) if expects_smiles => Format::Smiles,
        (_, Evidence::Fair | Evidence::Strong) => Format::EdgeList,
        (Evidence::Weak | Evidence::Fair, _) => Format::Smiles,
        (_, Evidence::Weak) if !is_promised(Format::Smiles) => Format::EdgeList,
        _ => return Verdict::Unknown,
    })
}

#[cfg(feature = "edgelist")]
use crate::attributed::edge_list::evidence as edge_list;
#[cfg(feature = "smiles")]
use crate::smiles::evidence as smiles;

#[cfg(not(feature = "edgelist"))]
fn edge_list(_: &str) -> Evidence {
    Evidence::None
}

#[cfg(not(feature = "smiles"))]
fn smiles(_: &str) -> Evidence {
    Evidence::None
}
