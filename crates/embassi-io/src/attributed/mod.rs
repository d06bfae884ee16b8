//! The formats in which vertices and edges have named attributes, which give them their labels.

mod choice;
#[cfg(feature = "dot")]
pub mod dot;
mod draft;
#[cfg(feature = "edgelist")]
pub mod edge_list;
#[cfg(feature = "gexf")]
pub mod gexf;
#[cfg(feature = "gml")]
pub mod gml;
#[cfg(feature = "graphml")]
pub mod graphml;
#[cfg(feature = "gxl")]
pub mod gxl;
mod item;
#[cfg(feature = "json")]
pub mod json;
#[cfg(any(feature = "gexf", feature = "graphml", feature = "gxl"))]
pub mod xml;
