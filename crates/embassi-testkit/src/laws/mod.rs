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
mod solved;
mod verifier;

pub use bounds::{check_lower_bound, check_upper_bound};
pub use edit_path::check_edit_path;
pub use verifier::check_verifier;
