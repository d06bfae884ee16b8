//! The V2000 connection table, whose fields have fixed columns.

use std::ops::Range;

use super::lines::{Lines, expected, is_end};
use super::table::{Table, set_charge, set_radical, unknown_atom};
use crate::molecule::{Element, Hydrogens, Molecule};

pub fn parse(counts: &str, lines: &mut Lines<'_>, table: &mut Table<'_>) -> Result<(), String> {
    let counted = numbers(counts).filter(|counts| counts.iter().all(|&count| count >= 0));
    let [atoms, bonds] = counted.ok_or_else(|| expected("a counts line", counts))?;
    for _ in 0..atoms {
        add_atom(lines.next()?, table)?;
    }
    for _ in 0..bonds {
        let line = lines.next()?;
        let [one, other, kind] = numbers(line).ok_or_else(|| expected("a bond line", line))?;
        let ends = [
            position(table.molecule, one)?,
            position(table.molecule, other)?,
        ];
        table.add_bond(ends, kind)?;
    }
    properties(lines, table.molecule)
}

fn add_atom(line: &str, table: &mut Table<'_>) -> Result<(), String> {
    let column = |range: Range<usize>| {
        line.get(range.start..range.end.min(line.len()))
            .unwrap_or_default()
            .trim()
    };
    let aligned = line.as_bytes().get(25) == Some(&b'.') && line.as_bytes().get(30) == Some(&b' ');
    let (symbol, charge, valence) = if aligned && !line.contains('\t') {
        (column(31..34), column(36..39), column(48..51))
    } else {
        let words: Vec<&str> = line.split_whitespace().collect();
        if words.len() < 4 || words[3].parse::<i32>().is_ok() {
            return Err(expected("an atom line", line));
        }
        let word = |at: usize| words.get(at).copied().unwrap_or_default();
        (word(3), word(5), word(9))
    };
    let atom = table.add_atom(symbol)?;
    match charge.parse() {
        Ok(4) => set_radical(atom, 2),
        Ok(code @ 1..=7) => atom.charge = 4 - code,
        _ => {}
    }
    if let Ok(valence @ 1..=15) = valence.parse::<u8>() {
        // 15 stands for a valence of zero.
        atom.hydrogens = Hydrogens::UpTo(valence % 15);
    }
    Ok(())
}

fn properties(lines: &mut Lines<'_>, molecule: &mut Molecule) -> Result<(), String> {
    let mut superseded = false;
    loop {
        let line = lines.next()?;
        let mut words = line.split_whitespace();
        match (words.next(), words.next()) {
            _ if is_end(line) => return Ok(()),
            (Some("M"), Some(key @ ("CHG" | "RAD"))) => {
                // Either property overrides all the charges and radicals of the atom block.
                if !std::mem::replace(&mut superseded, true) {
                    for atom in &mut molecule.atoms {
                        atom.charge = 0;
                        set_radical(atom, 0);
                    }
                }
                let values: Option<Vec<i32>> =
                    words.skip(1).map(|word| word.parse().ok()).collect();
                let values = values.filter(|values| values.len() % 2 == 0);
                for pair in values
                    .ok_or_else(|| expected("a list of atoms and values", line))?
                    .chunks(2)
                {
                    let at = position(molecule, pair[0])?;
                    match key {
                        "CHG" => set_charge(&mut molecule.atoms[at], pair[1])?,
                        _ => set_radical(&mut molecule.atoms[at], pair[1]),
                    }
                }
            }
            (Some("M"), Some("ALS")) => {
                let number = words.next().and_then(|word| word.parse().ok());
                let at = position(
                    molecule,
                    number.ok_or_else(|| expected("an atom list", line))?,
                )?;
                molecule.atoms[at].element = Element::ANY;
            }
            (Some("S"), Some("SKP")) => {
                let count = words.next().and_then(|word| word.parse::<u16>().ok());
                (0..count.ok_or_else(|| expected("a count of lines", line))?)
                    .for_each(|_| _ = lines.skip());
            }
            // An alias or a group's name follows on a line of its own.
            (Some(kind @ ("A" | "G")), number) => {
                let atom = number.and_then(|number| position(molecule, number.parse().ok()?).ok());
                if let ("A", Some(atom), Some(alias)) = (kind, atom, lines.skip()) {
                    molecule.add_alias(atom, alias);
                }
            }
            _ if numbers::<3>(line).is_some() => {
                return Err("there are more bonds than the counts line says".into());
            }
            _ => {}
        }
    }
}

fn position(molecule: &Molecule, number: i32) -> Result<usize, String> {
    let at = usize::try_from(number)
        .ok()
        .and_then(|number| number.checked_sub(1));
    at.filter(|&at| at < molecule.atoms.len())
        .ok_or_else(|| unknown_atom(number))
}

/// The first numbers of a line: three columns each, or else separated by any space.
fn numbers<const N: usize>(line: &str) -> Option<[i32; N]> {
    let mut numbers = [0; N];
    let aligned = numbers.iter_mut().enumerate().try_for_each(|(at, number)| {
        *number = line
            .get(3 * at..3 * at + 3)?
            .trim_start_matches(' ')
            .parse()
            .ok()?;
        Some(())
    });
    let mut words = line.split_whitespace();
    aligned.or_else(|| {
        numbers.iter_mut().try_for_each(|number| {
            *number = words.next()?.parse().ok()?;
            Some(())
        })
    })?;
    Some(numbers)
}
