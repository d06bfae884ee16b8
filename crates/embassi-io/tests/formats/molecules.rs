//! The SMILES grammar, and what perception makes of a molecule.

use embassi_core::Graph;
use embassi_io::{Label, ReadOptions};

use crate::isomorphism::isomorphic;
use crate::support::*;

#[track_caller]
fn graph(smiles: &str) -> Graph<Label, Label> {
    ReadOptions::new()
        .parse_smiles(smiles)
        .unwrap()
        .into_graph()
}

/// Molecules with their counts of aromatic bonds, as `RDKit` finds them.
const AROMATIC_BONDS: [(&str, usize); 30] = [
    ("C1=CC=CC=C1", 6),
    ("c1ccccc1c1ccccc1", 12),
    ("C1=CNC=C1", 5),
    ("C1=CCC=C1", 0),
    ("[cH-]1cccc1", 5),
    ("[cH+]1cccccc1", 7),
    ("C1=C[CH+]1", 3),
    ("c1ccccccc1", 0),
    ("c1ccc1", 0),
    ("O=C1C=CC=CN1", 6),
    ("O=C1C=CC(=O)C=C1", 0),
    ("O=c1cccccc1", 7),
    ("C=C1C=CC=C1", 0),
    ("C1=CC=[O+]C=C1", 6),
    ("c1cc[se]c1", 5),
    ("O=S1(=O)C=CC=C1", 0),
    ("C1#CC=CC=C1", 5),
    ("[c]1ccccc1", 6),
    ("*1ccccc1", 6),
    ("*1cccc1", 5),
    ("Cl[Pt]N1=CC=CC=C1", 6),
    ("c1ccc2cccc2cc1", 10),
    ("c1ccc2c(c1)c1ccccc12", 12),
    ("c1ccc2c(c1)Cc1ccccc12", 12),
    ("Cn1cnc2c1c(=O)n(C)c(=O)n2C", 10),
    ("c1cc2ccc3cccc4ccc(c1)c2c34", 19),
    ("C1=Cc2cccc3cccc1c23", 11),
    ("c1cc2ccc1CCc1ccc(cc1)CC2", 12),
    ("C1=CC2=CC=CC=C(C=C1)C2", 0),
    ("c1cc2cc3ccc(cc4ccc(cc5ccc(cc1n2)[nH]5)n4)[nH]3", 22),
];

#[test]
fn perceives_aromaticity() {
    for (smiles, count) in AROMATIC_BONDS {
        let found = graph(smiles)
            .edges()
            .iter()
            .filter(|bond| bond.label == "ar")
            .count();
        assert_eq!(found, count, "{smiles}");
    }
}

#[test]
fn every_spelling_gives_one_graph() {
    for spellings in [
        "c1ccccc1O OC1=CC=CC=C1 C1:C:C:C:C:C:1O [H]Oc1c([2H])cccc1 c%10ccccc%10[OH] c%(123)ccccc%(123)O",
        "C[N+](=O)[O-] CN(=O)=O",
        "CN=[N+]=[N-] CN=N#N",
        "[O-][n+]1ccccc1 O=n1ccccc1 O=N1=CC=CC=C1",
        "OCl(=O)(=O)=O O[Cl+3]([O-])([O-])[O-] O[Cl+++]([O-])([O-])[O-]",
        "CC=CC C/C=C/C C/C=C\\C C1.C1=CC [13CH3:7]C=CC",
        "NC(C)F N[C@H](C)F N[C@@H](C)F N[C@TH1H](C)F",
        "C1=CCC1 C=1CCC1 C1CCC=1 C=1CCC=1",
        "[Pt]<-n1ccccc1 c1ccccn1->[Pt] [Pt]N1=CC=CC=C1 n12ccccc1.[Pt]<-2",
        "c1ccc2ccccc2c1 C1=CC2=CC=CC=C2C=C1 C1=CC=CC2=C1C=CC=C2",
    ] {
        let graphs: Vec<_> = spellings.split(' ').map(graph).collect();
        assert!(
            graphs.iter().all(|other| isomorphic(&graphs[0], other)),
            "{spellings}"
        );
    }
}

/// Random cages of carbons, each written with every bond as a ring closure and its atoms shuffled.
#[test]
fn the_order_of_atoms_does_not_matter() {
    let mut rng = fastrand::Rng::with_seed(2);
    let mut aromatic = 0;
    for _ in 0..1500 {
        let count = 2 * rng.usize(3..10);
        let mut bonds: Vec<_> = (0..count)
            .map(|atom| {
                (
                    atom,
                    (atom + 1) % count,
                    if atom % 2 == 0 { "=" } else { "" },
                )
            })
            .collect();
        let mut order: Vec<usize> = (0..count).collect();
        rng.shuffle(&mut order);
        let chords = order
            .chunks(2)
            .take(rng.usize(0..5))
            .filter(|pair| (2..count - 1).contains(&pair[0].abs_diff(pair[1])));
        bonds.extend(chords.map(|pair| (pair[0], pair[1], "")));
        let mut spell = || {
            rng.shuffle(&mut order);
            let atom = |&atom: &usize| {
                let own = bonds
                    .iter()
                    .zip(10..)
                    .filter(|(bond, _)| bond.0 == atom || bond.1 == atom);
                own.fold(String::from("C"), |text, (bond, number)| {
                    format!("{text}{}%{number}", bond.2)
                })
            };
            order.iter().map(atom).collect::<Vec<_>>().join(".")
        };
        let (one, other) = (spell(), spell());
        assert!(isomorphic(&graph(&one), &graph(&other)), "{one} {other}");
        aromatic += usize::from(graph(&one).edges().iter().any(|bond| bond.label == "ar"));
    }
    assert!(aromatic > 300, "only {aromatic} cases had an aromatic ring");
}

#[test]
fn keeps_hydrogens_or_the_largest_fragment() {
    let with = |options: &ReadOptions, smiles| outline(&options.parse_smiles(smiles).unwrap());
    let hydrogens = ReadOptions::new().keep_hydrogens(true);
    assert_eq!(with(&hydrogens, "C=O"), "C O H H | 0-1:2 0-2:1 0-3:1");
    assert_eq!(with(&hydrogens, "[H][OH]"), "H O H | 0-1:1 1-2:1");
    assert_eq!(
        hydrogens
            .parse_smiles("c1cc[nH]c1S(=O)C")
            .unwrap()
            .graph()
            .vertex_count(),
        15
    );

    let largest = ReadOptions::new().largest_fragment(true);
    assert_eq!(
        with(&largest, "[Na+].CC[O-].[H]O[H]"),
        "C C O | 0-1:1 1-2:1"
    );
    assert_eq!(with(&largest, "CO.CN"), with(&largest, "CN.CO"));
    assert_eq!(with(&ReadOptions::new(), "[Na+].[Cl-]"), "Na Cl |");
}

#[test]
fn says_what_is_wrong_with_a_smiles() {
    for (smiles, cause) in [
        ("", "missing"),
        ("C1CC", "ring 1 is never closed"),
        ("CC(C", "branch is never closed"),
        ("CC)C", "character 3 (`)`)"),
        ("C()C", "empty branch"),
        ("C=", "ends where an atom"),
        ("=C", "an atom is expected"),
        ("C==C", "two bonds"),
        ("C[Xx]", "unknown element"),
        ("C[NH", "unclosed bracket"),
        ("[fe]", "lower case"),
        ("CZn", "outside brackets"),
        ("Cé", "(`é`)"),
        ("C11", "itself"),
        ("C1C1", "two bonds join"),
        ("C=1CCC#1", "disagree"),
        ("Cc", "no ring"),
        ("c1ccnc1", "Kekulé"),
        ("CC>>CO", "a reaction"),
    ] {
        assert_fault(ReadOptions::new().parse_smiles(smiles), 0, cause);
    }
}
