//! The rows of a table, which a quoted cell may spread over several lines.

use std::collections::VecDeque;

use crate::Result;
use crate::context::{Context, Topic};
use crate::delimited::Delimiter;
use crate::error::Origin;
use crate::input::{Line, Text};

/// A quoted cell that runs on for longer has lost its closing quote.
const MOST_LINES_IN_A_ROW: usize = 1000;

/// How surely a table is of some kind.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Evidence {
    None,
    Weak,
    Fair,
    Strong,
}

pub trait Lines {
    fn next_line(&mut self) -> Result<Option<Line<'_>>>;
}

impl Lines for Text {
    #[inline]
    fn next_line(&mut self) -> Result<Option<Line<'_>>> {
        self.next_line()
    }
}

/// The lines of the start of a text.
pub struct SampleLines<'a>(std::iter::Zip<std::str::Lines<'a>, std::ops::RangeFrom<usize>>);

impl<'a> SampleLines<'a> {
    pub fn new(sample: &'a str) -> Self {
        Self(sample.lines().zip(1..))
    }
}

impl Lines for SampleLines<'_> {
    fn next_line(&mut self) -> Result<Option<Line<'_>>> {
        Ok(self.0.next().map(|(text, number)| Line {
            text,
            number,
            unterminated: false,
        }))
    }
}

/// The lines that a row takes.
pub struct Span {
    pub first: usize,
    pub last: usize,
    quote: Quote,
}

enum Quote {
    Sound,
    /// It is closed, but only by a stray quote in a later row.
    Stray,
    Unclosed,
}

impl Span {
    /// Refuses a row whose quote is never closed, and warns of one that was not taken at its word.
    #[inline]
    pub fn check(&self, origin: &Origin, context: &Context) -> Result<()> {
        match self.quote {
            Quote::Sound => {}
            Quote::Stray => context.warn(Topic::StrayQuote, || {
                let text = "a quote is closed only by one in a later row, so both were taken for stray quotes";
                origin.warning(self.first, text)
            }),
            Quote::Unclosed => return Err(origin.invalid(self.first, "a quote is never closed")),
        }
        Ok(())
    }
}

pub struct Rows<L> {
    lines: L,
    delimiter: Delimiter,
    /// Lines that were looked at in search of a closing quote, with their numbers.
    ahead: VecDeque<(String, usize)>,
    /// Whether the later lines that a quote would take in are rows like the first.
    stand_alone: fn(Delimiter, &str, &[&str]) -> bool,
}

impl<L: Lines> Rows<L> {
    pub fn new(
        lines: L,
        delimiter: Delimiter,
        stand_alone: fn(Delimiter, &str, &[&str]) -> bool,
    ) -> Self {
        Self {
            lines,
            delimiter,
            ahead: VecDeque::new(),
            stand_alone,
        }
    }

    /// Appends the next row whose first line and its number pass a test.
    #[inline]
    pub fn next(
        &mut self,
        out: &mut String,
        is_wanted: impl Fn(&str, usize) -> bool,
    ) -> Result<Option<Span>> {
        let start = out.len();
        let first = loop {
            let held = self.ahead.pop_front();
            let (text, number) = match &held {
                Some((text, number)) => (text.as_str(), *number),
                None => match self.lines.next_line()? {
                    Some(line) => (line.text, line.number),
                    None => return Ok(None),
                },
            };
            if is_wanted(text, number) {
                out.push_str(text);
                break number;
            }
        };
        let span = |last, quote| Ok(Some(Span { first, last, quote }));
        if !self.delimiter.leaves_quote_open(&out[start..]) {
            return span(first, Quote::Sound);
        }
        let Some(count) = self.lines_to_close()? else {
            return span(first, Quote::Unclosed);
        };
        let later: Vec<&str> = self
            .ahead
            .iter()
            .take(count)
            .map(|(text, _)| text.as_str())
            .collect();
        if (self.stand_alone)(self.delimiter, &out[start..], &later) {
            return span(first, Quote::Stray);
        }
        for (text, _) in self.ahead.drain(..count) {
            out.extend([" ", &text]);
        }
        span(first + count, Quote::Sound)
    }

    /// How many more lines the row takes, if its quotes are ever closed.
    #[cold]
    fn lines_to_close(&mut self) -> Result<Option<usize>> {
        for at in 0..MOST_LINES_IN_A_ROW {
            if at == self.ahead.len() {
                let Some(line) = self.lines.next_line()? else {
                    break;
                };
                self.ahead.push_back((line.text.into(), line.number));
            }
            match self.delimiter.keeps_quote_open(&self.ahead[at].0) {
                Some(true) => {}
                Some(false) => return Ok(Some(at + 1)),
                None => break,
            }
        }
        Ok(None)
    }
}
