//! One line of an edge list.

use std::borrow::Cow;

use crate::attributed::item::Attributes;
use crate::delimited::Delimiter;
use crate::number::decimal_or_text;

/// Whether a line is neither blank nor a comment.
pub fn has_content(line: &str) -> bool {
    let line = line.trim_start();
    let is_padding = |c: char| c.is_whitespace() || matches!(c, ',' | ';' | '|' | '"');
    !line.chars().all(is_padding)
        && !line.starts_with(['#', '%'])
        && !line.starts_with("//")
        && !line.starts_with("sep=")
}

pub struct Row<'a> {
    /// Without the blank ones at the end.
    pub cells: Vec<Cow<'a, str>>,
    /// What NetworkX writes after the two ends, without its braces.
    pub dictionary: Option<&'a str>,
}

impl<'a> Row<'a> {
    pub fn split(line: &'a str, delimiter: Delimiter) -> Self {
        let mut rest = delimiter.cells(line);
        let mut cells: Vec<_> = rest.by_ref().take(2).collect();
        let dictionary = rest
            .rest()
            .trim()
            .strip_prefix('{')
            .and_then(|text| text.strip_suffix('}'));
        if dictionary.is_none() {
            cells.extend(rest);
        }
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        Self { cells, dictionary }
    }
}

/// The entries of a Python dictionary whose keys are strings.
pub fn entries(dictionary: &str) -> Option<Attributes> {
    let (mut entries, mut rest) = (Attributes::new(), dictionary);
    while !rest.trim().is_empty() {
        let (key, after) = literal(rest, ':')?;
        let (value, after) = literal(after, ',')?;
        let name = unquoted(key)?.into();
        // NumPy 2 shows its numbers as `np.float64(0.5)`.
        let wrapped = value
            .strip_prefix("np.")
            .and_then(|call| call.strip_suffix(')')?.split_once('('));
        match wrapped.map_or(value, |(_, value)| value) {
            "" => return None,
            "None" | "nan" => {}
            "True" => entries.push((name, "true".into())),
            "False" => entries.push((name, "false".into())),
            value => entries.push((
                name,
                unquoted(value).map_or_else(|| decimal_or_text(value), Into::into),
            )),
        }
        rest = after;
    }
    Some(entries)
}

/// The text before and after the first `end` that is outside quotes and brackets.
fn literal(text: &str, end: char) -> Option<(&str, &str)> {
    let (mut depth, mut quote, mut is_escaped) = (0_usize, None, false);
    for (at, next) in text.char_indices() {
        match (quote, next) {
            _ if is_escaped => is_escaped = false,
            (Some(_), '\\') => is_escaped = true,
            (Some(open), _) => quote = quote.filter(|_| next != open),
            (None, '\'' | '"') => quote = Some(next),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth = depth.checked_sub(1)?,
            (None, _) if next == end && depth == 0 => {
                return Some((text[..at].trim(), &text[at + 1..]));
            }
            (None, _) => {}
        }
    }
    (depth == 0 && quote.is_none()).then_some((text.trim(), ""))
}

fn unquoted(text: &str) -> Option<&str> {
    ['\'', '"']
        .into_iter()
        .find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote))
}
