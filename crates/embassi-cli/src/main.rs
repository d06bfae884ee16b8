//! The `embassi` command: arguments, progress and output around the `embassi` library.

mod args;
mod commands;
mod context;
mod dash;
mod destination;
mod failure;
mod input;
mod output;
mod progress;
mod runner;
mod stats;
mod svg;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, FromArgMatches};
use embassi_frontend::text;

use crate::args::{Cli, Command};
use crate::context::{Context, Ending};
use crate::failure::{Failure, Result};

fn main() -> ExitCode {
    let mut grammar = Cli::command();
    let parsed = grammar.try_get_matches_from_mut(std::env::args_os());
    let matches = parsed.unwrap_or_else(|error| refuse(&error));
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    match run(&cli) {
        Ok(Ending::Done) | Err(Failure::ClosedPipe) => ExitCode::SUCCESS,
        Ok(Ending::Unproven) => ExitCode::from(3),
        Ok(Ending::Interrupted) => {
            // A shell leaves its loop only if the program died of the signal. On Windows that would
            // exit with 3, which means unproven.
            #[cfg(unix)]
            let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGINT);
            ExitCode::from(130)
        }
        Err(Failure::Input(cause)) => {
            let _ = writeln!(io::stderr(), "error: {}", text::printable(&cause));
            ExitCode::FAILURE
        }
        Err(Failure::Usage(cause)) => {
            let used = matches
                .subcommand_name()
                .and_then(|name| grammar.find_subcommand(name));
            let mut used = used.unwrap_or(&grammar).clone();
            used.error(ErrorKind::ArgumentConflict, text::printable(&cause))
                .exit()
        }
    }
}

/// A usage error quotes the arguments, and a file name among them may hold any character.
fn refuse(error: &clap::Error) -> ! {
    let is_plain = |argument: OsString| !argument.to_string_lossy().contains(text::is_unprintable);
    if !error.use_stderr() || std::env::args_os().all(is_plain) {
        error.exit();
    }
    for line in error.render().to_string().split_terminator('\n') {
        let _ = writeln!(io::stderr(), "{}", text::printable(line));
    }
    std::process::exit(error.exit_code())
}

fn run(cli: &Cli) -> Result<Ending> {
    let inputs = cli.command.inputs();
    if inputs.iter().filter(|path| dash::is_dash(path)).count() > 1 {
        return Err(Failure::usage("only one input can be standard input"));
    }
    let mut context = Context::new(&cli.running)?;
    let ending = match &cli.command {
        Command::Range(args) => commands::search::range(args, &mut context),
        Command::Knn(args) => commands::search::knn(args, &mut context),
        Command::Join(args) => commands::search::join(args, &mut context),
        Command::Ged(args) => commands::ged::run(args, &mut context),
        Command::Matrix(args) => commands::matrix::run(args, &mut context),
        Command::Index(args) => commands::index::run(args, &mut context),
        Command::Info(args) => commands::info::run(args, &mut context),
        Command::Convert(args) => commands::convert::run(args, &mut context),
        Command::Completions { shell } => commands::completions::run(*shell),
    };
    context.progress.clear();
    if ending.is_ok() && cli.running.stats {
        // There is nowhere left to report a failure to write to standard error.
        let _ = context.stats.write(&mut io::BufWriter::new(io::stderr()));
    }
    ending
}
