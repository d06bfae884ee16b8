//! Works out an edge list's delimiter, header and columns, and how surely it is one.

use hashbrown::HashSet;

use super::cells::{Row, has_content};
use crate::Label;
use crate::delimited::Delimiter;
use crate::rows::Evidence;

const ROWS: usize = 200;
/// How far down a header is looked for.
const TITLE_ROWS: usize = 20;
/// The headings of the two ends, in lower case and without `_id`, spaces and the like.
const ENDS: [[&str; 2]; 15] = [
    ["source", "target"],
    ["source", "destination"],
    ["src", "dst"],
    ["src", "dest"],
    ["src", "tgt"],
    ["src", "trg"],
    ["from", "to"],
    ["head", "tail"],
    ["subject", "object"],
    ["start", "end"],
    ["parent", "child"],
    ["caller", "callee"],
    ["sender", "receiver"],
    ["origin", "destination"],
    ["u", "v"],
];

pub struct Layout {
    pub delimiter: Delimiter,
    /// The name of each column. In a bare list they are ours.
    pub headings: Vec<Label>,
    pub has_header: bool,
    /// The columns of the two ends.
    pub ends: [usize; 2],
    /// The line at which the edges begin.
    pub first_line: usize,
    /// A line above them that is not known to be a header.
    pub title: Option<usize>,
    pub evidence: Evidence,
    /// How many vertices of the first rows are named more than once.
    recurring: usize,
}

impl Layout {
    /// The split under which the text looks most like an edge list.
    pub fn best(sample: &str) -> Self {
        let mut best = Self::new(sample, Delimiter::Space);
        // Tabs are spaces too, so a delimiter wins a tie, and the rarer one inside a cell does.
        for delimiter in Delimiter::COMMON.into_iter().rev() {
            let other = Self::new(sample, delimiter);
            if other.headings.len() >= 2 && other.merit() >= best.merit() {
                best = other;
            }
        }
        best
    }

    fn merit(&self) -> (bool, Evidence, usize) {
        (self.has_header, self.evidence, self.recurring)
    }

    fn new(sample: &str, delimiter: Delimiter) -> Self {
        let lines = sample
            .lines()
            .zip(1..)
            .filter(|(line, _)| has_content(line));
        let (rows, lines): (Vec<_>, Vec<usize>) = lines
            .take(ROWS)
            .map(|(line, number)| (Row::split(line, delimiter), number))
            .unzip();
        let mut widths: Vec<usize> = rows.iter().map(|row| row.cells.len()).collect();
        widths.sort_unstable();
        let width = widths.get(widths.len() / 2).copied().unwrap_or(0);
        let mut layout = Self {
            delimiter,
            headings: Vec::new(),
            has_header: false,
            ends: [0, 1],
            first_line: 1,
            title: None,
            evidence: Evidence::None,
            recurring: 0,
        };
        let mut first = 0;
        let headed = |at: usize| Some((at, find_ends(&rows, at)?));
        if let Some((at, ends)) = (0..rows.len().min(TITLE_ROWS)).find_map(headed) {
            layout.headings = rows[at]
                .cells
                .iter()
                .map(|cell| cell.as_ref().into())
                .collect();
            (layout.has_header, layout.ends, layout.evidence) = (true, ends, Evidence::Strong);
            layout.title = (at > 0).then(|| lines[0]);
            first = at + 1;
        } else if width >= 2 {
            if rows.len() > 2 && is_title(&rows[0], &rows[1..], width) {
                (layout.title, first) = (Some(lines[0]), 1);
            }
            layout.headings = own_headings(&rows[first..], width);
            layout.evidence = bare_evidence(&rows[first..], width);
        }
        layout.first_line = first.checked_sub(1).map_or(1, |above| lines[above] + 1);
        let mut seen = HashSet::new();
        let names = rows[first..]
            .iter()
            .flat_map(|row| layout.ends.map(|end| row.cells.get(end)));
        layout.recurring = names.flatten().filter(|&name| !seen.insert(name)).count();
        layout
    }
}

fn is_whole(cell: &str) -> bool {
    cell.parse::<u64>().is_ok()
}

/// The columns of the ends, if row `at` is a header. A heading is the name of no vertex.
fn find_ends(rows: &[Row<'_>], at: usize) -> Option<[usize; 2]> {
    let (row, later) = (&rows[at], &rows[at + 1..]);
    let plain = |cell: &str| {
        let plain = cell.to_lowercase().replace([' ', '_', '-', '.', ':'], "");
        let stem = ["nodeid", "id", "node", "vertex", "name"]
            .iter()
            .find_map(|ending| plain.strip_suffix(ending));
        stem.filter(|stem| !stem.is_empty())
            .unwrap_or(&plain)
            .to_owned()
    };
    let headings: Vec<String> = row.cells.iter().map(|cell| plain(cell)).collect();
    let column = |name: &str| headings.iter().position(|heading| heading == name);
    let known = ENDS
        .iter()
        .find_map(|[from, to]| Some([column(from)?, column(to)?]));
    // Such as `node1` and `node2`, unless the vertices are called so.
    let numbered = |from: usize| {
        let (stem, other) = [('1', '2'), ('a', 'b')]
            .into_iter()
            .find_map(|(one, other)| Some((headings[from].strip_suffix(one)?, other)))?;
        let is_alike = |row: &Row<'_>| {
            row.cells
                .iter()
                .take(from + 2)
                .any(|cell| plain(cell).starts_with(stem))
        };
        let to = column(&format!("{stem}{other}"))?;
        let is_word = stem.len() >= 2 && stem.chars().all(char::is_alphabetic);
        let is_pair = is_word && column(&format!("{stem}3")).is_none();
        (is_pair && !later.is_empty() && !later.iter().any(is_alike)).then_some([from, to])
    };
    let ends = known.or_else(|| (0..headings.len().min(4)).find_map(numbered))?;
    let is_vertex = |name: &str| {
        // An earlier row of another width is a title.
        let is_as_wide = |other: &&Row<'_>| other.cells.len() == row.cells.len();
        let earlier = rows[..at].iter().filter(is_as_wide);
        earlier.chain(later).any(|other| {
            other.cells != row.cells
                && ends
                    .iter()
                    .any(|&end| other.cells.get(end).is_some_and(|cell| cell == name))
        })
    };
    let is_short = headings[ends[0]].len() == 1
        && !later.iter().all(|row| {
            row.cells
                .get(ends[0])
                .is_some_and(|cell| cell.len() > 1 || is_whole(cell))
        });
    (!is_short && !ends.iter().any(|&end| is_vertex(&row.cells[end]))).then_some(ends)
}

/// Whether a first row has words where all others have numbers, or is a text of another width.
fn is_title(row: &Row<'_>, later: &[Row<'_>], width: usize) -> bool {
    let has_words = |cell: &str| cell.contains(char::is_alphabetic) && cell.parse::<f64>().is_err();
    let is_number = |row: &Row<'_>, column: usize| {
        row.cells
            .get(column)
            .is_some_and(|cell| cell.parse::<f64>().is_ok())
    };
    let heads = |column: usize| {
        has_words(&row.cells[column]) && later.iter().all(|row| is_number(row, column))
    };
    if row.cells.len() == width {
        return heads(0) && heads(1) || (2..width).any(heads);
    }
    let is_vertex = |name: &str| {
        later
            .iter()
            .any(|row| row.cells.iter().take(2).any(|cell| cell == name))
    };
    row.cells
        .first()
        .is_some_and(|cell| has_words(cell) && !is_vertex(cell))
}

fn own_headings(rows: &[Row<'_>], width: usize) -> Vec<Label> {
    let is_number = |cell: &str| cell.replace(',', ".").parse::<f64>().is_ok();
    let is_weighted = rows
        .iter()
        .all(|row| row.cells.get(2).is_none_or(|cell| is_number(cell)));
    let name = |column: usize| match (width, column) {
        (3, 2) if is_weighted => "weight".into(),
        (3, 2) => "label".into(),
        _ => (column + 1).to_string().into(),
    };
    (0..width).map(name).collect()
}

/// Fair if a vertex is at either end, weak if it only recurs or all are numbers.
fn bare_evidence(rows: &[Row<'_>], width: usize) -> Evidence {
    let is_id = |cell: &str| {
        !cell.is_empty()
            && cell.contains(char::is_alphanumeric)
            && (is_whole(cell) || cell.parse::<f64>().is_err() || !cell.contains('.'))
    };
    let fitting = rows
        .iter()
        .filter(|row| row.cells.len() == width && row.cells[..2].iter().all(|cell| is_id(cell)));
    let edges: Vec<[&str; 2]> = fitting
        .map(|row| [&*row.cells[0], &*row.cells[1]])
        .collect();
    // A few rows may be broken, which reading will then report.
    if edges.is_empty() || 4 * edges.len() < 3 * rows.len() {
        return Evidence::None;
    }
    let links = || edges.iter().filter(|[from, to]| from != to);
    let [tails, heads] = [0, 1].map(|end| links().map(|edge| edge[end]).collect::<HashSet<_>>());
    let recurs = tails.len().min(heads.len()) < links().count();
    let are_numbers = edges.iter().flatten().all(|cell| is_whole(cell));
    let are_letters = edges
        .iter()
        .flatten()
        .all(|cell| cell.len() == 1 && cell.as_bytes()[0].is_ascii_uppercase());
    match width {
        _ if rows.iter().any(|row| row.dictionary.is_some()) => Evidence::Fair,
        ..=3 if !tails.is_disjoint(&heads) || are_letters && !tails.is_empty() => Evidence::Fair,
        ..=3 if recurs || are_numbers => Evidence::Weak,
        4 if !tails.is_disjoint(&heads) => Evidence::Weak,
        _ => Evidence::None,
    }
}
