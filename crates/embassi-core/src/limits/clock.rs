//! The clock, where there is one.

use std::time::Instant;

/// The time, unless asking for it would panic.
#[inline]
pub fn now() -> Option<Instant> {
    let has_clock = !cfg!(all(target_family = "wasm", target_os = "unknown"));
    has_clock.then(Instant::now)
}
