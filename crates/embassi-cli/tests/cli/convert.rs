//! `convert`.

use crate::support::Folder;

#[test]
fn converted_files_give_the_same_answers() {
    let folder = Folder::new();
    let expected = folder.stdout("join drugs.smi --radius 4");
    folder.stdout("index drugs.smi -o saved");
    for (arguments, format) in [
        ("drugs.smi -o out.graphml", "graphml"),
        ("drugs.smi -o out.txt", "gspan"),
        ("saved --to graphml -o out", "graphml"),
    ] {
        folder.stdout(&format!("convert {arguments}"));
        let file = arguments.rsplit(' ').next().unwrap();
        assert_eq!(folder.json(&format!("info {file}"))["format"], format);
        assert_eq!(folder.stdout(&format!("join {file} --radius 4")), expected);
    }
    assert_eq!(
        folder.stdout("convert shapes.txt"),
        folder.read("shapes.txt")
    );
}

#[test]
fn a_failure_leaves_the_old_file_and_no_other() {
    let folder = Folder::new()
        .with("bad.smi", "CCO\nCCN\nC1CC\n")
        .with("old.txt", "precious");
    let count_files = || folder.path("").read_dir().unwrap().count();
    let before = count_files();
    folder.fails("convert bad.smi -o old.txt", 1, &["bad.smi:3"]);
    assert_eq!(
        (&*folder.read("old.txt"), count_files()),
        ("precious", before)
    );
}

#[test]
fn lost_direction_draws_a_warning() {
    assert!(
        Folder::new()
            .run("convert shapes.txt --directed")
            .stderr
            .contains("--directed")
    );
}
