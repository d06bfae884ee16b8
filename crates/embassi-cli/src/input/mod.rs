//! From paths and options to graphs, costs and databases.

mod collection;
mod columns;
mod loader;
mod part;
mod source;
mod stream;

pub use embassi_frontend::model::{self, Database, Model};
pub use embassi_frontend::{Named, Provenance, graph_name};

pub use self::collection::Collection;
pub use self::columns::{Columns, POSITION, Stored};
pub use self::loader::{Loader, built_without};
pub use self::source::{Source, is_pipe, is_saved_index};
pub use self::stream::Stream;
