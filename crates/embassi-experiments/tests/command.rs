//! The command on a folder of tiny datasets.

use std::fs;
use std::path::Path;
use std::process::{Command, Output};

/// Chains of one to eight carbon atoms. Those of n and m atoms are 2·|n − m| apart.
fn write_chains(folder: &Path) {
    let chains: Vec<_> = (1..=8).map(|length| "C".repeat(length)).collect();
    fs::create_dir(folder.join("graphs")).unwrap();
    for name in ["kki", "mutag", "nci1", "ptc_fm", "mcf7-balanced", "moses"] {
        fs::write(folder.join(format!("graphs/{name}.smi")), chains.join("\n")).unwrap();
    }
}

fn run(folder: &Path, options: &[&str]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_embassi-experiments"));
    command
        .arg(folder)
        .arg("--output")
        .arg(folder)
        .args(options)
        .output()
        .unwrap()
}

#[test]
fn it_rewrites_its_sections_and_keeps_the_prose() {
    let folder = tempfile::tempdir().unwrap();
    let (folder, page) = (folder.path(), folder.path().join("experiments.md"));
    write_chains(folder);
    fs::write(&page, "Before.\n<!-- q2 -->\nstale\n<!-- /q2 -->\nAfter.\n").unwrap();
    // So generous a limit that a busy machine cannot change the counts.
    let output = run(folder, &["--effort", "4"]);
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );

    let text = fs::read_to_string(page).unwrap();
    assert!(
        text.starts_with("Before.\n<!-- q2 -->\n![")
            && text.contains("<!-- /q2 -->\nAfter.\n")
            && !text.contains("stale")
    );
    let without_times = |row: &str| {
        let line = text.lines().find(|line| line.starts_with(row)).unwrap();
        line[row.len()..]
            .split_terminator('|')
            .map(|cell| cell.split('/').next().unwrap().trim())
            .collect::<Vec<_>>()
    };
    assert_eq!(without_times("| LLB |"), ["50.0"; 5]);
    assert_eq!(without_times("| CLB |"), ["0.0"; 5]);
    // Of the 64 pairs, 8 are at distance 0, 14 at distance 2 and 12 at distance 4.
    assert_eq!(
        without_times("| moses | CLB |"),
        ["1.0", "2.8", "2.8", "4.2", "4.2"]
    );
    assert_eq!(
        without_times("| kki | SLF alone |"),
        without_times("| moses | CLB |")
    );
    assert_eq!(
        without_times("| kki | 1 |"),
        ["–", "–", "1.8", "1.8", "1.8", "1.8"]
    );
    for question in 1..=4 {
        let plot = fs::read_to_string(folder.join(format!("experiments/q{question}.svg"))).unwrap();
        assert!(plot.contains("CLB") && plot.trim_end().ends_with("</svg>"));
    }
}

#[test]
fn a_missing_dataset_is_named_before_any_work() {
    let folder = tempfile::tempdir().unwrap();
    write_chains(folder.path());
    fs::remove_file(folder.path().join("graphs/moses.smi")).unwrap();
    let output = run(folder.path(), &[]);
    assert_eq!(output.status.code(), Some(1));
    assert!(
        String::from_utf8_lossy(&output.stderr)
            .contains("expected one file named moses.*, found 0")
    );
    assert!(!folder.path().join("experiments.md").exists());
}
