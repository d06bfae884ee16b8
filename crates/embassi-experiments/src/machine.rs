//! What the times were measured on.

use std::fs;

pub fn describe() -> String {
    let facts = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = facts
        .lines()
        .find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    let build = if cfg!(debug_assertions) {
        ", in a debug build"
    } else {
        ""
    };
    // A busy machine inflates every time, so the page must show it.
    let loads = fs::read_to_string("/proc/loadavg").unwrap_or_default();
    let load = loads
        .split_whitespace()
        .next()
        .map(|load| format!(", at a load average of {load}"))
        .unwrap_or_default();
    format!(
        "one thread of {}{build}{load}",
        model.map_or(std::env::consts::ARCH, |(_, name)| name.trim())
    )
}
