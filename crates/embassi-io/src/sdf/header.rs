//! The lines above the connection table.

use super::lines::{is_counts, is_end};

/// The name, the program and a comment precede the counts line.
pub const HEADER_LINES: usize = 3;

/// How many lines precede the counts line, and the name. Editors add and drop blank lines here.
pub fn header(text: &str) -> (usize, &str) {
    let is_in_place = text.lines().nth(HEADER_LINES).is_some_and(is_counts);
    let moved = || {
        text.lines()
            .take_while(|line| !is_end(line))
            .position(is_counts)
            .filter(|_| !is_in_place)
    };
    let length = moved().unwrap_or(HEADER_LINES);
    let is_stamp = |line: &str| {
        line.starts_with(' ') && line.get(20..22).is_some_and(|d| d == "2D" || d == "3D")
    };
    let lines = || text.lines().take(length);
    let in_place = length
        .checked_sub(HEADER_LINES)
        .and_then(|at| lines().nth(at));
    let name = match in_place {
        Some(name) if length == HEADER_LINES || !name.trim().is_empty() && !is_stamp(name) => {
            Some(name)
        }
        _ => lines()
            .take_while(|line| !is_stamp(line))
            .find(|line| !line.trim().is_empty()),
    };
    (length, name.unwrap_or_default())
}
