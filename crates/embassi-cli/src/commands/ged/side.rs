//! Where the graphs of A and of B come from.

use std::path::Path;

use crate::args::Ged;
use crate::context::Context;
use crate::failure::{Failure, Result, file_name};
use crate::input::{Loader, Named, Provenance, Source};
use crate::text;

/// One of the two inputs.
#[derive(Clone, Copy, PartialEq)]
pub enum Side<'a> {
    File(&'a Path),
    /// Some of `--smiles`, and the position of the first.
    Typed(&'a [String], usize),
}

impl<'a> Side<'a> {
    /// A and B.
    pub fn both(args: &'a Ged) -> Result<[Self; 2]> {
        match (&args.a, &args.b, &args.smiles[..]) {
            (Some(a), Some(b), _) => Ok([Self::File(a), Self::File(b)]),
            (Some(b), None, typed) => Ok([Self::Typed(typed, 1), Self::File(b)]),
            (None, _, typed @ [_, _]) => {
                Ok([Self::Typed(&typed[..1], 1), Self::Typed(&typed[1..], 2)])
            }
            _ => Err(Failure::usage(
                "give two files, --smiles and one file, or --smiles twice",
            )),
        }
    }

    pub fn name(self) -> String {
        match self {
            Self::File(path) => file_name(path),
            Self::Typed(..) => "--smiles".into(),
        }
    }

    pub fn open(self, context: &mut Context) -> Result<Option<Source>> {
        match self {
            Self::File(path) => Source::open(path, context).map(Some),
            Self::Typed(..) => Ok(None),
        }
    }

    pub fn read(
        self,
        source: Option<Source>,
        loader: &Loader,
        context: &mut Context,
    ) -> Result<(Vec<Named>, Provenance)> {
        match (self, source) {
            (Self::Typed(smiles, first), _) => loader.typed(smiles, first),
            (_, source) => source.map_or_else(
                || Ok(Default::default()),
                |source| loader.graphs(source, context),
            ),
        }
    }

    /// The graphs with the given names, in the order of those names, or else all graphs.
    pub fn select<'g>(self, graphs: &'g [Named], names: &[String]) -> Result<Vec<&'g Named>> {
        let mut selected: Vec<_> = graphs.iter().filter(|_| names.is_empty()).collect();
        for name in names {
            let before = selected.len();
            selected.extend(graphs.iter().filter(|graph| graph.name == *name));
            if selected.len() == before {
                let all = text::counted(graphs.len(), "graph");
                return Err(Failure::Input(format!(
                    "{}: none of its {all} is named `{name}`",
                    self.name()
                )));
            }
        }
        Ok(selected)
    }
}
