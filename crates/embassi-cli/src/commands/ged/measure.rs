//! The library calls behind the names of `--method`.

use std::num::NonZeroUsize;

use embassi::{
    Beam, Branch, BranchTree, Clb, Comparison, Dlb, EdgeLabels, EditPath, Error, LabelledDegrees,
    Lagrangian, Limits, LinD, Llb, LocalSearch, LowerBound, Problem, Scratch, Slf, Star,
    UpperBound, Verdict,
};

use crate::args::Method;
use crate::input::{Model, Named};

/// What a method found out about a pair.
#[derive(Clone)]
pub struct Measurement {
    pub lower_bound: f64,
    pub distance: Option<f64>,
    pub path: Option<EditPath<f64>>,
    /// Whether a limit cut the search short before its bounds met.
    pub was_stopped: bool,
}

/// A method, ready to run.
pub enum Measure {
    Exact,
    Bounds(Option<Box<dyn LowerBound>>, Option<Box<dyn UpperBound>>),
}

impl Measure {
    pub fn new(method: Method, beam_width: Option<NonZeroUsize>) -> Self {
        match method {
            Method::Exact => Self::Exact,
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
        }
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
        let (source, target) = (source.bundled(), target.bundled());
        let (lower_bound, path, was_stopped) = match self {
            Self::Exact => match Comparison::new(source, target, costs)?
                .limits(limits)
                .run()?
            {
                Verdict::Exact(path) => (path.cost(), Some(path), false),
                Verdict::Beyond { lower_bound, .. } => (lower_bound, None, false),
                Verdict::Stopped {
                    lower_bound, best, ..
                } => (lower_bound, Some(best), true),
            },
            Self::Bounds(lower, upper) => {
                let problem = Problem::new(source, target, costs)?;
                let (pair, scratch) = (problem.pair(), &mut Scratch::default());
                let ticks = lower
                    .as_ref()
                    .map(|bound| bound.lower_bound(&pair, scratch));
                let mapping = upper.as_ref().map(|bound| bound.mapping(&pair, scratch));
                let path = mapping
                    .map(|mapping| problem.edit_path(&mapping))
                    .transpose()?;
                (problem.cost(ticks.unwrap_or_default()), path, false)
            }
        };
        let distance = path.as_ref().map(EditPath::cost);
        Ok(Measurement {
            lower_bound,
            distance,
            path,
            was_stopped: was_stopped && distance > Some(lower_bound),
        })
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
