//! From paths and options to graphs, costs and databases.

mod collection;
mod columns;
mod loader;
pub mod model;
mod named;
mod part;
mod provenance;
mod source;
mod stream;

pub use self::collection::Collection;
pub use self::columns::{Columns, POSITION, Stored};
pub use self::loader::{Loader, built_without};
pub use self::model::{Database, Model};
pub use self::named::{Named, graph_name};
pub use self::provenance::Provenance;
pub use self::source::{Source, is_pipe, is_saved_index};
pub use self::stream::Stream;
