use embassi_io::{ReadOptions, Record};

use crate::support::*;

#[test]
fn finds_the_smiles_and_the_names_in_any_layout() {
    for text in [
        "CCO a\nCCN b\n",
        "CCO\ta\t0.5\nCCN b\n",
        "CCO |$;;$| a\nCCN |c:1,2| b\n",
        "a CCO\nb CCN\n",
        "a,CCO\nb,CCN\n",
        "CCO, a\nCCN, b\n",
        "a;1,5;CCO\nb;2,5;CCN\n",
        "a|CCO\nb|CCN\n",
        "a,N,CCO\nb,N,CCN\n",
        "smiles zinc_id\nCCO a\nCCN b\n",
        "smiles name mass\nCCO a 46\nCCN b 45\n",
        "#SMILES Name\nCCO a\nCCN b\n",
        "#,Name,SMILES\n1,a,CCO\n2,b,CCN\n",
        "mass\tcanonical_smiles\tchembl_id\n46\tCCO\ta\n45\tCCN\tb\n",
        "\"ID\",\"Smiles\",\"Note\"\n\"a\",\"CCO\",\"two\n\"\"lines\"\"\"\n\"b\",\"CCN\",\"\"\n",
        "sep=;\nMy SMILES, 2024;;\n;;\nname;formula;smiles\na;CCO;CCO\n;;\nb;CN;CCN\n",
        "CNS drugs\nsmiles name\nCCO a\nCCN b\n",
        "name,isomeric_smiles,canonical_smiles\na,CCO,CCO\nb,CCN,CCN\n",
        "mass,molecule,name\n46,CCO,a\n45,CCN,b\n",
        "\"smiles\" \"mass\"\n\"a\" \"CCO\" 46\n\"b\" \"CCN\" 45\n",
        "name\tsmiles\n1\ta\tCCO\n2\tb\tCCN\n",
        "a CCO\nb CCN not vitamin C\n",
        "SMILES of two molecules\nCCO a\nCCN b\n",
    ] {
        let records =
            read_with(&ReadOptions::new(), text).unwrap_or_else(|error| panic!("{text}{error}"));
        let found: Vec<_> = records
            .iter()
            .map(|record| format!("{} {}", record.name(), outline(record)))
            .collect();
        assert_eq!(
            found,
            ["a C C O | 0-1:1 1-2:1", "b C C N | 0-1:1 1-2:1"],
            "{text}"
        );
    }
}

#[test]
fn names_may_be_anything_or_absent() {
    assert_eq!(
        names("OCCO 1,2-ethanediol; pure\nCO CO\nC\n"),
        ["1,2-ethanediol; pure", "CO", "3"]
    );
    assert_eq!(names("SMILES,SPLIT\nCCO,train\nCCN,test\n"), ["1", "2"]);
    assert_eq!(
        names("CCO \"quoted\" name\nCCN graph [1]\nCC t # 1\n")[1],
        "graph [1]"
    );
    assert_eq!(names("[Na+].[Cl-]"), ["1"]);
    let table = read(sample("molecules.csv"));
    assert_eq!(table[2].name(), "benzoate, sodium");
    assert_eq!(table[2].class().unwrap(), "inactive");
}

#[test]
fn several_columns_of_smiles_need_a_choice() {
    let text = "id,reactant,product,yield\nr1,CCO,CC(=O)O,high\nr2,CCN,CC(=O)N,low\n";
    assert_refused(
        text,
        1,
        "`reactant`, `product` all hold SMILES; choose one with --smiles-column",
    );
    for column in ["Product", "3"] {
        let options = ReadOptions::new()
            .smiles_column(column)
            .name_column("reactant")
            .class_column("yield");
        let record = &read_with(&options, text).unwrap()[1];
        assert_eq!(
            (record.graph().vertex_count(), record.name()),
            (4, "CCN".into())
        );
        assert_eq!(record.class().unwrap(), "low");
    }
    assert_fault(
        read_with(&ReadOptions::new().smiles_column("smi"), text),
        1,
        "no column `smi`",
    );
}

#[test]
fn a_bad_first_record_is_not_taken_for_a_title() {
    for first in [
        "C1CC a",
        "CC(C a",
        "C[Xx] a",
        "Xx1ccccc1 a",
        "not_a_smiles a",
        "invalid a",
        "??? a",
    ] {
        assert_refused(format!("{first}\nCCO b\nCCN c\n"), 1, "invalid SMILES");
    }
    assert_refused("CCO a\nnot_a_smiles b\nCCN c\n", 2, "invalid SMILES");
    assert_refused("name,smiles\na,oops\nb,CCO\n", 2, "invalid SMILES");
    assert_refused("a,\nb,CCO\nc,CCN\n", 1, "missing");
    assert_refused("name,smiles\na,CCO\n\"b,CCN\nc,CCC\n", 3, "never closed");
    assert!(warnings(open(&ReadOptions::new(), "My own molecules\nCCO a\n"))[0].contains("title"));
}

#[test]
fn a_piece_of_a_name_is_not_taken_for_the_smiles() {
    assert_refused(
        "name,smiles\nethanol,CCO\nN,N,N-trimethylglycine,C[N+](C)(C)CC(=O)[O-]\n",
        3,
        "more cells",
    );
    for text in [
        "a,CCO\nb,CCN\nN,N,N-trimethylamine,CN(C)C\n",
        "a CCO\nb CCN\nvitamin C OCC(O)C1OC(=O)C(O)=C1O\n",
        "smiles,name\nCCO,a\nOCCO,1,2-ethanediol\n",
    ] {
        assert_refused(text, 3, "more cells");
    }
}

#[test]
fn no_record_is_lost_to_a_comment_sign_or_a_stray_quote() {
    assert_eq!(
        names("id,smiles\n#1,CCO\n# off,CC\n#note\nb,CCN\n"),
        ["#1", "b"]
    );
    assert_eq!(names("CCO a\n#CCC off\nCCN b\n"), ["a", "b"]);
    assert_refused("CCO\t\"a\nCCN\tb\nCCC\t\"c\nCCS\td\n", 1, "never closed");
    assert_eq!(
        names("smiles,name,note\nCCO,\"a\n\"\"x\"\"\",\"c\nd\"\nCCN,b,\n"),
        ["a \"x\"", "b"]
    );
}

#[test]
fn any_number_of_threads_gives_the_same_records() {
    let line = |at: usize| {
        if at % 97 == 50 {
            "C1CC\n".into()
        } else {
            format!("{}O\n", "C".repeat(at % 13))
        }
    };
    let text: String = (0..5000).map(line).collect();
    let with = |threads| {
        read_with(
            &ReadOptions::new().skip_invalid(true).threads(threads),
            &text,
        )
        .unwrap()
    };
    let records = with(1);
    assert!(
        records
            .iter()
            .map(Record::position)
            .eq((1..=5000).filter(|position| position % 97 != 51))
    );
    assert!(
        records
            .iter()
            .all(|record| record.graph().vertex_count() == 1 + (record.position() - 1) % 13)
    );
    assert_eq!(with(2), records);
    assert_eq!(with(5), records);

    let cut = gzip(&text);
    let outcome = read_with(
        &ReadOptions::new().skip_invalid(true).threads(2),
        &cut[..cut.len() - 4],
    );
    assert_fault(outcome, 5001, "cut short");
}

#[test]
fn a_plain_list_is_read_despite_a_column_meant_for_another_file() {
    let text = "CCO a\nCCN b\n";
    for options in [
        ReadOptions::new().smiles_column("product"),
        ReadOptions::new().name_column("7"),
    ] {
        assert_eq!(read_with(&options, text).unwrap(), read(text));
        assert!(warnings(open(&options, text))[0].contains("there is no column"));
    }
}

#[test]
fn a_stray_quote_costs_no_other_row() {
    let closed_by_chance = "smiles\tname\nCCO\t\"a\nCCN\tb\nCCCl\tc 2\"\nCCBr\td\n";
    assert_eq!(names(closed_by_chance), ["a", "b", "c 2\"", "d"]);
    assert_warns(closed_by_chance, "input:2: a quote");
    for open in [
        "smiles,name\nCCO,\"a\nCCN,b\nCCC,\"c\"\n",
        "name,smiles\n\"a,CCO\nb,CCN\nc,CCC\n",
    ] {
        let records = read_with(&ReadOptions::new().skip_invalid(true), open).unwrap();
        let found: Vec<_> = records
            .iter()
            .map(|record| (record.position(), record.name()))
            .collect();
        assert_eq!(found, [(2, "b".into()), (3, "c".into())]);
    }
}

#[test]
fn cells_of_many_lines_hide_neither_the_layout_nor_the_header() {
    let sequence = "MKV\nCSC\nNO\n".repeat(40);
    let text =
        format!("id,\"long\nnote\",payload smiles\na,\"{sequence}\",CCO\nb,\"{sequence}\",CCN\n");
    assert_eq!(names(&text), ["a", "b"]);
    assert_silent(text);
}

#[test]
fn poor_names_draw_a_warning_that_names_the_id() {
    assert_warns(
        "Lab ID,Name,smiles\nL1,,CCO\nL2,amine,CCN\nL3,,CCC\n",
        "blank, and `Lab ID`",
    );
    assert_warns(
        "assay_id,mol_id,smiles\nT,m1,CCO\nT,m2,CCN\n",
        "the same, and `mol_id`",
    );
    assert_silent("Lab ID,Name,smiles\nL1,a,CCO\nL2,b,CCN\n");
    assert_silent("mass,name,smiles\n46,,CCO\n45,,CCN\n");
}

#[test]
fn columns_are_kept_as_they_are_written() {
    let values = |text: &str, columns: &[&str]| {
        let record =
            &read_with(&ReadOptions::new().columns(columns.iter().copied()), text).unwrap()[0];
        (0..columns.len())
            .map(|at| record.value(at).unwrap_or("-"))
            .collect::<Vec<_>>()
            .join("|")
    };
    assert_eq!(
        values(
            "id,Structure,Ki\na,OC1=CC=CC=C1,07.50\n",
            &["smiles", "ki", "1", "x"]
        ),
        "OC1=CC=CC=C1|07.50|a|-"
    );
    assert_eq!(
        values("CCO |r| my name\n", &["smiles", "2"]),
        "CCO |r||my name"
    );
}
