//! `matrix`: its files, and going on after a stop.

use std::fs;

use crate::support::{Folder, tangle};

const THREE: &str = "CCO =ethanol\nOCC copy\nCCCCN amine\n";

fn cells(folder: &Folder, name: &str) -> Vec<f64> {
    let bytes = fs::read(folder.path(name)).unwrap();
    let cells = bytes[128..].as_chunks().0.iter();
    cells.map(|&cell| f64::from_le_bytes(cell)).collect()
}

fn unfinished(folder: &Folder) -> Vec<std::path::PathBuf> {
    let paths = fs::read_dir(folder.path(""))
        .unwrap()
        .map(|entry| entry.unwrap().path());
    paths
        .filter(|path| path.extension().is_some_and(|ending| ending == "partial"))
        .collect()
}

#[test]
fn a_numpy_file_has_its_header_and_its_cells_in_row_order() {
    let folder = Folder::new()
        .with("a.smi", THREE)
        .with("b.smi", "CCO\nCCN\n");
    // The second run replaces a file, which takes another way.
    for _ in 0..2 {
        assert_eq!(
            folder.stdout("matrix a.smi b.smi -o out.npy --threshold 4"),
            ""
        );
        let literal = "{'descr': '<f8', 'fortran_order': False, 'shape': (3, 2), }";
        let header = [
            b"\x93NUMPY\x01\x00v\x00",
            format!("{literal:117}\n").as_bytes(),
        ]
        .concat();
        assert!(
            fs::read(folder.path("out.npy"))
                .unwrap()
                .starts_with(&header)
        );
        assert_eq!(
            cells(&folder, "out.npy"),
            [0.0, 1.0, 0.0, 1.0, f64::INFINITY, 4.0]
        );
        assert!(unfinished(&folder).is_empty());
    }
}

#[test]
fn a_table_has_the_names_as_text() {
    let folder = Folder::new().with("a.smi", THREE);
    let run = folder.run("matrix a.smi -o out.csv --model mces --threshold 1 --myopic --stats");
    let expected = "query,'=ethanol,copy,amine\n'=ethanol,0,0,4\ncopy,0,0,4\namine,4,4,0\n";
    assert_eq!(
        (folder.read("out.csv").as_str(), &run.stats()["candidates"]),
        (expected, &3.into())
    );
    folder.stdout("matrix a.smi -o out.tsv --model subgraph --threshold 1");
    assert!(
        folder
            .read("out.tsv")
            .ends_with("copy\t0\t0\t1\namine\tinf\tinf\t0\n")
    );
}

#[test]
fn only_a_longer_time_limit_retries_the_unproven_cells() {
    let graphs = [
        "t # dot\nv 0 A\n".into(),
        tangle("knot", 1),
        tangle("snarl", 2),
    ]
    .concat();
    let folder = Folder::new().with("a.txt", graphs);
    let run = |options: &str| {
        let run = folder.run(&format!("matrix a.txt -o out.npy --stats {options}"));
        assert_eq!(run.status, Some(3), "{}", run.stderr);
        let unproven = cells(&folder, "out.npy")
            .iter()
            .filter(|cell| cell.is_nan())
            .count();
        assert_eq!(run.stats()["unproven"], unproven);
        (
            run.stats()["candidates"].as_u64().unwrap(),
            unproven,
            run.stderr,
        )
    };
    let (computed, unproven, _) = run("--time-limit 0.5");
    assert_eq!((computed, unproven), (6, 2));
    assert_eq!(
        [run("--time-limit 0.5").0, run("--time-limit 0.6").0],
        [0, 1]
    );
    let (computed, _, warnings) = run("--time-limit 0.2 --model common-bonds");
    assert!(computed == 6 && warnings.contains("is for other graphs, costs or options"));
}

#[cfg(unix)]
#[test]
fn a_run_that_is_interrupted_or_killed_goes_on_and_ends_alike() {
    use std::os::unix::process::ExitStatusExt;

    // The rows of the small graphs are done long before the hard pair is given up.
    let small = "t # dot\nv 0 A\nt # dash\nv 0 A\nv 1 A\ne 0 1 x\n".into();
    let folder = Folder::new().with(
        "a.txt",
        [small, tangle("knot", 1), tangle("snarl", 2)].concat(),
    );
    let command =
        |out, limit| format!("matrix a.txt -o {out} --threads 1 --stats --time-limit {limit}");
    assert_eq!(folder.run(&command("whole.npy", 0.5)).status, Some(3));
    for (signal, out) in [(2, "interrupted.npy"), (9, "killed.npy")] {
        for path in unfinished(&folder) {
            fs::remove_file(path).unwrap();
        }
        let mut child = folder.command(&command(out, 600.0)).spawn().unwrap();
        let has_two_rows = |path: &std::path::PathBuf| {
            let bytes = fs::read(path).unwrap();
            bytes
                .get(128 + 8 * 7..)
                .and_then(<[u8]>::first_chunk)
                .is_some_and(|&cell| !f64::from_le_bytes(cell).is_nan())
        };
        while !unfinished(&folder).iter().any(has_two_rows) {
            assert!(child.try_wait().unwrap().is_none());
            std::thread::sleep(std::time::Duration::from_millis(10));
        }
        folder.fails(&command(out, 1.0), 1, &["another process"]);
        crate::support::send(signal, &child);
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert!(!folder.path(out).exists());
        assert!(
            fs::read(&unfinished(&folder)[0])
                .unwrap()
                .starts_with(b"EmbAssi")
        );

        let computed = &folder.run(&command(out, 0.5)).stats()["candidates"];
        assert!(matches!(computed.as_u64(), Some(2 | 3)), "{computed}");
        assert_eq!(
            fs::read(folder.path(out)).unwrap(),
            fs::read(folder.path("whole.npy")).unwrap()
        );
    }
}

#[test]
fn what_cannot_be_done_is_refused_and_leaves_no_file() {
    let folder = Folder::new()
        .with("a.smi", THREE)
        .with("gap.smi", "CCO\nCCN\nC1C\n");
    folder.fails("matrix a.smi -o a.smi", 2, &["is an input"]);
    folder.fails("matrix a.smi -o out.csv.gz", 2, &["not compressed"]);
    folder.fails("matrix . -o out.npy", 2, &["input folder"]);
    folder.fails("matrix a.smi -o -", 2, &["regular file"]);
    folder.fails(
        "matrix a.smi -o out.npy --model mces --ignore-edge-labels",
        1,
        &["needs the bonds"],
    );
    assert!(unfinished(&folder).is_empty() && !folder.path("out.npy").exists());
    folder.warns(
        "matrix gap.smi -o out.npy --skip-invalid",
        &["no row or column"],
    );
}

#[test]
#[ignore = "needs EMBASSI_DATA"]
fn both_myopic_columns_are_reproduced() {
    use crate::real_data::data;

    let molecules = fs::read_to_string(data("mces/biostructures.csv")).unwrap();
    let molecules: Vec<_> = molecules.lines().collect();
    let known = fs::read_to_string(data("mces/pairs.tsv")).unwrap();
    let known: Vec<Vec<_>> = known
        .lines()
        .skip(1)
        .map(|line| line.split('\t').collect())
        .collect();
    let smiles = |position: &str| molecules[position.parse::<usize>().unwrap()];
    let table: Vec<_> = known
        .iter()
        .map(|row| [smiles(row[0]), smiles(row[1])].join(","))
        .collect();
    let folder = Folder::new().with("pairs.csv", table.join("\n"));
    for (threshold, column) in [(10, 3), (15, 4)] {
        let command =
            format!("ged --pairs pairs.csv --model mces --myopic --threshold {threshold}");
        let expected: Vec<f64> = known
            .iter()
            .map(|row| row[column].parse().unwrap())
            .collect();
        assert_eq!(folder.distances(&command), expected);
    }
}

#[test]
fn no_limit_leaves_copies_or_a_myopic_bound_at_the_threshold_unproven() {
    let folder = Folder::new().with("rings.smi", "C1CCCC1\nC1CCCCC1\nC(C1)CCC1\n");
    folder.stdout("matrix rings.smi -o out.npy --model mces --threshold 1 --myopic --time-limit 0");
    assert_eq!(
        cells(&folder, "out.npy"),
        [0.0, 1.0, 0.0, 1.0, 0.0, 1.0, 0.0, 1.0, 0.0]
    );
}
