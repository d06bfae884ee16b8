//! The lines of a molfile.

use crate::error::quote;

/// The lines of a record. A fault is reported on the last one taken.
pub struct Lines<'a> {
    pub rest: std::str::Lines<'a>,
    pub taken: usize,
}

impl<'a> Lines<'a> {
    /// The next line of the connection table that is not blank.
    pub fn next(&mut self) -> Result<&'a str, String> {
        let line = self
            .rest
            .by_ref()
            .inspect(|_| self.taken += 1)
            .find(|line| !line.trim().is_empty());
        line.ok_or_else(|| "the record is cut short before `M  END`".into())
    }

    pub fn skip(&mut self) -> Option<&'a str> {
        self.rest.next().inspect(|_| self.taken += 1)
    }
}

pub fn is_end(line: &str) -> bool {
    line.trim_start()
        .strip_prefix('M')
        .is_some_and(|rest| rest.trim() == "END" && rest.len() > 3)
}

/// Whether a line has numbers and then a version, where a comment would have words.
pub fn is_counts(line: &str) -> bool {
    let line = line.trim();
    let numbers = line.strip_suffix("V2000").or(line.strip_suffix("V3000"));
    numbers.is_some_and(|numbers| {
        numbers.trim().len() >= 3
            && numbers
                .chars()
                .all(|c| c.is_ascii_digit() || c.is_whitespace())
    })
}

pub fn expected(what: &str, line: &str) -> String {
    format!("{} is not {what}", quote(line.trim()))
}
