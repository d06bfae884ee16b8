//! The `|...|` that CXSMILES appends. Only what changes the graph, or casts doubt on it, is read.

use crate::error::quote;
use crate::molecule::Molecule;

/// A cell's SMILES, and the inside of its extension.
#[inline]
pub fn split_cell(cell: &str) -> (&str, &str) {
    let split = cell
        .strip_suffix('|')
        .and_then(|cell| cell.split_once(" |"));
    split.unwrap_or((cell, ""))
}

/// The inside of the extension that a text may begin with, and what follows it.
#[inline]
pub fn split_rest(text: &str) -> (&str, &str) {
    let extension = text.trim_start().strip_prefix('|');
    extension
        .and_then(|rest| rest.split_once('|'))
        .unwrap_or(("", text))
}

/// Applies coordinate bonds (`C:`), hydrogen bonds (`H:`) and atom labels (`$...$`).
#[cold]
pub fn apply(extension: &str, molecule: &mut Molecule) -> Result<(), String> {
    let mut hydrogen_bonds = Vec::new();
    for (at, part) in extension.split('$').enumerate() {
        if at % 2 == 1 {
            let labels = part.split(';').take(molecule.atoms.len()).enumerate();
            for (atom, label) in labels.filter(|_| !part.starts_with("_AV:")) {
                molecule.add_alias(atom, label);
            }
            continue;
        }
        let mut key = "";
        for field in part.split(',') {
            let entry;
            (key, entry) = field.split_once(':').unwrap_or((key, field));
            let numbers = entry
                .split_once('.')
                .and_then(|(atom, bond)| Some((atom.parse().ok()?, bond.parse().ok()?)));
            match (key, numbers) {
                ("C", Some((atom, bond))) => molecule.make_dative(bond, atom).ok_or_else(|| {
                    format!(
                        "its extension has the coordinate bond {}, which it lacks",
                        quote(entry)
                    )
                })?,
                ("H", Some((_, bond))) => hydrogen_bonds.push(bond),
                _ => key = "",
            }
        }
    }
    molecule.remove_bonds(hydrogen_bonds);
    Ok(())
}
