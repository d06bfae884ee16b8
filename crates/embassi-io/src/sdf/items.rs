//! The data items that follow a molfile in an SDF.

use super::header::HEADER_LINES;
use super::lines::{is_counts, is_end};

pub struct Item<'a> {
    /// It is empty if the item has only a number.
    pub title: &'a str,
    /// Without the blank ones around them.
    lines: &'a [&'a str],
}

impl<'a> Item<'a> {
    pub fn first_line(&self) -> Option<&'a str> {
        self.lines.first().copied()
    }

    pub fn text(&self) -> String {
        self.lines
            .iter()
            .map(|line| line.trim_end())
            .collect::<Vec<_>>()
            .join("\n")
    }
}

/// The items in the lines after `M  END`, or else the position of a line that ends a second
/// molecule. A molfile that is the value of an item is none.
///
/// `spacing` is 2 if a blank line follows every line of the record, and 1 otherwise.
pub fn split<'a>(lines: &'a [&'a str], spacing: usize) -> Result<Vec<Item<'a>>, usize> {
    let is_blank = |line: &&str| line.trim().is_empty();
    let mut starts = Vec::new();
    let mut is_in_molfile = false;
    for (at, line) in lines.iter().enumerate() {
        // A value such as `>100` begins as an item does, but follows no blank line.
        let is_after_gap = at >= spacing && lines[at - spacing..at].iter().all(is_blank);
        if title(line).is_some() || line.starts_with('>') && is_after_gap {
            starts.push(at);
            is_in_molfile = false;
        } else if is_counts(line) {
            is_in_molfile = starts
                .last()
                .is_some_and(|start| at - start <= spacing * (HEADER_LINES + 1));
        } else if is_end(line) && !std::mem::take(&mut is_in_molfile) {
            return Err(at);
        }
    }
    let ends = starts.iter().copied().skip(1).chain([lines.len()]);
    let item = |(&start, end): (&usize, usize)| {
        let value = &lines[start + 1..end];
        let first = value.iter().take_while(|line| is_blank(line)).count();
        let last = value.iter().rposition(|line| !is_blank(line));
        Item {
            title: title(lines[start]).unwrap_or_default(),
            lines: last.map_or(&[], |last| &value[first..=last]),
        }
    };
    Ok(starts.iter().zip(ends).map(item).collect())
}

pub fn find<'i, 'a>(items: &'i [Item<'a>], title: &str) -> Option<&'i Item<'a>> {
    items
        .iter()
        .find(|item| item.title.eq_ignore_ascii_case(title))
}

fn title(line: &str) -> Option<&str> {
    let (_, rest) = line.trim_start().strip_prefix('>')?.split_once('<')?;
    Some(rest.split_once('>')?.0)
}
