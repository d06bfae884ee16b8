//! What is derived once from the source, and once from the target. A search only reads it.

mod cache;
mod columns;
mod instance;
mod source;

pub(crate) use columns::Columns;
pub(crate) use instance::{Instance, LinkProfits};
pub(crate) use source::Source;
