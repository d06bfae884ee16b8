//! From paths and options to graphs, costs and databases.

mod loader;
mod named;
mod provenance;
mod source;
mod stream;

use embassi_io::{FileCosts, Label};

pub use self::loader::{Loader, built_without, database, unit_costs};
pub use self::named::{Named, graph_name, stored_name};
pub use self::provenance::Provenance;
pub use self::source::{Source, is_pipe, is_saved_index};
pub use self::stream::{Fault, Stream};

pub type Database = embassi::Database<Label, Label, FileCosts>;
