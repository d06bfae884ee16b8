//! What editors and databases put into molfiles and CXSMILES.

use std::fmt::Write;

use embassi_io::{ReadOptions, Record};

use crate::support::*;

/// A chain of atoms with bonds of these types, and then `tail`.
fn molfile(header: &str, atoms: &[&str], bonds: &[u8], tail: &str) -> String {
    let mut text = format!(
        "{header}\n{:3}{:3}  0  0  0  0  0  0  0  0999 V2000\n",
        atoms.len(),
        bonds.len()
    );
    for symbol in atoms {
        writeln!(text, "    0.0000    0.0000    0.0000 {symbol:3} 0  0").unwrap();
    }
    for (from, kind) in (1..).zip(bonds) {
        writeln!(text, "{from:3}{:3}{kind:3}  0", from + 1).unwrap();
    }
    text + tail
}

fn simple(atoms: &[&str], bonds: &[u8], properties: &str) -> String {
    molfile("m\n\n", atoms, bonds, &format!("{properties}M  END\n"))
}

#[test]
fn a_molecule_with_no_atoms_is_skipped() {
    let text = [
        simple(&["C"], &[], ""),
        simple(&[], &[], ""),
        simple(&["N"], &[], ""),
    ]
    .join("$$$$\n");
    assert!(read(&text).iter().map(Record::position).eq([1, 3]));
    assert_warns(text, "input:8: skipped: the molecule has no atoms");
}

#[test]
fn coordinate_bonds_leave_the_donor_its_hydrogens() {
    let hydrogens = |text: &str| {
        first(&ReadOptions::new().keep_hydrogens(true), text)
            .matches('H')
            .count()
    };
    assert_eq!(hydrogens(&simple(&["N", "Pt", "N"], &[8, 8], "")), 6);
    assert_eq!(
        hydrogens(&simple(
            &["N", "B"],
            &[8],
            "M  SDT   1 MRV_COORDINATE_BOND_TYPE\n"
        )),
        5
    );
    assert_refused(simple(&["N", "C"], &[8], ""), 7, "substructure query");
    assert_eq!(hydrogens("N[Pt]N |C:0.0,2.1| x"), 6);
    assert_eq!(
        plain("smiles,id\n\"[Cu]n1ccccc1 |C:1.0|\",x\n")
            .matches("ar")
            .count(),
        6
    );
    assert_eq!(plain("OO |H:0.0|"), "O O |");
    assert_refused("N[Pt]N |C:0.1|", 1, "coordinate bond `0.1`");
}

#[test]
fn lone_pairs_are_no_atoms() {
    assert_eq!(
        plain(&simple(&["LP", "O", "C"], &[1, 2], "")),
        "O C | 0-1:2"
    );
}

#[test]
fn a_header_may_mention_a_version() {
    for header in ["m\n\n2D from V3000", "1 as V2000\n2 V3000\n3 was V2000"] {
        assert_eq!(
            plain(&molfile(header, &["C", "O"], &[1], "M  END\n")),
            "C O | 0-1:1"
        );
    }
    assert_eq!(names("1 CCO V2000\n2 CCN V2000\n"), ["1", "2"]);
}

#[test]
fn data_items_may_be_empty_or_hold_a_molfile() {
    let inner = molfile("\n\n", &["N"], &[], "M  END\n");
    let items = format!("> <Note>\n\n> DT7\nlost\n\n> <Old>\n{inner}\n> <Ki>\n>100\nnM\n\n");
    let text = simple(&["C"], &[], "") + &items;
    let options = ReadOptions::new()
        .columns(["note", "Ki", "absent"])
        .name_column("Note");
    let record = &read_with(&options, &text).unwrap()[0];
    assert_eq!((&*outline(record), &*record.name()), ("C |", "m"));
    assert_eq!(
        [0, 1, 2].map(|at| record.value(at)),
        [Some(""), Some(">100\nnM"), None]
    );
    assert_refused(
        simple(&["C"], &[], "") + "> <Note>\n\n" + &inner,
        14,
        "a second molecule",
    );
}

#[test]
fn a_group_that_was_taken_for_an_atom_draws_a_warning() {
    assert_warns(
        simple(&["C", "C"], &[1], "A    2\nOEt\n"),
        "`OEt` was taken for one atom, C",
    );
    assert_warns(
        simple(&["C", "NO"], &[1], ""),
        "`NO` was taken for one atom, No",
    );
    assert_warns(simple(&["O", "Ts"], &[1], ""), "`Ts`");
    assert_warns("CO[Ac]\n", "`Ac`");
    assert_warns("CC* |$;;OMe$|\n", "`OMe`");
    assert_silent(simple(
        &["CL", "N", "R#"],
        &[1, 1],
        "A    2\nNH\nA    3\nR1\n",
    ));
    assert_silent("CCO.[Ar]\nCC* |$;;_R1$|\n");
}

#[test]
fn blank_titles_draw_a_warning_that_names_the_id() {
    let record = |title: &str, id: u8| {
        molfile(
            &format!("{title}\n\n"),
            &["C"],
            &[],
            &format!("M  END\n> <Lab ID>\nL{id}\n\n$$$$\n"),
        )
    };
    assert_warns(record("", 1) + &record("", 2), "blank, and `Lab ID`");
    assert_warns(
        record("untitled", 1) + &record("untitled", 2),
        "the same, and `Lab ID`",
    );
    assert_silent(record("a", 1) + &record("b", 2));
}
