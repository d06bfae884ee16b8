//! Tables with two SMILES in each row.

use std::io::Cursor;

use embassi_io::{Error, ErrorKind, PairTable, ReadOptions};

fn read(options: &ReadOptions, text: &str) -> Result<PairTable, Error> {
    options.read_pairs_stream("table", Cursor::new(text.to_owned()))
}

/// The two names and the two SMILES of each row.
fn rows(table: &PairTable) -> Vec<String> {
    let row = |pair: &embassi_io::PairRow| {
        let [a, b] = pair.molecules.map(|place| table.molecules()[place].name());
        format!("{} {a} {b}", pair.names.join("/"))
    };
    table.pairs().iter().map(row).collect()
}

#[test]
fn any_delimiter_header_and_id_give_the_same_pairs() {
    for (text, names) in [
        ("CCO|CCN\nC|c1ccccc1\n", ["1/1", "2/2"]),
        ("smiles1|smiles2\nCCO|CCN\nC|c1ccccc1\n", ["1/1", "2/2"]),
        (
            "An export\nsmiles1|smiles2|id\nCCO|CCN|x\nC|c1ccccc1|y\n",
            ["x/x", "y/y"],
        ),
        (
            "id|a|score|b\nx|CCO|0.9|CCN\ny|C|0.1|c1ccccc1\n",
            ["x/x", "y/y"],
        ),
        ("0|CCO|CCN\n1|C|c1ccccc1", ["0/0", "1/1"]),
        (
            "id|left|right|mces\nx|CCO|CCN|2\n\nN|C|c1ccccc1|9\n",
            ["x/x", "N/N"],
        ),
        (
            "a|s1|b|s2\np|\"CCO\"|q|CCN\na|s1|b|s2\nr|C|s|c1ccccc1\n",
            ["p/q", "r/s"],
        ),
    ] {
        for delimiter in [",", ", ", ";", "\t", " ", "|"] {
            let text = text.replace('|', delimiter);
            let table = read(&ReadOptions::new(), &text).unwrap();
            let expected = [
                format!("{} CCO CCN", names[0]),
                format!("{} C c1ccccc1", names[1]),
            ];
            assert_eq!(
                (rows(&table), table.warnings()),
                (expected.into(), &[][..]),
                "{text}"
            );
        }
    }
}

#[test]
fn unclear_columns_are_refused_until_they_are_named() {
    let three = "a,b,c,key\nCCO,CCN,CCS,k\n";
    for text in ["CCO\nCCN\n", "CCO ethanol\n", three] {
        let error = read(&ReadOptions::new(), text).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::AmbiguousColumn, "{text}");
    }
    let options = ReadOptions::new().smiles_column("c,1").name_column("key");
    assert_eq!(rows(&read(&options, three).unwrap()), ["k/k CCS CCO"]);
}

#[test]
fn a_bad_row_is_an_error_or_is_skipped_with_its_position() {
    for (text, line) in [
        ("C1CC,CCO\nCCO,CCN\n", 1),
        ("CCO,\nCCO,CCN\n", 1),
        ("a,b\nfoo,CCO\nCCO,CCN\n", 2),
    ] {
        assert_eq!(
            read(&ReadOptions::new(), text).unwrap_err().line(),
            Some(line)
        );
        let table = read(&ReadOptions::new().skip_invalid(true), text).unwrap();
        assert_eq!(
            (rows(&table), table.skipped()),
            (vec!["2/2 CCO CCN".into()], 1)
        );
    }
}

#[test]
fn a_first_row_that_may_be_data_is_not_dropped_in_silence() {
    for first in ["x,A,B", "0,nan,foo", "x,None,None"] {
        let table = read(&ReadOptions::new(), &format!("{first}\n1,CCO,CCN\n")).unwrap();
        assert_eq!(table.pairs().len(), 1);
        assert!(
            table.warnings()[0]
                .to_string()
                .contains("taken for a header")
        );
    }
}

#[test]
fn a_group_draws_a_warning_in_either_column_of_a_valid_row() {
    for text in ["CO[Ac],CCN\n", "CCN,CO[Ac]\n"] {
        let table = read(&ReadOptions::new(), text).unwrap();
        assert!(table.warnings()[0].to_string().contains("`Ac`"), "{text}");
    }
    let skipping = ReadOptions::new().skip_invalid(true);
    let table = read(&skipping, "CO[Ac](,CCO\nCCO,CCN\n").unwrap();
    assert_eq!((table.skipped(), table.warnings().len()), (1, 1));
}

#[test]
fn a_name_may_begin_as_a_comment_does() {
    let text = "id,a,b\nx,CCO,CCN\n#2,CCS,CCN\n# off,CC,CC\n#note\n";
    assert_eq!(
        rows(&read(&ReadOptions::new(), text).unwrap()),
        ["x/x CCO CCN", "#2/#2 CCS CCN"]
    );
}
