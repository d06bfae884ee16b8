//! `completions`.

use std::io::{self, Write};

use clap::CommandFactory;
use clap_complete::Shell;

use crate::args::Cli;
use crate::context::Ending;
use crate::failure::Result;

pub fn run(shell: Shell) -> Result<Ending> {
    // The generator panics if it cannot write, so it gets a buffer.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "embassi", &mut script);
    io::stdout().write_all(&script)?;
    Ok(Ending::Done)
}
