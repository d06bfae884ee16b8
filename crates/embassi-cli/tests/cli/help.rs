//! The help and the manual say what the program does.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::support::Folder;

const COMMANDS: [&str; 9] = [
    "range",
    "knn",
    "ged",
    "matrix",
    "join",
    "index",
    "info",
    "convert",
    "completions",
];

fn manual() -> String {
    std::fs::read_to_string(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/../../docs/command-line.md"
    ))
    .unwrap()
}

#[test]
fn every_example_in_the_help_runs() {
    let folder = Folder::new().with("queries.smi", "CCO\nc1ccccc1O\n");
    for command in COMMANDS.into_iter().chain([""]) {
        let help = folder.stdout(&format!("{command} --help"));
        let lines = help.split_once("Examples:").unwrap().1.lines();
        let examples: Vec<_> = lines
            .filter_map(|line| line.strip_prefix("  embassi "))
            .collect();
        assert!(!examples.is_empty(), "{command}");
        for example in examples {
            folder.stdout(example.split(" > ").next().unwrap());
        }
    }
}

#[test]
fn the_manual_has_every_option() {
    let (folder, manual) = (Folder::new(), manual());
    for command in COMMANDS {
        let help = folder.stdout(&format!("{command} -h"));
        let words = help.split(|c: char| !c.is_ascii_alphabetic() && c != '-');
        for option in words.filter(|word| word.starts_with("--")) {
            assert!(manual.contains(option), "{option}");
        }
    }
}

/// Where several edit paths are optimal any may be printed, so only the rows are compared.
#[test]
fn the_manual_shows_real_output() {
    let (folder, manual) = (Folder::new(), manual());
    let rows = |text: &str| -> Vec<String> {
        text.lines()
            .filter(|line| !line.starts_with(' '))
            .map(String::from)
            .collect()
    };
    let transcripts: Vec<_> = manual.split("```console\n$ embassi ").skip(1).collect();
    assert!(!transcripts.is_empty());
    for transcript in transcripts {
        let (arguments, shown) = transcript
            .split("```")
            .next()
            .unwrap()
            .split_once('\n')
            .unwrap();
        assert_eq!(
            rows(&folder.stdout(&format!("{arguments} --output table"))),
            rows(shown)
        );
    }
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(
            Folder::new()
                .stdout(&format!("completions {shell}"))
                .contains("time-limit"),
            "{shell}"
        );
    }
}

/// The names between backticks in the first column of the table under a heading.
fn documented_keys(heading: &str) -> BTreeSet<String> {
    let manual = manual();
    let section = manual
        .split("\n## ")
        .find(|section| section.starts_with(heading));
    let cells = section
        .unwrap()
        .lines()
        .filter_map(|line| line.strip_prefix('|')?.split('|').next());
    cells
        .flat_map(|cell| cell.split('`').skip(1).step_by(2))
        .map(String::from)
        .collect()
}

#[test]
fn the_json_keys_are_those_of_the_manual() {
    let keys =
        |object: &Value| -> BTreeSet<_> { object.as_object().unwrap().keys().cloned().collect() };
    let graph = "graph [ class 1 node [ id 1 k 1 ] edge [ source 1 target 1 w 1 ] ]";
    let folder = Folder::new().with("graph.gml", graph);
    let stats = folder.run("join shapes.txt -r 1 --stats").stats();
    assert_eq!(keys(&stats), documented_keys("Statistics"));
    assert!(keys(&stats["stages"][0]).iter().eq(["candidates", "name"]));

    folder.stdout("index graph.gml -o saved --directed --with position --model subgraph");
    let [file, saved] =
        ["info graph.gml --skip-invalid", "info saved"].map(|command| keys(&folder.json(command)));
    assert_eq!(&file | &saved, documented_keys("Describing a file"));
}
