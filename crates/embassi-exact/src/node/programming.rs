//! Bounding a node by its linear program, once a hard pair has one.

use embassi_core::{Budget, Pair};

use super::Node;
use crate::kernels::Precision;
use crate::model::Cell;
use crate::model::profits::Profit;
use crate::model::skeleton::Skeleton;
use crate::program::{Certifier, Pdhg, Program, Separator};
use crate::stop::Stopped;
use crate::tuning::program::{FEWEST_VERTICES, LINKS_PER_VERTEX};

/// What works on a program, and is the same at every node.
#[derive(Clone, Default)]
pub(super) struct Tools {
    pdhg: Pdhg,
    certifier: Certifier,
    separator: Separator,
}

/// What a run on the program proved.
#[derive(Clone, Copy)]
pub(crate) struct Proven {
    pub bound: Profit,
    /// How far the bound must still fall to refute the node, in the profits of one link.
    pub excess: f32,
}

impl<P: Precision> Node<P> {
    /// Whether the pair is large and sparse enough to gain from a program.
    pub fn suits_program(&self) -> bool {
        let is_sparse = |graph: &Skeleton| graph.links.len() <= LINKS_PER_VERTEX * graph.len();
        self.instance.size() >= FEWEST_VERTICES && self.instance.graphs().into_iter().all(is_sparse)
    }

    /// Writes out the program of this node for it and its descendants, and tells whether it fits.
    pub fn start_program(&mut self, pair: &Pair<'_>, budget: &Budget) -> Result<bool, Stopped> {
        self.program = Program::new(pair, &self.instance, &self.state);
        if let Some(program) = &mut self.program {
            self.tools.separator = Separator::new(self.instance.graphs());
            let certifier = &mut self.tools.certifier;
            if certifier
                .certify(program, self.instance.instructions(), budget)?
                .is_some()
            {
                certifier.start(program);
            }
        }
        Ok(self.has_program())
    }

    pub fn drop_program(&mut self) {
        self.program = None;
    }

    pub fn has_program(&self) -> bool {
        self.program.is_some()
    }

    /// Improves the program's multipliers, and eliminates by the bound that they prove.
    pub fn run_program(
        &mut self,
        iterations: usize,
        cutoff: Profit,
        budget: &Budget,
    ) -> Result<Option<Proven>, Stopped> {
        let (
            Some(program),
            Tools {
                pdhg, certifier, ..
            },
        ) = (&mut self.program, &mut self.tools)
        else {
            return Ok(None);
        };
        program.follow(&self.state);
        pdhg.run(program, iterations, budget)?;
        let certificate = certifier.certify(program, self.instance.instructions(), budget)?;
        Ok(certificate.map(|certificate| {
            if certificate.bound >= cutoff {
                certifier.eliminate(program, &mut self.state, certificate, cutoff);
            }
            Proven {
                bound: certificate.bound,
                excess: program.excess(certificate, cutoff),
            }
        }))
    }

    /// Adds the cuts that the program's values violate.
    pub fn add_cuts(&mut self, budget: &Budget) -> Result<(), Stopped> {
        self.program.as_mut().map_or(Ok(()), |program| {
            self.tools
                .separator
                .separate(program, self.instance.graphs(), budget)
        })
    }

    /// What the program would branch on.
    pub(super) fn choose_by_program(&mut self) -> Option<Cell> {
        let program = self.program.as_mut()?;
        program.follow(&self.state);
        program.choose(self.instance.graphs())
    }
}
