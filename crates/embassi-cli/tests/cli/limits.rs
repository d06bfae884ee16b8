//! Time limits, Ctrl-C, threads and closed pipes.

use std::io;

use crate::support::{Folder, HEADER, rows, tangle};

/// The first pair is quick, and the second never ends.
fn easy_then_hard() -> Folder {
    let easy = "t # easy\nv 0 A\n";
    Folder::new()
        .with("a.txt", [easy, &tangle("knot", 1)].concat())
        .with("b.txt", [easy, &tangle("snarl", 2)].concat())
}

/// Starts the two pairs, and returns once the first is printed.
#[cfg(unix)]
fn stuck(folder: &Folder, threads: usize) -> std::process::Child {
    use std::io::{BufRead, BufReader};

    let mut child = folder
        .command(&format!("ged a.txt b.txt --paired --threads {threads}"))
        .spawn()
        .unwrap();
    let lines = BufReader::new(child.stdout.as_mut().unwrap()).lines();
    let printed: Vec<_> = lines.take(2).map(Result::unwrap).collect();
    assert_eq!(printed, [HEADER.trim_end(), "easy\teasy\t0\t0"]);
    child
}

#[test]
fn a_stopped_pair_has_a_path_and_a_bound() {
    let run = easy_then_hard().run("ged a.txt b.txt --paired --time-limit 0.3 --stats");
    let hard = &rows(&run.stdout)[1];
    assert_eq!(run.status, Some(3));
    assert!(hard.distance > Some(hard.lower_bound));
    assert!(
        run.stderr
            .contains("the time limit stopped knot against snarl"),
        "{}",
        run.stderr
    );
    assert_eq!(
        run.stats()["per_query_seconds"].as_array().unwrap().len(),
        2
    );
}

#[test]
fn a_stopped_query_says_how_far_it_is_complete() {
    let folder = Folder::new()
        .with("query.txt", tangle("knot", 1))
        .with("both.txt", tangle("same", 1) + &tangle("snarl", 2));
    for command in [
        "knn both.txt query.txt -k 2",
        "range both.txt query.txt --radius 9999",
    ] {
        let run = folder.run(&format!("{command} --time-limit 1"));
        assert_eq!(run.status, Some(3));
        assert!(
            run.stdout
                .starts_with(&format!("{HEADER}knot\tsame\t0\t0\n")),
            "{}",
            run.stdout
        );
        assert!(
            run.stderr
                .contains("stopped query knot; its answer is complete up to radius "),
            "{}",
            run.stderr
        );
    }
    assert_eq!(
        folder
            .run("join both.txt --radius 9999 --time-limit 0.1")
            .status,
        Some(3)
    );
}

#[test]
fn a_limit_that_is_not_reached_changes_nothing() {
    let folder = Folder::new();
    for limit in ["600", "1e300", "inf"] {
        let search = "range shapes.txt shapes.txt --radius 3";
        assert_eq!(
            folder.stdout(&format!("{search} --time-limit {limit}")),
            folder.stdout(search)
        );
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_the_finished_rows() {
    use std::os::unix::process::ExitStatusExt;

    let folder = easy_then_hard();
    for threads in [1, 2] {
        let child = stuck(&folder, threads);
        crate::support::send(2, &child);
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.signal(), Some(2));
        assert!(
            String::from_utf8(output.stderr)
                .unwrap()
                .contains("warning: interrupted")
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn there_are_as_many_threads_as_were_asked_for() {
    let folder = easy_then_hard();
    for threads in [1, 3] {
        let mut child = stuck(&folder, threads);
        let running = std::fs::read_dir(format!("/proc/{}/task", child.id())).map(Iterator::count);
        child.kill().unwrap();
        child.wait().unwrap();
        assert_eq!(running.unwrap(), threads);
    }
}

#[test]
fn a_closed_pipe_ends_every_command_quietly() {
    let folder = easy_then_hard();
    for command in [
        "ged a.txt b.txt --paired",
        "range drugs.smi drugs.smi -r 2 --output json",
        "info drugs.smi",
        "convert drugs.smi",
        "completions bash",
        "ged shapes.txt shapes.txt --svg all.svg",
        "--help",
    ] {
        let (reader, writer) = io::pipe().unwrap();
        drop(reader);
        let output = folder.command(command).stdout(writer).output().unwrap();
        assert_eq!(
            (output.status.code(), &output.stderr[..]),
            (Some(0), &[][..]),
            "{command}"
        );
    }
    assert_eq!(folder.read("all.svg").matches(", distance ").count(), 36);
}

#[test]
fn bounds_that_meet_are_a_proof_however_the_search_ended() {
    let rows = Folder::new().rows("ged --smiles C --smiles C --time-limit 0");
    assert_eq!((rows[0].distance, rows[0].lower_bound), (Some(0.0), 0.0));
}

#[test]
fn an_oversize_graph_gets_bounds_and_the_other_queries_go_on() {
    let chain = "C".repeat(4100);
    let molecules = format!("CCO first\n{chain}NOC huge\n{chain}ONC other\nCCN last\n");
    let folder = Folder::new().with("all.smi", molecules);
    for (command, count) in [
        ("knn all.smi all.smi -k 2", 8),
        ("join all.smi --radius 2", 2),
    ] {
        let run = folder.run(command);
        assert_eq!((run.status, rows(&run.stdout).len()), (Some(3), count));
        assert!(
            run.stderr
                .contains("query huge has only bounds against 1 graph"),
            "{}",
            run.stderr
        );
        assert!(
            run.stdout.contains("first\tlast\t1\t1\n") && run.stdout.contains("huge\tother\t2\t")
        );
    }
}
