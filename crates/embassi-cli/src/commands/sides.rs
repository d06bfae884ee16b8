//! Where the graphs of A and of B come from.

use std::path::Path;

use crate::args::{Pricing, Reading};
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

/// The graphs of both inputs.
pub struct Sides {
    loader: Loader,
    /// `None` if A is B.
    sources: Option<Vec<Named>>,
    targets: Vec<Named>,
    has_skipped: bool,
}

impl Sides {
    /// One input given twice is read once, so that it may be a pipe.
    pub fn read(
        [a, b]: [Side<'_>; 2],
        reading: &Reading,
        pricing: &Pricing,
        context: &mut Context,
    ) -> Result<Self> {
        let source_b = b.open(context)?;
        let source_a = if a == b { None } else { a.open(context)? };
        let loader = Loader::new(reading, pricing, source_b.iter().chain(&source_a), context)?;
        let read_a = (a != b).then(|| a.read(source_a, &loader, context));
        let (sources, provenance_a) = read_a.transpose()?.unzip();
        let (targets, provenance_b) = b.read(source_b, &loader, context)?;
        for warning in provenance_a
            .iter()
            .flat_map(|own| own.compare(&a.name(), &provenance_b, &b.name()))
        {
            context.progress.warn(warning);
        }
        loader.check_cost_labels(None, sources.iter().flatten().chain(&targets));
        let records = provenance_a.map_or(0, |own| own.records) + provenance_b.records;
        Ok(Self {
            has_skipped: records > sources.as_ref().map_or(0, Vec::len) + targets.len(),
            loader,
            sources,
            targets,
        })
    }

    /// Whether a record of either input has no graph.
    pub fn has_skipped(&self) -> bool {
        self.has_skipped
    }

    pub fn loader(&self) -> &Loader {
        &self.loader
    }

    pub fn both(&self) -> [&[Named]; 2] {
        [
            self.sources.as_ref().unwrap_or(&self.targets),
            &self.targets,
        ]
    }
}

impl Side<'_> {
    /// What messages call both.
    pub fn names([a, b]: [Self; 2]) -> String {
        if a.name() == b.name() {
            a.name()
        } else {
            format!("{} and {}", a.name(), b.name())
        }
    }

    pub fn name(self) -> String {
        match self {
            Self::File(path) => file_name(path),
            Self::Typed(..) => "--smiles".into(),
        }
    }

    fn open(self, context: &mut Context) -> Result<Option<Source>> {
        match self {
            Self::File(path) => Source::open(path, context).map(Some),
            Self::Typed(..) => Ok(None),
        }
    }

    fn read(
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
