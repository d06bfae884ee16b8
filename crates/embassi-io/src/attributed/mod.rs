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

fn boolean(text: &str) -> Option<bool> {
    match text.trim().to_ascii_lowercase().as_str() {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}
