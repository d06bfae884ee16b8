//! The laws of each trait.

/// Returns the message as a violation unless the condition holds.
macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        let holds: bool = $condition;
        if !holds {
            return Err(format!($($message)+));
        }
    };
}

mod bounds;
mod edit_path;
#[cfg(feature = "embedding")]
mod embedding;
#[cfg(feature = "index")]
mod index;
#[cfg(feature = "index")]
mod metric;
mod solved;
mod verifier;

pub use bounds::{check_lower_bound, check_upper_bound};
pub use edit_path::check_edit_path;
#[cfg(feature = "embedding")]
pub use embedding::check_embedding;
#[cfg(feature = "index")]
pub use index::{check_index, check_index_on};
#[cfg(feature = "index")]
pub use metric::check_metric;
pub use verifier::check_verifier;
