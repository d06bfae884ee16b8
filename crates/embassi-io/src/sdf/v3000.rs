//! The V3000 connection table, whose lines hold words and `KEY=value` options.

use hashbrown::HashMap;

use super::lines::{Lines, expected, is_end};
use super::table::{Table, set_charge, set_radical, unknown_atom};
use crate::error::quote;
use crate::molecule::Hydrogens;

pub fn parse(lines: &mut Lines<'_>, table: &mut Table<'_>) -> Result<(), String> {
    let mut positions: HashMap<u32, usize> = HashMap::new();
    let mut line = String::new();
    let (mut counts, mut bonds) = (None, 0);
    let mut block = String::new();
    // Templates and R-groups bring tables of their own, after the molecule's.
    let mut ended = false;
    while next_statement(lines, &mut line)? {
        let words: Vec<&str> = line.split_whitespace().collect();
        let number = |word: &str| word.parse::<u32>().map_err(|_| expected("a number", word));
        match (block.as_str(), &words[..]) {
            _ if ended => {}
            (_, ["BEGIN", name, ..]) => block = (*name).into(),
            (_, ["END", name, ..]) => (ended, block) = (*name == "CTAB", String::new()),
            (_, ["COUNTS" | "counts", atoms, bonds, ..]) => {
                counts = Some((number(atoms)?, number(bonds)?));
            }
            ("ATOM", [id, symbol, _, _, _, options @ ..]) => {
                let position = table.molecule.atoms.len();
                add_atom(symbol, options, table)?;
                if positions.insert(number(id)?, position).is_some() {
                    return Err(format!("atom {id} is listed twice"));
                }
            }
            ("BOND", [_, kind, one, other, ..]) => {
                let position = |id: &str| {
                    positions
                        .get(&number(id)?)
                        .copied()
                        .ok_or_else(|| unknown_atom(id))
                };
                table.add_bond([position(one)?, position(other)?], number(kind)? as i32)?;
                bonds += 1;
            }
            ("ATOM", _) => return Err(expected("an atom line", &line)),
            ("BOND", _) => return Err(expected("a bond line", &line)),
            _ => {}
        }
    }
    let found = (table.molecule.atoms.len() as u32, bonds);
    match counts {
        Some(counts) if counts == found => Ok(()),
        Some((atoms, bonds)) => Err(format!(
            "the counts line says {atoms} atoms and {bonds} bonds, but there are {} and {}",
            found.0, found.1
        )),
        None => Err("the table has no `COUNTS` line".into()),
    }
}

/// Reads what follows `M  V30`, joining the lines that end in a hyphen. False at `M  END`.
fn next_statement(lines: &mut Lines<'_>, statement: &mut String) -> Result<bool, String> {
    statement.clear();
    loop {
        let line = lines.next()?.trim();
        if is_end(line) {
            return Ok(false);
        }
        let property = line
            .strip_prefix('M')
            .ok_or_else(|| expected("an `M  V30` line", line))?;
        let Some(text) = property.trim_start().strip_prefix("V30") else {
            continue;
        };
        let text = text.strip_prefix([' ', '\t']).unwrap_or(text);
        let unfinished = text.strip_suffix('-');
        statement.push_str(unfinished.unwrap_or(text));
        if unfinished.is_none() {
            return Ok(true);
        }
    }
}

fn add_atom(symbol: &str, options: &[&str], table: &mut Table<'_>) -> Result<(), String> {
    let bare = symbol.trim_matches('"');
    let is_list = bare.starts_with('[') || bare.starts_with("NOT");
    let atom = table.add_atom(if is_list { "L" } else { bare })?;
    for (key, value) in options.iter().filter_map(|option| option.split_once('=')) {
        let number = || {
            value
                .parse::<i32>()
                .map_err(|_| expected("a number", value))
        };
        match key.to_ascii_uppercase().as_str() {
            // Its symbol names a template, as `C` does cytosine.
            "CLASS" => return Err(format!("{} is a monomer, not an atom", quote(symbol))),
            "CHG" => set_charge(atom, number()?)?,
            "RAD" => set_radical(atom, number()?),
            // 0 leaves the valence open, and -1 stands for zero.
            "VAL" if number()? != 0 => {
                atom.hydrogens = Hydrogens::UpTo(number()?.clamp(0, 14) as u8);
            }
            _ => {}
        }
    }
    Ok(())
}
