//! Bad input and bad usage.

use crate::support::{Folder, HEADER};

#[test]
fn bad_input_names_the_file_the_line_and_the_cause() {
    let folder = Folder::new()
        .with("bad.txt", "t # one\nv 0 A\ne 0 7 x\n")
        .with("negative.toml", "[vertex]\ninsert = -1\n")
        .with("typo.toml", "[edge]\ninsret = 1\n");
    for command in [
        "range bad.txt shapes.txt -r 1",
        "knn shapes.txt bad.txt -k 1",
        "ged bad.txt shapes.txt",
        "join bad.txt -r 1",
        "info bad.txt",
        "index bad.txt -o saved",
    ] {
        folder.fails(command, 1, &["error: bad.txt:3: ", "7"]);
    }
    assert!(!folder.path("saved").exists());
    let graph = |directed| {
        format!(
            r#"{{"directed": {directed}, "nodes": [{{"id": 0}}], "edges": [{{"source": 0, "target": 0}}]}}"#
        )
    };
    let folder = folder.with("mixed.json", format!("[{}, {}]", graph(true), graph(false)));
    folder.fails(
        "join mixed.json -r 1",
        1,
        &["mixed.json", "position 2", "directed"],
    );
    folder.fails("info absent.txt", 1, &["absent.txt"]);
    folder.fails("info drugs.smi --format gspan", 1, &["drugs.smi"]);
    folder.fails("knn drugs.smi --smiles C1CC -k 1", 1, &["C1CC", "ring"]);
    folder.fails(
        "join shapes.txt -r 1 --costs negative.toml",
        1,
        &["negative.toml:2: ", "insert"],
    );
    folder.fails(
        "join shapes.txt -r 1 --costs typo.toml",
        1,
        &["typo.toml:2: ", "insret"],
    );
    folder.fails(
        "knn shapes.txt --smiles CC -k 1 --directed",
        1,
        &["shapes.txt", "directed"],
    );
    folder.fails(
        "ged shapes.txt shapes.txt --query circle",
        1,
        &["shapes.txt", "circle"],
    );
    folder.fails(
        "ged shapes.txt shapes.txt --svg nowhere/edits.svg",
        1,
        &["nowhere"],
    );
}

#[test]
fn skipping_keeps_the_other_positions() {
    let folder = Folder::new().with("gaps.smi", "CCO\nC1CC\nCCN\n");
    let run = folder.run("range gaps.smi --smiles NCC --radius 0 --skip-invalid");
    assert_eq!(
        (run.status, run.stdout),
        (Some(0), format!("{HEADER}1\t3\t0\t0\n"))
    );
    assert!(run.stderr.contains("gaps.smi:2") && run.stderr.contains("skipped 1 invalid record\n"));
}

#[test]
fn bad_usage_has_its_own_status() {
    let folder = Folder::new();
    let cases = [
        ("", "Usage"),
        ("range drugs.smi drugs.smi", "--radius"),
        ("range drugs.smi --radius 1", "QUERIES"),
        ("range drugs.smi drugs.smi --radius -1", "not negative"),
        ("range drugs.smi drugs.smi --radius NaN", "not negative"),
        (
            "range drugs.smi drugs.smi --radius 1 --smiles C",
            "--smiles",
        ),
        ("range - - --radius 1", "standard input"),
        ("knn drugs.smi drugs.smi -k 0", "1 or more"),
        ("knn drugs.smi drugs.smi -k 1 --threads 0", "--threads"),
        ("knn drugs.smi drugs.smi -k 1 --backend heap", "cover-tree"),
        (
            "knn drugs.smi drugs.smi -k 1 --time-limit soon",
            "--time-limit",
        ),
        ("ged drugs.smi", "<B>"),
        ("ged --smiles C", "twice"),
        (
            "ged --smiles C --smiles N --method clb --explain",
            "edit path",
        ),
        ("ged --smiles C --smiles N --beam-width 3", "--method beam"),
        ("ged drugs.smi drugs.smi --svg all.svg", "--query"),
        ("ged --smiles C --smiles N --svg -", "needs a file"),
        ("convert drugs.smi -o drugs.sdf", "--to"),
        ("index drugs.smi -o -", "regular file"),
    ];
    for (arguments, part) in cases {
        folder.fails(arguments, 2, &[part]);
    }
}
