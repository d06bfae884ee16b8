//! The reader of SDF and molfiles.

mod v2000;
mod v3000;

use std::sync::Arc;

use crate::context::{Context, Topic};
use crate::error::{Origin, WHOLE_FILE, quote};
use crate::input::Text;
use crate::limits::RECORD_BYTES;
use crate::molecule::{
    Atom, Batches, CLASS_TITLES, Element, Hydrogens, Molecule, Notation, Order, Splitter, Workspace,
};
use crate::reader::Source;
use crate::{Record, Result};

/// The name, the program and a comment precede the counts line.
const HEADER_LINES: usize = 3;

pub fn open(text: Text) -> Box<dyn Source> {
    let (origin, context) = (text.origin().clone(), text.context().clone());
    let threads = context.options.threads;
    Box::new(Batches::new(
        Records(text),
        Molfile { origin, context },
        threads,
    ))
}

struct Records(Text);

impl Splitter for Records {
    fn next_text(&mut self, out: &mut String) -> Result<Option<usize>> {
        let (mut start, mut first) = (out.len(), self.0.line_number());
        while let Some(line) = self.0.next_line()? {
            if !line.text.trim_start().starts_with("$$$$") {
                out.extend([line.text, "\n"]);
                if out.len() - start > RECORD_BYTES {
                    return Err(self.0.origin().too_large(
                        first,
                        "bytes in a record",
                        RECORD_BYTES,
                    ));
                }
            } else if out[start..].trim_start().is_empty() {
                out.truncate(start);
                (start, first) = (out.len(), line.number + 1);
            } else {
                break;
            }
        }
        Ok((!out[start..].trim_start().is_empty()).then_some(first))
    }
}

/// The lines of a record. A fault is reported on the last one taken.
struct Lines<'a> {
    rest: std::str::Lines<'a>,
    taken: usize,
}

impl<'a> Lines<'a> {
    /// The next line of the connection table that is not blank.
    fn next(&mut self) -> Result<&'a str, String> {
        let line = self
            .rest
            .by_ref()
            .inspect(|_| self.taken += 1)
            .find(|line| !line.trim().is_empty());
        line.ok_or_else(|| "the record is cut short before `M  END`".into())
    }

    fn skip(&mut self) {
        self.taken += usize::from(self.rest.next().is_some());
    }
}

struct Molfile {
    origin: Origin,
    context: Arc<Context>,
}

impl Notation for Molfile {
    fn parse(&self, text: &str, first: usize, workspace: &mut Workspace) -> Result<Record> {
        let options = &self.context.options;
        let (header, name) = header(text);
        let mut lines = Lines {
            rest: text.lines(),
            taken: header,
        };
        lines.rest.by_ref().take(header).for_each(drop);
        connection_table(&mut lines, &mut workspace.molecule)
            .map_err(|cause| self.origin.invalid(first + lines.taken - 1, cause))?;
        if let Some(at) = lines.rest.clone().position(is_end) {
            let cause = "a second molecule ends here, with no `$$$$` line before it";
            return Err(self.origin.invalid(first + lines.taken + at, cause));
        }
        let graph = workspace
            .graph(options)
            .map_err(|cause| self.origin.invalid(first, cause))?;

        let item = |title: &str| data_item(lines.rest.clone(), title);
        let chosen = |title: &str| {
            let found = item(title);
            if found.is_none() {
                // No line is named: which record is parsed first depends on the threads.
                let text = || format!("some records lack the data item {}", quote(title));
                self.context.warn(Topic::MissingItem, || {
                    self.origin.warning(WHOLE_FILE, text())
                });
            }
            found
        };
        let name = options
            .name_column
            .as_deref()
            .and_then(chosen)
            .unwrap_or(name);
        let class = match &options.class_column {
            Some(title) => chosen(title),
            None => CLASS_TITLES.into_iter().find_map(item),
        };
        Ok(Record::new(graph)
            .with_name(name)
            .with_class(class.unwrap_or_default()))
    }
}

/// How many lines precede the counts line, and the name. Editors add and drop blank lines here.
fn header(text: &str) -> (usize, &str) {
    let is_counts = |line: &str| {
        let line = line.trim();
        line.starts_with(|c: char| c.is_ascii_digit())
            && (line.ends_with("V2000") || line.ends_with("V3000"))
    };
    let length = text.lines().position(is_counts).unwrap_or(HEADER_LINES);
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

fn connection_table(lines: &mut Lines<'_>, molecule: &mut Molecule) -> Result<(), String> {
    molecule.clear();
    molecule.trusts_aromatic_bonds = true;
    let counts = lines.next()?;
    if counts.trim_end().ends_with("V3000") {
        v3000::parse(lines, molecule)
    } else {
        v2000::parse(counts, lines, molecule)
    }
}

fn is_end(line: &str) -> bool {
    line.trim_start()
        .strip_prefix('M')
        .is_some_and(|rest| rest.trim() == "END" && rest.len() > 3)
}

/// The first line of the data item `> <title>`.
fn data_item<'a>(mut lines: std::str::Lines<'a>, title: &str) -> Option<&'a str> {
    lines.find(|line| item_title(line).is_some_and(|found| found.eq_ignore_ascii_case(title)))?;
    // A value such as `>100` begins as the next item would.
    lines
        .find(|line| !line.trim().is_empty())
        .filter(|line| item_title(line).is_none())
}

fn item_title(line: &str) -> Option<&str> {
    let (_, rest) = line.strip_prefix('>')?.split_once('<')?;
    Some(rest.split_once('>')?.0)
}

fn atom(symbol: &str) -> Result<Atom, String> {
    let is_group = |symbol: &str| {
        symbol
            .strip_prefix('R')
            .is_some_and(|rest| rest.bytes().all(|byte| byte.is_ascii_digit()))
    };
    let element = match symbol {
        "D" | "T" => Element::H,
        "A" | "Q" | "X" | "M" | "L" | "R#" | "AH" | "QH" | "XH" | "MH" | "Pol" | "Mod" => {
            Element::ANY
        }
        _ if is_group(symbol) => Element::ANY,
        _ => Element::named(symbol.as_bytes())
            .ok_or_else(|| format!("{} is not an element", quote(symbol)))?,
    };
    Ok(Atom::new(element))
}

/// Applies a `RAD` value: 2 is a doublet; 1 and 3 are a singlet and a triplet.
fn set_radical(atom: &mut Atom, multiplicity: i32) {
    if let Hydrogens::Implied { unpaired } = &mut atom.hydrogens {
        *unpaired = match multiplicity {
            2 => 1,
            1 | 3 => 2,
            _ => 0,
        };
    }
}

fn set_charge(atom: &mut Atom, charge: i32) -> Result<(), String> {
    if !(-15..=15).contains(&charge) {
        return Err(format!("a charge of {charge} is out of range"));
    }
    atom.charge = charge as i8;
    Ok(())
}

fn add_bond(molecule: &mut Molecule, ends: [usize; 2], kind: i32) -> Result<(), String> {
    let order = match kind {
        1 => Order::Single,
        2 => Order::Double,
        3 => Order::Triple,
        4 => {
            for end in ends {
                molecule.atoms[end].aromatic = true;
            }
            Order::Aromatic
        }
        9 => Order::Dative,
        // A hydrogen bond is no part of the structure.
        10 => return Ok(()),
        5..=8 => return Err(format!("bond type {kind} belongs in a substructure query")),
        _ => return Err(format!("there is no bond type {kind}")),
    };
    molecule.add_bond(ends, order)
}

fn unknown_atom(number: impl std::fmt::Display) -> String {
    format!("the line names atom {number}, which the molecule lacks")
}

fn expected(what: &str, line: &str) -> String {
    format!("{} is not {what}", quote(line.trim()))
}
