//! Reads files and prints their sizes and the time taken.
//!
//! `cargo run --release -p embassi-io --example count -- [--threads N] FILE...`

use std::error::Error;
use std::time::Instant;

use embassi_io::ReadOptions;

fn main() -> Result<(), Box<dyn Error>> {
    let mut options = ReadOptions::new();
    let mut arguments = std::env::args().skip(1);
    while let Some(argument) = arguments.next() {
        if argument == "--threads" {
            options = options.threads(arguments.next().unwrap_or_default().parse()?);
            continue;
        }
        let start = Instant::now();
        let mut reader = options.open(&argument)?;
        let (mut graphs, mut vertices, mut edges) = (0, 0, 0);
        for record in &mut reader {
            let graph = record?.into_graph();
            graphs += 1;
            vertices += graph.vertex_count();
            edges += graph.edge_count();
        }
        let (format, seconds) = (reader.format(), start.elapsed().as_secs_f64());
        println!(
            "{argument}: {format}, {graphs} graphs, {vertices} vertices, {edges} edges, {seconds:.2} s"
        );
        for warning in reader.warnings() {
            eprintln!("warning: {warning}");
        }
    }
    Ok(())
}
