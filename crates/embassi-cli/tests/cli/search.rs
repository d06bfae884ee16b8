//! `range`, `knn` and `join`.

use crate::support::{BACKENDS, Folder, HEADER, Row, by_query, nearest, rows};

#[test]
fn range_goes_by_distance_and_then_by_position() {
    let folder = Folder::new().with("query.smi", "O=C1N(C)C(=O)C2=C(N=CN2C)N1C coffee\n");
    let expected =
        "coffee\tcaffeine\t0\t0\ncoffee\ttheophylline\t2\t2\ncoffee\ttheobromine\t2\t2\n";
    assert_eq!(
        folder.stdout("range drugs.smi query.smi --radius 2"),
        format!("{HEADER}{expected}")
    );
}

#[test]
fn knn_keeps_ties_and_numbers_typed_queries() {
    let folder = Folder::new().with("small.smi", "CCO\nCCN\nCCS\nCCCCC\n");
    let expected =
        "1\t1\t0\t0\n1\t2\t1\t1\n1\t3\t1\t1\n2\t4\t2\t2\n2\t1\t3\t3\n2\t2\t3\t3\n2\t3\t3\t3\n";
    assert_eq!(
        folder.stdout("knn small.smi --smiles OCC --smiles CCCC -k 2"),
        format!("{HEADER}{expected}")
    );
    assert_eq!(folder.rows("knn small.smi --smiles C -k 99").len(), 4);
}

#[test]
fn an_empty_answer_is_done() {
    assert_eq!(
        Folder::new().stdout("range drugs.smi --smiles C --radius 1"),
        HEADER
    );
}

#[test]
fn searches_agree_with_the_matrix_whatever_the_backend_and_threads() {
    let folder = Folder::new();
    let small: Vec<_> = folder
        .read("drugs.smi")
        .lines()
        .take(17)
        .map(String::from)
        .collect();
    let position = |name: &str| {
        small
            .iter()
            .position(|line| line.ends_with(&format!(" {name}")))
    };
    let folder = folder.with("small.smi", small.join("\n"));
    for costs in ["--ignore-edge-labels", "--costs costs.toml"] {
        let search = |command: &str| rows(&folder.run(&format!("{command} {costs}")).stdout);
        let matrix = search("ged small.smi small.smi");
        let within: Vec<Row> = matrix
            .iter()
            .filter(|row| row.lower_bound <= 7.5)
            .cloned()
            .collect();
        let nearest: Vec<Row> = by_query(&matrix)
            .flat_map(|rows| nearest(rows, 3))
            .collect();
        let mut pairs = within.clone();
        pairs.retain(|row| position(&row.query) < position(&row.graph));
        assert!(pairs.len() > 5);
        for (backend, threads) in BACKENDS.iter().zip([1, 2, 3, 2]) {
            let options = format!("--backend {backend} --threads {threads}");
            assert_eq!(
                search(&format!("range small.smi small.smi --radius 7.5 {options}")),
                within
            );
            assert_eq!(
                search(&format!("knn small.smi small.smi -k 3 {options}")),
                nearest
            );
            assert_eq!(
                search(&format!("join small.smi --radius 7.5 {options}")),
                pairs
            );
        }
    }
}

#[test]
fn asymmetric_costs_run_from_the_query_to_the_graph() {
    let folder = Folder::new().with("two.smi", "C small\nCC large\n").with(
        "skewed.toml",
        "[vertex]\ninsert = 0.1\ndelete = 2\n[edge]\ninsert = 0.2\n",
    );
    let both = format!("{HEADER}small\tlarge\t0.3\t0.3\nlarge\tsmall\t3\t3\n");
    assert_eq!(
        folder.stdout("join two.smi --radius 3 --costs skewed.toml"),
        both
    );
    assert_eq!(
        folder
            .rows("join two.smi --radius 0.3 --costs skewed.toml")
            .len(),
        1
    );
    let mut matrix = folder.rows("ged two.smi two.smi --costs skewed.toml");
    matrix.retain(|row| row.query != row.graph);
    assert_eq!(matrix, rows(&both));
}

#[test]
fn reading_options_change_the_graphs() {
    let folder = Folder::new()
        .with("forth.txt", "t # forth\nv 0 A\nv 1 B\ne 0 1 x\n")
        .with("back.txt", "t # back\nv 0 A\nv 1 B\ne 1 0 x\n")
        .with("salt.smi", "CC(=O)[O-].[Na+]\n");
    let distance = |arguments: &str| folder.rows(&format!("knn -k 1 {arguments}"))[0].distance;
    assert_eq!(distance("forth.txt back.txt"), Some(0.0));
    assert_eq!(distance("forth.txt back.txt --directed"), Some(2.0));
    assert_eq!(
        distance("forth.txt back.txt --directed --ignore-vertex-labels"),
        Some(0.0)
    );
    assert_eq!(distance("salt.smi --smiles CC(O)O"), Some(2.0));
    assert_eq!(
        distance("salt.smi --smiles CC(O)O --ignore-edge-labels"),
        Some(1.0)
    );
    assert_eq!(
        distance("salt.smi --smiles CC(=O)O --largest-fragment"),
        Some(0.0)
    );
    assert_eq!(
        distance("salt.smi --smiles CC(=O)O --largest-fragment --keep-hydrogens"),
        Some(2.0)
    );
}

#[test]
fn either_input_may_be_standard_input() {
    let folder = Folder::new();
    let expected = folder.stdout("range shapes.txt shapes.txt --radius 2");
    for files in ["- shapes.txt", "shapes.txt -"] {
        let run = folder.pipe(
            &format!("range {files} --radius 2"),
            folder.read("shapes.txt"),
        );
        assert_eq!(run.stdout, expected);
    }
}

#[test]
fn stats_end_standard_error() {
    let run = Folder::new().run("range drugs.smi drugs.smi --radius 3 --stats --threads 1");
    let stats = run.stats();
    let number = |key: &str| stats[key].as_f64().unwrap();
    for key in [
        "load_seconds",
        "index_seconds",
        "filter_seconds",
        "verify_seconds",
    ] {
        assert!(number(key) > 0.0, "{key}");
    }
    let times = stats["per_query_seconds"].as_array().unwrap();
    let total: f64 = times.iter().map(|time| time.as_f64().unwrap()).sum();
    assert!((total - number("query_seconds")).abs() < 1e-6);
    assert_eq!(stats["graphs"], times.len());
    assert_eq!(stats["rows"], rows(&run.stdout).len());
    assert!(number("candidates") >= number("verified") && number("verified") > 0.0);
    assert_eq!(stats["stages"][0]["candidates"], stats["candidates"]);
}

#[test]
fn labels_that_nothing_has_draw_a_warning() {
    let folder = Folder::new().with(
        "odd.toml",
        "[vertex]\npairs = [{ from = \"C\", to = \"Xe\", cost = 0.5 }]\n",
    );
    for command in [
        "knn drugs.smi --smiles C -k 1",
        "ged --smiles C --smiles N",
        "index drugs.smi -o saved",
    ] {
        let run = folder.run(&format!("{command} --costs odd.toml"));
        assert_eq!(run.status, Some(0));
        assert!(
            run.stderr.starts_with("warning: odd.toml") && run.stderr.contains("`Xe`"),
            "{}",
            run.stderr
        );
    }
    folder.stdout("range drugs.smi --smiles [Xe] --smiles C --radius 1 --costs odd.toml");
    let run = folder.run("knn shapes.txt --smiles NO -k 1");
    assert!(run.stderr.contains("no vertex label in common"));
}

#[test]
fn costs_and_very_short_inputs_may_come_from_standard_input() {
    let folder = Folder::new();
    let search = "knn drugs.smi --smiles CCO -k 2 --costs";
    assert_eq!(
        folder
            .pipe(&format!("{search} -"), folder.read("costs.toml"))
            .stdout,
        folder.stdout(&format!("{search} costs.toml"))
    );
    assert_eq!(folder.pipe("convert -", "C").stdout, "t # 1\nv 0 C\n");
    folder.fails("join - -r 1 --costs -", 2, &["only one input"]);
}
