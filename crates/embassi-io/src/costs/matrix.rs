//! A square table of relabelling costs, as a spreadsheet saves it.

use std::borrow::Cow;

use hashbrown::HashSet;

use super::entry::{Pair, parse_cost, relabelling};
use crate::delimited::Delimiter;
use crate::error::{Origin, WHOLE_FILE, quote};
use crate::input::Text;
use crate::{Label, Result};

/// A row that is not blank, without the blank cells at its end.
struct Row<'a> {
    cells: Vec<Cow<'a, str>>,
    line: usize,
}

/// Reads the entries. A row's label is relabelled to a column's; a blank cell is no entry.
pub fn read(mut text: Text) -> Result<Vec<Pair>> {
    let source = text.read_to_end()?;
    let origin = text.origin();
    let delimiter = find_delimiter(&source);
    let rows = split_rows(&source, delimiter);
    let [header, body @ ..] = &rows[find_header(&rows)..] else {
        return Err(origin.malformed(WHOLE_FILE, "the matrix is empty"));
    };
    let columns = column_labels(origin, header, body)?;
    check_decimal_marks(origin, body, delimiter)?;
    check_square(origin, header, &columns, body)?;

    let mut pairs = Vec::new();
    for Row { cells, line } in body {
        let fail = |cause| origin.malformed(*line, cause);
        let from = Label::from(&*cells[0]);
        if cells.len() - 1 > columns.len() {
            return Err(fail(format!(
                "row {} has {} costs for {} columns; decimal commas need semicolons between cells",
                quote(&from),
                cells.len() - 1,
                columns.len()
            )));
        }
        for (cell, to) in cells[1..]
            .iter()
            .zip(&columns)
            .filter(|(cell, _)| !cell.is_empty())
        {
            let cost =
                parse_cost(&cell.replace(',', "."), || relabelling(&from, to)).map_err(fail)?;
            pairs.push(Pair {
                from: from.clone(),
                to: to.clone(),
                cost,
            });
        }
    }
    check_row_lengths(origin, &source, body, delimiter)?;
    Ok(pairs)
}

/// The last line is a row of costs, where the first may be a title.
fn find_delimiter(source: &str) -> Delimiter {
    let mut lines = source.lines().map(str::trim).rev();
    let last = lines
        .find(|line| !line.is_empty() && !line.starts_with('#'))
        .unwrap_or_default();
    let splits = |delimiter: &Delimiter| delimiter.cells(last).nth(1).is_some();
    let fallback = || {
        // In a triangle the last row may have no costs, and trailing tabs were trimmed above.
        let tabbed = source.lines().any(|line| line.trim().contains('\t'));
        if tabbed {
            Delimiter::Char('\t')
        } else {
            Delimiter::Space
        }
    };
    Delimiter::COMMON
        .into_iter()
        .find(splits)
        .unwrap_or_else(fallback)
}

fn split_rows(source: &str, delimiter: Delimiter) -> Vec<Row<'_>> {
    let mut rows = Vec::new();
    for (text, line) in source.lines().zip(1..) {
        let mut cells: Vec<_> = delimiter.cells(text).collect();
        while cells.pop_if(|cell| cell.is_empty()).is_some() {}
        if !cells.is_empty() && !text.starts_with("# ") {
            rows.push(Row { cells, line });
        }
    }
    // A table need not start in a sheet's first column.
    let indent = |row: &Row<'_>| row.cells.iter().take_while(|cell| cell.is_empty()).count();
    let margin = rows.last().map_or(0, indent);
    for row in &mut rows {
        row.cells.drain(..margin.min(indent(row)));
    }
    rows
}

/// The header is the first row that names the row below it. Whatever is above is a title.
fn find_header(rows: &[Row<'_>]) -> usize {
    let names_next = |pair: &[Row<'_>]| {
        pair[0].cells.len() + 1 >= pair[1].cells.len()
            && pair[0].cells.contains(&pair[1].cells[0])
            && !pair[1].cells[0].is_empty()
    };
    let widest = || rows.iter().position(|row| row.cells.len() > 1);
    rows.windows(2)
        .position(names_next)
        .or_else(widest)
        .unwrap_or(0)
}

fn column_labels(origin: &Origin, header: &Row<'_>, body: &[Row<'_>]) -> Result<Vec<Label>> {
    // R and aligned text leave out the corner cell.
    let lacks_corner =
        header.cells.len() == body.len() && body.iter().any(|row| row.cells[0] == header.cells[0]);
    let cells = header.cells[usize::from(!lacks_corner)..].iter();
    let cells: Vec<Label> = cells.map(|cell| Label::from(&**cell)).collect();
    let mut seen = HashSet::new();
    if let Some(cell) = cells
        .iter()
        .find(|&cell| cell.is_empty() || !seen.insert(cell.clone()))
    {
        let cause = format!("the column label {} is blank or repeated", quote(cell));
        return Err(origin.malformed(header.line, cause));
    }
    if cells.is_empty() {
        return Err(origin.malformed(header.line, "the matrix has no columns"));
    }
    Ok(cells)
}

fn check_square(
    origin: &Origin,
    header: &Row<'_>,
    columns: &[Label],
    body: &[Row<'_>],
) -> Result<()> {
    let fail = |line, what: &str, label: &str, fault: &str| {
        Err(origin.malformed(
            line,
            format!(
                "the matrix must be square, but {what} {} {fault}",
                quote(label)
            ),
        ))
    };
    let mut missing: HashSet<&Label> = columns.iter().collect();
    for row in body {
        let label = Label::from(&*row.cells[0]);
        if !missing.remove(&label) {
            let fault = if columns.contains(&label) {
                "is listed twice"
            } else {
                "has no column"
            };
            return fail(row.line, "row", &label, fault);
        }
    }
    match columns.iter().find(|label| missing.contains(label)) {
        Some(label) => fail(header.line, "column", label, "has no row"),
        None => Ok(()),
    }
}

/// Refuses numbers in which a comma or a point could as well be grouping thousands.
fn check_decimal_marks(origin: &Origin, body: &[Row<'_>], delimiter: Delimiter) -> Result<()> {
    let with_mark = |mark: char| {
        let cells = body
            .iter()
            .flat_map(|row| row.cells[1..].iter().map(|cell| (cell, row.line)));
        cells.filter(move |(cell, _)| cell.contains(mark))
    };
    if let (Some((point, _)), Some((comma, line))) = (with_mark('.').next(), with_mark(',').next())
    {
        let cause = format!(
            "the costs {} and {} mix points and commas; use one decimal mark and no thousands mark",
            quote(point),
            quote(comma)
        );
        return Err(origin.malformed(line, cause));
    }
    let unusual = if delimiter == Delimiter::Char(';') {
        '.'
    } else {
        ','
    };
    let could_group = |cell: &str| {
        cell.split_once(unusual).is_some_and(|(whole, rest)| {
            (1..=3).contains(&whole.len()) && !whole.starts_with('0') && rest.len() == 3
        })
    };
    match with_mark(unusual).next() {
        Some((cell, line)) if with_mark(unusual).all(|(cell, _)| could_group(cell)) => {
            let cause = format!(
                "in {} the `{unusual}` could mark decimals or thousands; write {} or {}",
                quote(cell),
                quote(&format!("{cell}0")),
                quote(&cell.replace(unusual, ""))
            );
            Err(origin.malformed(line, cause))
        }
        _ => Ok(()),
    }
}

/// Rows are all as long, or form a lower triangle. Any other short row has lost a cell, and its
/// later costs would land in the wrong columns.
fn check_row_lengths(
    origin: &Origin,
    source: &str,
    body: &[Row<'_>],
    delimiter: Delimiter,
) -> Result<()> {
    let lines: Vec<&str> = source.lines().collect();
    let is_short = |row: &&Row<'_>| delimiter.cells(lines[row.line - 1]).count() <= body.len();
    let is_triangle = |diagonal: usize| {
        body.iter()
            .enumerate()
            .all(|(at, row)| row.cells.len() == 1 + at + diagonal)
    };
    match body.iter().find(is_short) {
        Some(row) if !is_triangle(0) && !is_triangle(1) => {
            let cause = format!(
                "row {} has fewer than {} cells of costs",
                quote(&row.cells[0]),
                body.len()
            );
            Err(origin.malformed(row.line, cause))
        }
        _ => Ok(()),
    }
}
