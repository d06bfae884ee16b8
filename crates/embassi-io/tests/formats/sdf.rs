use embassi_io::ReadOptions;

use crate::isomorphism::isomorphic;
use crate::support::*;

#[test]
fn both_versions_give_the_graphs_of_their_smiles() {
    for options in [ReadOptions::new(), ReadOptions::new().keep_hydrogens(true)] {
        let records = read_with(&options, sample("molecules.sdf")).unwrap();
        assert_eq!(records.len(), 2);
        for (record, smiles) in records.iter().zip(["c1cc[nH]c1", "c1c[cH+]1"]) {
            assert!(
                isomorphic(
                    record.graph(),
                    options.parse_smiles(smiles).unwrap().graph()
                ),
                "{smiles}"
            );
        }
    }
}

#[test]
fn names_and_classes_come_from_the_header_or_from_data_items() {
    let text = sample("molecules.sdf");
    assert_eq!(names(&text), ["pyrrole café", "cyclopropenylium"]);
    assert_eq!(
        names(
            &text
                .replace("pyrrole café", "")
                .replace("cyclopropenylium", "")
        ),
        ["1", "2"]
    );
    assert_eq!(read(&text)[0].class().unwrap(), "active");
    assert_eq!(
        warnings(open(&ReadOptions::new().name_column("id"), &text)),
        ["input: some records lack the data item `id`"]
    );
    assert_eq!(
        read_with(&ReadOptions::new().name_column("CLASS"), &text).unwrap()[0].name(),
        "active"
    );
}

/// A V2000 ring of these atoms, each with its charge code, and bonds of these types.
fn ring(atoms: &[(&str, u8)], bonds: &[u8], properties: &str) -> String {
    let count = atoms.len();
    let mut lines = vec![format!("\n\n\n{count:3}{count:3}")];
    lines.extend(
        atoms.iter().map(|(symbol, code)| {
            format!("{0:10.4}{0:10.4}{0:10.4} {symbol:3} 0{code:3}", -1000.0)
        }),
    );
    lines.extend((0..count).map(|at| {
        format!(
            "{:3}{:3}{:3}",
            at + 1,
            (at + 1) % count + 1,
            bonds[at % bonds.len()]
        )
    }));
    format!("{}\n{properties}M  END\n", lines.join("\n"))
}

#[test]
fn reads_charges_aromatic_bonds_and_run_together_columns() {
    let check = |text: String, smiles: &str| {
        let expected = ReadOptions::new().parse_smiles(smiles).unwrap();
        assert!(
            isomorphic(read(&text)[0].graph(), expected.graph()),
            "{text}"
        );
    };
    let five = |first| [first, ("C", 0), ("C", 0), ("C", 0), ("C", 0)];
    let kekule = [1, 2, 1, 2, 1];
    check(ring(&five(("C", 5)), &kekule, ""), "[cH-]1cccc1");
    check(
        ring(&five(("C", 0)), &kekule, "M  CHG  1   1  -1\n"),
        "[cH-]1cccc1",
    );
    check(
        ring(&five(("C", 5)), &kekule, "M  CHG  1   1   0\n"),
        "C1C=CC=C1",
    );
    check(ring(&five(("S", 0)), &[4], ""), "s1cccc1");
    check(ring(&five(("N", 0)), &[4], ""), "[nH]1cccc1");
    // Two double bonds would satisfy the nitrogens too, but make a ring that is not aromatic.
    let dione = ring(
        &["N", "N", "C", "S", "C"].map(|atom| (atom, 0)),
        &[4],
        "  3  6  2\n  5  7  2\n",
    )
    .replacen("  5  5\n", "  7  7\n", 1)
    .replacen("  1  2  4", "0 0 0 O\n0 0 0 O\n  1  2  4", 1);
    check(dione, "O=c1[nH][nH]c(=O)s1");
    check(
        ring(&[("C", 0); 120], &[1], ""),
        &format!("C1{}1", "C".repeat(119)),
    );
}

#[test]
fn names_the_line_and_the_cause() {
    let text = sample("molecules.sdf");
    for (clean, broken, line, cause) in [
        (" N   0", " Qq  0", 5, "`Qq` is not an element"),
        ("  1  6  1", "  1  7  1", 16, "atom 7"),
        ("  1  6  1", "  1  6  8", 16, "query"),
        ("  6  6  0", "  6  5  0", 16, "more bonds"),
        ("  6  6  0", "  6  7  0", 17, "not a bond line"),
        ("  6  6  0", "  7  6  0", 11, "not an atom line"),
        ("\n\n$$$$\n", "\n\n\n", 40, "no `$$$$`"),
        ("COUNTS 3 3", "COUNTS 3 4", 40, "4 bonds"),
        ("CHG=1", "CLASS=BASE", 30, "monomer"),
        ("3 1 30 10", "3 1 30 11", 37, "atom 11"),
        ("M  END\n$$$$\n", "", 39, "cut short"),
    ] {
        assert_refused(text.replace(clean, broken), line, cause);
    }
    let records = read_with(
        &ReadOptions::new().skip_invalid(true),
        text.replace(" N   0", " Qq  0"),
    )
    .unwrap();
    assert_eq!((records.len(), records[0].position()), (1, 2));
}

#[test]
fn a_value_may_begin_as_a_data_item_does() {
    let text = sample("molecules.sdf").replace("active", ">100");
    assert_eq!(read(text)[0].class().unwrap(), ">100");
}

#[test]
fn v3000_keywords_may_be_in_lower_case() {
    let text = sample("molecules.sdf");
    assert_eq!(read(text.replace("CHG=", "chg=")), read(text));
}
