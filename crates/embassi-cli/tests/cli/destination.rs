//! Writing a file loses no other.

use crate::support::Folder;

const GXL: &str = "<gxl><graph edgemode='undirected'><node id='a'/></graph></gxl>";

#[test]
fn no_command_writes_over_its_input() {
    let folder = Folder::new()
        .with("set/a.gxl", GXL)
        .with(
            "set/all.cxl",
            "<GraphCollection><print file='a.gxl'/></GraphCollection>",
        )
        .with("tu/D_A.txt", "1, 2\n2, 1\n")
        .with("tu/D_graph_indicator.txt", "1\n1\n")
        .with("tu/D_node_labels.txt", "5\n6\n");
    for (input, output) in [
        ("shapes.txt", "./shapes.txt"),
        ("set", "set/a.gxl"),
        ("set", "tu/../set/a.gxl"),
        ("set/all.cxl", "set/a.gxl"),
        ("tu", "tu/D_A.txt"),
        ("tu/D_A.txt", "tu/D_node_labels.txt"),
    ] {
        let before = folder.read(output);
        for command in [
            format!("index {input} -o"),
            format!("convert {input} --to gspan -o"),
            format!("ged {input} {input} --svg"),
        ] {
            folder.fails(
                &format!("{command} {output}"),
                2,
                &["input", "another file"],
            );
        }
        assert_eq!(folder.read(output), before);
    }
    for _ in 0..2 {
        folder.stdout("index set -o set/saved.embassi");
        folder.stdout("ged set set --svg set/edits.svg");
        folder.stdout("convert tu -o tu/D_all.graphml");
    }
}

#[test]
fn a_cost_matrix_is_an_input() {
    let folder = Folder::new()
        .with("own.toml", "[vertex]\nmatrix = 'own.csv'")
        .with("own.csv", ",C,N\nC,0,1\nN,1,0\n");
    folder.fails(
        "index drugs.smi --costs own.toml -o own.csv",
        2,
        &["is an input"],
    );
}

#[cfg(target_os = "linux")]
#[test]
fn standard_input_and_the_target_of_a_link_are_inputs() {
    let folder = Folder::new().with("real.txt", GXL).with("set/a.gxl", GXL);
    let mut command = folder.command("convert - -o real.txt");
    command.stdin(std::fs::File::open(folder.path("real.txt")).unwrap());
    assert_eq!(command.output().unwrap().status.code(), Some(2));
    std::os::unix::fs::symlink("../real.txt", folder.path("set/b.gxl")).unwrap();
    folder.fails("convert set -o real.txt", 2, &["is an input"]);
    assert_eq!(folder.read("real.txt"), GXL);
}

#[test]
fn the_output_is_checked_before_the_input_is_read() {
    let folder = Folder::new().with("bad.smi", "C1CC\n");
    let too_long = "x".repeat(300);
    for command in ["index bad.smi -o", "convert bad.smi -o"] {
        folder.fails(&format!("{command} {too_long}"), 1, &["cannot write"]);
    }
}

#[cfg(unix)]
#[test]
fn a_signal_leaves_the_old_file_and_no_other() {
    use std::io::Write;
    use std::os::unix::process::ExitStatusExt;
    use std::sync::Arc;

    // A shell starts its background jobs with Ctrl-C ignored. Children inherit that, but no handler.
    signal_hook::flag::register_conditional_default(2, Arc::new(true.into())).unwrap();
    let folder = Folder::new().with("out/old.txt", "precious");
    let count_files = || folder.path("out").read_dir().unwrap().count();
    for signal in [2, 15] {
        let mut child = folder.command("convert - -o out/old.txt").spawn().unwrap();
        // More than a pipe holds, so that the writing has begun. The input never ends.
        let mut input = child.stdin.take().unwrap();
        input
            .write_all("t # a\nv 0 C\n".repeat(100_000).as_bytes())
            .unwrap();
        assert_eq!(count_files(), 2);
        crate::support::send(signal, &child);
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert_eq!(
            (&*folder.read("out/old.txt"), count_files()),
            ("precious", 1)
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_signal_that_was_to_be_ignored_stops_no_writing() {
    use std::io::Write;
    use std::process::{Command, Stdio};

    let folder = Folder::new();
    let script = r#"trap '' INT && exec "$0" convert - -o "$1""#;
    let mut shell = Command::new("sh");
    shell
        .args(["-c", script, env!("CARGO_BIN_EXE_embassi")])
        .arg(folder.path("out.txt"));
    let mut child = shell.stdin(Stdio::piped()).spawn().unwrap();
    let (mut input, graphs) = (
        child.stdin.take().unwrap(),
        "t # a\nv 0 C\n".repeat(100_000),
    );
    input.write_all(graphs.as_bytes()).unwrap();
    crate::support::send(2, &child);
    input.write_all(graphs.as_bytes()).unwrap();
    drop(input);
    assert!(child.wait().unwrap().success());
}
