//! The library calls behind the names of `--method`.

use std::num::NonZeroUsize;

use embassi::{
    Beam, Branch, BranchTree, Clb, Dlb, EdgeLabels, Error, LabelledDegrees, Lagrangian, Limits,
    LinD, Llb, LocalSearch, LowerBound, Problem, Slf, Star, UpperBound,
};

use super::exact::Exact;
use super::measurement::Measurement;
use crate::args::Method;
use crate::input::{Model, Named};

/// A method, ready to run.
pub enum Measure {
    Exact(Exact),
    Bounds(Option<Box<dyn LowerBound>>, Option<Box<dyn UpperBound>>),
}

impl Measure {
    /// `None` for the exact method.
    pub fn bounds(method: Method, beam_width: Option<NonZeroUsize>) -> Option<Self> {
        Some(match method {
            Method::Exact => return None,
            Method::Llb => Self::lower(Llb),
            Method::Dlb => Self::lower(Dlb),
            Method::Clb => Self::lower(Clb),
            Method::Slf => Self::lower(Slf),
            Method::EdgeLabels => Self::lower(EdgeLabels),
            Method::LabelledDegrees => Self::lower(LabelledDegrees),
            Method::BranchTree => Self::lower(BranchTree),
            Method::Lagrangian => Self::lower(Lagrangian),
            Method::Branch => Self::both(Branch, Branch),
            Method::Star => Self::both(Star, Star),
            Method::StarRefined => Self::both(Star, LocalSearch::new(Star)),
            Method::LocalSearch => Self::both(Branch, LocalSearch::new(Branch)),
            Method::Lind => Self::upper(LinD::default()),
            Method::Beam => {
                Self::upper(beam_width.map_or_else(Beam::default, |width| Beam::new(width.get())))
            }
        })
    }

    pub fn gives_path(&self) -> bool {
        !matches!(self, Self::Bounds(_, None))
    }

    pub fn apply(
        &self,
        source: &Named,
        target: &Named,
        costs: &Model,
        limits: Limits,
    ) -> Result<Measurement, Error> {
        match self {
            Self::Exact(exact) => exact.apply(source, target, costs, limits),
            Self::Bounds(lower, upper) => {
                let problem = Problem::new(source.bundled(), target.bundled(), costs)?;
                Measurement::bounded(&problem, lower.as_deref(), upper.as_deref())
            }
        }
    }

    fn lower(bound: impl LowerBound + 'static) -> Self {
        Self::Bounds(Some(Box::new(bound)), None)
    }

    fn upper(bound: impl UpperBound + 'static) -> Self {
        Self::Bounds(None, Some(Box::new(bound)))
    }

    fn both(lower: impl LowerBound + 'static, upper: impl UpperBound + 'static) -> Self {
        Self::Bounds(Some(Box::new(lower)), Some(Box::new(upper)))
    }
}
