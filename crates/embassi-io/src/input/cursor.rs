//! A place in a text that is read token by token.

use super::text::Text;
use crate::Result;

pub struct Cursor {
    text: Text,
    /// The current line, its number, and how much of it has been read.
    current: String,
    line: usize,
    at: usize,
}

impl Cursor {
    pub fn new(text: Text) -> Self {
        Self {
            text,
            current: String::new(),
            line: 0,
            at: 0,
        }
    }

    pub fn text(&self) -> &Text {
        &self.text
    }

    /// The number of the current line, or 0 before the first.
    pub fn line(&self) -> usize {
        self.line
    }

    /// What is left of the current line.
    #[inline]
    pub fn rest(&self) -> &str {
        &self.current[self.at..]
    }

    #[inline]
    pub fn advance(&mut self, bytes: usize) {
        self.at += bytes;
    }

    /// Passes over the space at this place in the line, and returns what is left.
    #[inline]
    pub fn trimmed(&mut self) -> &str {
        self.at = self.current.len() - self.rest().trim_start().len();
        self.rest()
    }

    /// Moves to the start of the next line, if there is one.
    pub fn next_line(&mut self) -> Result<bool> {
        self.at = 0;
        self.current.clear();
        let Some(line) = self.text.next_line()? else {
            return Ok(false);
        };
        self.current += line.text;
        self.line = line.number;
        Ok(true)
    }
}
