//! `index`, and its file in the place of a database.

use std::fs;

use crate::support::{BACKENDS, Folder, HEADER};

#[test]
fn a_saved_index_is_accepted_wherever_a_database_is() {
    let folder = Folder::new();
    folder.stdout("index drugs.smi -o saved");
    let mut commands = vec![
        "knn @ --smiles CCO -k 2".to_owned(),
        "join @ -r 3".into(),
        "ged @ @ --method clb".into(),
    ];
    commands.extend(BACKENDS.map(|backend| format!("range @ @ -r 3 --backend {backend}")));
    for command in commands {
        for options in ["", "--costs costs.toml", "--ignore-vertex-labels"] {
            let on = |file| folder.stdout(&format!("{} {options}", command.replace('@', file)));
            assert_eq!(on("saved"), on("drugs.smi"), "{command} {options}");
        }
    }
    let [saved, text] = ["saved", "drugs.smi"].map(|file| folder.json(&format!("info {file}")));
    assert_eq!([&saved["format"], &saved["costs"]], ["index", "unit"]);
    assert_eq!(saved["edges"], text["edges"]);
}

/// The file must never be made anew. It holds four molecules, read with `--largest-fragment`, and
/// costs with entries of every kind.
#[test]
fn a_version_1_file_keeps_its_names_costs_and_options() {
    let folder = Folder::new()
        .with("old", include_bytes!("version-1.embassi"))
        .with("more.smi", "CO\n");
    let search = || folder.stdout("range old --smiles 'CCBr.N q' --smiles 'CO m' -r 6");
    let near_q = "q\tchloroethane\t0.25\t0.25\nq\tethanol\t4\t4\n";
    let near_m = "m\t4\t0.125\t0.125\nm\tethanol\t3\t3\n";
    assert_eq!(search(), format!("{HEADER}{near_q}{near_m}"));
    folder.stdout("index more.smi -o old --append");
    assert_eq!(search(), format!("{HEADER}{near_q}m\t5\t0\t0\n{near_m}"));
}

/// Nor must this one, which was written with `--model common-bonds --largest-fragment --with mass,smiles`.
#[test]
fn a_version_2_file_keeps_its_model_options_and_columns() {
    let folder = Folder::new().with("old", include_bytes!("version-2.embassi"));
    assert_eq!(
        folder.stdout("range old --smiles 'CCO.N q' -r 2 --with mass,smiles"),
        "query\tgraph\tdistance\tlower_bound\tmass\tsmiles\n\
         q\tethanol\t0\t0\t46.07\tCCO.O\n\
         q\t4\t1\t1\t32.04\tCO\n\
         q\tchloroethane\t2\t2\t64.51\tCCCl\n"
    );
    assert_eq!(folder.json("info old")["model"], "common-bonds");
}

#[test]
fn it_remembers_its_costs_and_how_it_was_read() {
    let folder = Folder::new().with("unit.toml", "[vertex]\ninsert = 1\n");
    let search =
        |database: &str| folder.stdout(&format!("knn {database} --smiles CC(=O)Nc1ccccc1.Cl -k 3"));
    folder.stdout("index drugs.smi -o priced --costs costs.toml");
    assert_eq!(search("priced"), search("drugs.smi --costs costs.toml"));
    assert_eq!(search("priced --costs unit.toml"), search("drugs.smi"));
    folder.stdout("index drugs.smi -o plain --ignore-edge-labels --largest-fragment");
    assert_eq!(
        search("plain"),
        search("drugs.smi --ignore-edge-labels --largest-fragment")
    );
    assert_ne!(search("plain"), search("drugs.smi"));
    assert_eq!(
        folder.json("info plain")["options"],
        serde_json::json!(["--ignore-edge-labels", "--largest-fragment"])
    );
    folder.fails(
        "knn plain --smiles C -k 1 --keep-hydrogens",
        1,
        &["plain", "--keep-hydrogens", "rebuild"],
    );
}

#[test]
fn appending_equals_indexing_the_files_joined() {
    let (first, second) = ("CCO\nCCN named\nC1CC\n", "CC[Se]\nC(\nCCCO\n");
    let folder = Folder::new()
        .with("first.smi", first)
        .with("second.smi", second)
        .with("both.smi", [first, second].concat());
    for arguments in ["first.smi", "second.smi --append"] {
        assert_eq!(
            folder
                .run(&format!("index {arguments} -o saved --skip-invalid"))
                .status,
            Some(0)
        );
    }
    let joined = folder.run("join both.smi --radius 9 --skip-invalid").stdout;
    assert!(joined.contains("\n4\t6\t"));
    assert_eq!(folder.stdout("join saved --radius 9"), joined);
}

#[test]
fn a_refused_append_changes_nothing() {
    let folder = Folder::new().with("bad.smi", "CCO\nCCN\nC1CC\n");
    folder.stdout("index drugs.smi -o saved");
    let before = fs::read(folder.path("saved")).unwrap();
    folder.fails("index bad.smi -o saved --append", 1, &["bad.smi:3"]);
    folder.fails(
        "index drugs.smi -o saved --append --ignore-edge-labels",
        1,
        &["rebuild"],
    );
    folder.fails(
        "index shapes.txt -o saved --append --directed",
        1,
        &["shapes.txt", "graph path", "directed"],
    );
    folder.fails(
        "index drugs.smi -o shapes.txt --append",
        1,
        &["shapes.txt", "saved index"],
    );
    folder.fails("index drugs.smi -o absent --append", 1, &["absent"]);
    assert_eq!(fs::read(folder.path("saved")).unwrap(), before);
}

#[cfg(unix)]
#[test]
fn simultaneous_appends_all_arrive() {
    let folder = Folder::new();
    folder.stdout("index shapes.txt -o saved");
    let appends = [(); 6].map(|()| {
        folder
            .command("index shapes.txt -o saved --append")
            .spawn()
            .unwrap()
    });
    for mut append in appends {
        assert!(append.wait().unwrap().success());
    }
    assert_eq!(folder.json("info saved")["graphs"], 7 * 6);
}

#[test]
fn a_damaged_file_is_bad_input() {
    let folder = Folder::new();
    folder.stdout("index drugs.smi -o saved");
    let mut bytes = fs::read(folder.path("saved")).unwrap();
    let middle = bytes.len() / 2;
    bytes[middle] ^= 1;
    let folder = folder
        .with("short", &bytes[..middle])
        .with("flipped", &bytes);
    folder.fails("knn short --smiles C -k 1", 1, &["short: "]);
    folder.fails("knn flipped --smiles C -k 1", 1, &["flipped: "]);
}

#[test]
fn it_may_come_from_a_pipe() {
    let folder = Folder::new();
    folder.stdout("index drugs.smi -o saved --costs costs.toml");
    let bytes = fs::read(folder.path("saved")).unwrap();
    let pipes: &[&str] = if cfg!(unix) {
        &["-", "/dev/stdin"]
    } else {
        &["-"]
    };
    for command in [
        "knn @ --smiles CCO -k 2",
        "ged @ @ --method clb",
        "convert @",
    ] {
        let expected = folder.stdout(&command.replace('@', "saved"));
        for pipe in pipes {
            let run = folder.pipe(&command.replace('@', pipe), &bytes);
            assert_eq!((run.stdout, run.stderr), (expected.clone(), String::new()));
        }
    }
    let cut = folder.pipe("info -", &bytes[..bytes.len() / 2]);
    assert_eq!(cut.status, Some(1));
    assert!(
        cut.stderr.starts_with("error: standard input: "),
        "{}",
        cut.stderr
    );
}

#[test]
fn a_direction_that_comes_too_late_draws_a_warning() {
    let folder = Folder::new();
    folder.stdout("index shapes.txt -o saved");
    assert!(
        folder
            .run("join saved -r 1 --directed")
            .stderr
            .contains("stays undirected")
    );
    folder.stdout("index shapes.txt -o saved --directed");
    folder.stdout("join saved -r 1 --directed");
}
