//! The formats in which vertices and edges have named attributes, one of which is the label.

mod choice;
mod draft;
#[cfg(feature = "gml")]
pub mod gml;
#[cfg(feature = "graphml")]
pub mod graphml;
#[cfg(feature = "gxl")]
pub mod gxl;
#[cfg(feature = "gxl")]
pub mod gxl_files;
#[cfg(feature = "json")]
pub mod json;
#[cfg(any(feature = "graphml", feature = "gxl"))]
mod xml;

use crate::Label;

/// Names and values.
type Attributes = Vec<(Label, Label)>;

fn value_of<'a>(attributes: &'a Attributes, name: &str) -> Option<&'a Label> {
    attributes
        .iter()
        .find(|(key, _)| *key == name)
        .map(|(_, value)| value)
}

/// One spelling for each number, so that `5`, `5.0` and `5e0` are the same label.
fn number(text: &str) -> Label {
    let text = text.trim();
    if let Ok(whole) = text.parse::<i128>() {
        return whole.to_string().into();
    }
    match text.parse::<f64>() {
        // Adding zero turns -0 into 0.
        Ok(real) if real.is_finite() && text.contains(['.', 'e', 'E']) => {
            (real + 0.0).to_string().into()
        }
        _ => text.into(),
    }
}

fn boolean(text: &str) -> Option<bool> {
    match text.trim().to_ascii_lowercase().as_str() {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}
