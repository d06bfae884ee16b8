//! The graphs that `ged` is given.

use embassi_io::PairTable;

use crate::args::Ged;
use crate::commands::sides::{Side, Sides};
use crate::context::Context;
use crate::failure::{Failure, Result, file_name};
use crate::input::{Loader, Named};

pub enum Operands<'a> {
    Sides([Side<'a>; 2], Sides),
    /// The table of `--pairs`, with its molecules.
    Table(PairTable, Vec<Named>, Loader),
}

impl<'a> Operands<'a> {
    pub fn read(args: &'a Ged, context: &mut Context) -> Result<Self> {
        let Some(path) = &args.pairs else {
            let sides = sides(args)?;
            let graphs = Sides::read(sides, &args.reading, &args.pricing, context)?;
            return Ok(Self::Sides(sides, graphs));
        };
        let loader = Loader::new(&args.reading, &args.pricing, [], context)?;
        let (table, molecules) = loader.pairs(path, context)?;
        loader.check_cost_labels(None, &molecules);
        Ok(Self::Table(table, molecules, loader))
    }

    pub fn loader(&self) -> &Loader {
        match self {
            Self::Sides(_, graphs) => graphs.loader(),
            Self::Table(.., loader) => loader,
        }
    }

    /// What messages call them.
    pub fn name(&self, args: &Ged) -> String {
        match self {
            Self::Sides(sides, _) => Side::names(*sides),
            Self::Table(..) => args.pairs.as_deref().map(file_name).unwrap_or_default(),
        }
    }

    /// The sources and the targets. Those of a table, or of `--paired`, are equally many.
    pub fn select(&self, args: &Ged) -> Result<[Vec<&Named>; 2]> {
        let ([a, b], graphs) = match self {
            Self::Sides(sides, graphs) => (sides, graphs.both()),
            Self::Table(table, molecules, _) => {
                let rows = || table.pairs().iter();
                return Ok(
                    [0, 1].map(|side| rows().map(|row| &molecules[row.molecules[side]]).collect())
                );
            }
        };
        let (sources, targets) = (
            a.select(graphs[0], &args.query)?,
            b.select(graphs[1], &args.graph)?,
        );
        if args.paired && sources.len() != targets.len() {
            return Err(Failure::Input(format!(
                "--paired needs as many graphs in A as in B, but {} has {} and {} has {}",
                a.name(),
                sources.len(),
                b.name(),
                targets.len()
            )));
        }
        Ok([sources, targets])
    }
}

fn sides(args: &Ged) -> Result<[Side<'_>; 2]> {
    match (&args.a, &args.b, &args.smiles[..]) {
        (Some(a), Some(b), _) => Ok([Side::File(a), Side::File(b)]),
        (Some(b), None, typed) => Ok([Side::Typed(typed, 1), Side::File(b)]),
        (None, _, typed @ [_, _]) => Ok([Side::Typed(&typed[..1], 1), Side::Typed(&typed[1..], 2)]),
        _ => Err(Failure::usage(
            "give two files, --smiles and one file, or --smiles twice",
        )),
    }
}
