use std::io::Cursor;

use embassi_core::{LabelCosts, Table};
use embassi_io::{CostFile, Error, Label, ReadOptions};

use crate::support::*;
use crate::variations::saved_forms;

fn parse(text: impl AsRef<[u8]>) -> Result<CostFile, Error> {
    ReadOptions::new().read_costs_stream("input", Cursor::new(text.as_ref().to_vec()))
}

fn relabel(table: &Table<Label>, from: &str, to: &str) -> f64 {
    table.relabel(&from.into(), &to.into())
}

/// The costs among C, Né and O, row by row.
fn matrix(csv: impl AsRef<[u8]>) -> Result<Vec<f64>, Error> {
    let files = folder(&[
        ("costs.toml", "[vertex]\nmatrix = 'm.csv'".as_bytes()),
        ("m.csv", csv.as_ref()),
    ]);
    let costs = ReadOptions::new()
        .read_costs(files.path().join("costs.toml"))?
        .into_costs();
    let labels = ["C", "Né", "O"];
    Ok(labels
        .iter()
        .flat_map(|from| labels.map(|to| relabel(costs.vertex(), from, to)))
        .collect())
}

#[test]
fn reads_every_key_however_the_file_is_saved() {
    for (form, bytes) in saved_forms(&sample("costs.toml")) {
        let costs = parse(bytes).unwrap().into_costs();
        let (vertex, edge) = (costs.vertex(), costs.edge());
        let pairs = [
            ("Cl", "Br"),
            ("Br", "Cl"),
            ("Né", "Né"),
            ("C", "C"),
            ("C", "Br"),
        ];
        let mut found: Vec<f64> = pairs
            .iter()
            .map(|(from, to)| relabel(vertex, from, to))
            .collect();
        found.extend([
            vertex.insert(&"H".into()),
            vertex.insert(&"C".into()),
            vertex.delete(&"H".into()),
        ]);
        found.extend([
            relabel(edge, "1", "ar"),
            relabel(edge, "ar", "1"),
            relabel(edge, "1", "2"),
        ]);
        assert_eq!(
            found,
            [0.5, 0.5, 0.25, 0.0, 4.0, 0.75, 2.5, 1.0, 0.1, 0.2, 1.0],
            "{form}"
        );
    }
}

#[test]
fn names_a_bad_entry_and_its_line() {
    for (entry, cause) in [
        ("insert = -1", "`vertex.insert` is `-1`, which is negative"),
        ("delete = nan", "not a number"),
        ("relabel = inf", "infinite"),
        ("insert = 1e300", "overflow"),
        ("insert = \"one\"", "not a number"),
        ("insert = 0,5", "with a point"),
        ("insrt = 1", "unknown key `insrt`"),
        ("[vertices]", "unknown key `vertices`"),
        (
            "pairs = [{ from = 'a', to = 'b', cost = -0.5 }]",
            "relabelling `a` to `b`",
        ),
        (
            "pairs = [{ from = 'a', to = 'b', price = 1 }]",
            "unknown key `price`",
        ),
        ("pairs = [{ from = 'a' }]", "needs `from` and `to`"),
        (
            "pairs = [{ from = 'a', to = 'b' }, { from = 'a', to = 'b', cost = 2 }]",
            "two different",
        ),
        ("labels = [{ label = 'H', delete = -2 }]", "deleting `H`"),
        ("matrix = 'no such file.csv'", "no such file.csv"),
    ] {
        assert_fault(parse(format!("[vertex]\n{entry}\n")), 2, cause);
    }
    assert_fault(parse(sample("matrix.csv")), 1, "matrix = ");
}

#[test]
fn warns_of_labels_that_no_graph_has() {
    assert_eq!(parse("").unwrap().warnings().len(), 1);
    let file = parse(sample("costs.toml")).unwrap();
    let unused = file.unused_labels(|label| label != "Br", |_| true);
    assert_eq!(
        unused.iter().map(ToString::to_string).collect::<Vec<_>>(),
        ["input: no graph has the vertex label `Br`"]
    );
}

#[test]
fn reads_a_matrix_as_spreadsheets_save_it() {
    let clean = sample("matrix.csv");
    let european = clean.replace(',', ";").replace('.', ",");
    let mut forms: Vec<Vec<u8>> = saved_forms(&clean)
        .into_iter()
        .map(|(_, bytes)| bytes)
        .collect();
    forms.extend(
        [
            format!("sep=;\nCosts; in euros, 2024;;\n;;;\n{european};;;\n"),
            format!("Atom costs\n{}", clean.replace(',', "\t")),
            format!("C, N and O\n{clean}"),
            european.replace(';', "\t"),
            clean.replace(',', " , "),
            clean.replace(',', "   "),
            clean.replace("atom", ""),
            clean.replace("atom,", ""),
            clean.replace('\n', ",,\n"),
            format!(",{}", clean.replace('\n', "\n,")),
            format!(
                "\"{}\"",
                european
                    .trim()
                    .replace(';', "\",\"")
                    .replace('\n', "\"\n\"")
            ),
            ",O,C,Né\nNé,2,0.75,0\nO,,,\nC,1.25,0,0.5\n".into(),
        ]
        .map(String::into_bytes),
    );
    for form in forms {
        let expected = vec![0.0, 0.5, 1.25, 0.75, 0.0, 2.0, 1.25, 2.0, 0.0];
        assert_eq!(
            matrix(&form),
            Ok(expected),
            "{}",
            String::from_utf8_lossy(&form)
        );
    }
    let triangle = matrix(",C,Né,O\nC,0\nNé,3,0\nO,4,5,0\n").unwrap();
    assert_eq!(triangle, [0.0, 3.0, 4.0, 3.0, 0.0, 5.0, 4.0, 5.0, 0.0]);
}

#[test]
fn refuses_a_matrix_that_could_be_misread() {
    for (csv, line, cause) in [
        (
            ",C,O\nC,0,0,5\nO,0,5,0\n",
            2,
            "decimal commas need semicolons",
        ),
        (";C;O\nC;0;1.500\nO;1.500;0\n", 2, "decimals or thousands"),
        (";C;O\nC;0;1.5\nO;1,5;0\n", 3, "mix points and commas"),
        (",C,O\nC,0,1\n", 1, "column `O` has no row"),
        (",C,O\nC,0,1\nN,1,0\n", 3, "row `N` has no column"),
        (",C,O\nC,0,1\nC,1,0\n", 3, "twice"),
        (",C,O\nC,0,1\nO,1\n", 3, "fewer"),
        (",C,O\nC,0,-1\nO,1,0\n", 2, "relabelling `C` to `O` is `-1`"),
        (",C,O\nC,0,NA\nO,1,0\n", 2, "not a number"),
        ("\n", 0, "empty"),
    ] {
        assert_fault(matrix(csv), line, cause);
    }
}

#[test]
fn whole_numbers_may_have_any_spelling_of_toml() {
    let text =
        "[edge]\ninsert = 0x10\ndelete = 1_0.5\npairs = [{ from = +1, to = 0b10, cost = 1_000 }]";
    let costs = parse(text).unwrap().into_costs();
    let (edge, one, two) = (costs.edge(), &Label::from("1"), &Label::from("2"));
    assert_eq!(
        (edge.insert(one), edge.delete(one), edge.relabel(one, two)),
        (16.0, 10.5, 1000.0)
    );
}
