//! One file of a dataset: a row of numbers for each vertex, edge or graph.

use crate::context::Topic;
use crate::error::{Origin, quote};
use crate::input::Text;
use crate::number::number;
use crate::{Label, Result};

pub struct Column<T> {
    pub origin: Origin,
    /// Each value with its line.
    pub rows: Vec<(T, usize)>,
}

impl<T> Column<T> {
    /// Reads the rows that `parse` understands. `expected` describes one.
    pub fn read(mut text: Text, expected: &str, parse: impl Fn(&str) -> Option<T>) -> Result<Self> {
        let (origin, context) = (text.origin().clone(), text.context().clone());
        let mut rows = Vec::new();
        while let Some(line) = text.next_line()? {
            let row = line.text.trim_matches(is_separator);
            if row.is_empty() || row.starts_with(['#', '%']) {
                continue;
            }
            match parse(row) {
                Some(value) => rows.push((value, line.number)),
                None if rows.is_empty() && is_title(row) => {
                    let text = format!("{} was taken for a title", quote(row));
                    context.warn(Topic::Title, || origin.warning(line.number, text));
                }
                None => {
                    let cut = if line.unterminated {
                        ": the file is cut short"
                    } else {
                        ""
                    };
                    let cause = format!("{} is not {expected}{cut}", quote(row));
                    return Err(origin.malformed(line.number, cause));
                }
            }
        }
        Ok(Self { origin, rows })
    }
}

impl Column<Label> {
    /// Reads one label for each of `count` things. Rows of several numbers make one label.
    pub fn labels(text: Text, count: usize, things: &str) -> Result<Vec<Label>> {
        let Self { origin, rows } = Self::read(text, "a label", |row| Some(label(row)))?;
        // Labels may be words, so only a surplus of words above numbers shows a title.
        let is_word = |(label, _): &&(Label, usize)| label.contains(char::is_alphabetic);
        let words = rows.iter().take_while(is_word).count();
        let titles = if words < rows.len() { words } else { 0 };
        if rows.len() != count && rows.len() != count + titles {
            let (line, fault) = match rows.get(count) {
                Some((_, line)) => (*line, "it is too long, or another file is cut short"),
                None => (rows.last().map_or(1, |(_, line)| *line), "it is cut short"),
            };
            let cause = format!(
                "the file has {} labels for {count} {things}: {fault}",
                rows.len()
            );
            return Err(origin.malformed(line, cause));
        }
        let titles = rows.len() - count;
        Ok(rows
            .into_iter()
            .skip(titles)
            .map(|(label, _)| label)
            .collect())
    }
}

/// A row such as `NaN, 2` is a broken edge.
fn is_title(row: &str) -> bool {
    let has_id = fields(row).any(|field| field.parse::<u32>().is_ok());
    row.contains(char::is_alphabetic) && !(has_id && fields(row).count() == 2)
}

fn is_separator(c: char) -> bool {
    matches!(c, ',' | ';' | '"') || c.is_whitespace()
}

fn fields(row: &str) -> impl Iterator<Item = &str> {
    row.split(is_separator).filter(|field| !field.is_empty())
}

fn label(row: &str) -> Label {
    let value = |field| number(field).unwrap_or_else(|| "nan".into());
    if row.contains(is_separator) {
        let values = fields(row).map(|field| String::from(value(field)));
        return values.collect::<Vec<_>>().join(",").into();
    }
    value(row)
}

/// Exactly `N` ids. Whole numbers written as floats, as NumPy saves them, count.
pub fn ids<const N: usize>(row: &str) -> Option<[u32; N]> {
    let mut fields = fields(row);
    let mut ids = [0; N];
    for id in &mut ids {
        let field = fields.next()?;
        *id = field.parse().ok().or_else(|| number(field)?.parse().ok())?;
    }
    fields.next().is_none().then_some(ids)
}
