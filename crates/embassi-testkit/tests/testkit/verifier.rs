use embassi_core::{
    Bracket, Budget, Error, Goal, Mapping, Pair, Scratch, Ticks, Verifier, VertexId,
};
use embassi_testkit::{Cases, check_verifier};

use crate::assert_caught;

/// Tries every mapping, one a step, and makes the chosen mistake.
#[derive(Clone, Copy, PartialEq)]
enum Exhaustive {
    Right,
    NeverDeletesByChoice,
    IgnoresPins,
    TrustsItsBestWhenStopped,
    ExcludesTheThreshold,
    SettlesForAnyPath,
    TakesKnownLowerAsStrict,
}

impl Verifier for Exhaustive {
    fn verify(
        &self,
        pair: &Pair<'_>,
        goal: Goal,
        budget: &Budget,
        _: &mut Scratch,
    ) -> Result<Bracket, Error> {
        let mut mappings = all_mappings(pair);
        mappings.retain(|mapping| *self == Self::IgnoresPins || pair.admits(mapping));
        if *self == Self::NeverDeletesByChoice {
            let most = pair
                .source()
                .vertex_count()
                .min(pair.target().vertex_count());
            mappings.retain(|mapping| mapping.pairs().count() == most);
        }
        let tried = mappings.iter().take_while(|_| budget.step()).count();
        let Some(best) = mappings[..tried]
            .iter()
            .min_by_key(|mapping| pair.cost(mapping))
        else {
            return Ok(Bracket::new(Ticks::ZERO));
        };
        let (cost, one) = (pair.cost(best), Ticks::new(1));
        let lower = match self {
            Self::TrustsItsBestWhenStopped => cost,
            _ if tried < mappings.len() => Ticks::ZERO,
            Self::ExcludesTheThreshold if cost == goal.threshold() => cost + one,
            Self::SettlesForAnyPath if cost <= goal.threshold() => Ticks::ZERO,
            Self::TakesKnownLowerAsStrict if goal.lower_bound() > Ticks::ZERO => {
                cost.max(goal.lower_bound() + one)
            }
            _ => cost,
        };
        Ok(Bracket::new(lower).with_mapping(pair, best.clone()))
    }
}

fn all_mappings(pair: &Pair<'_>) -> Vec<Mapping> {
    let (sources, targets) = (pair.source().vertex_count(), pair.target().vertex_count());
    let mut mappings = vec![Mapping::new(sources, targets)];
    for source in (0..sources).map(VertexId::new) {
        for earlier in 0..mappings.len() {
            for target in (0..targets).map(VertexId::new) {
                if mappings[earlier].preimage(target).is_none() {
                    let mut mapping = mappings[earlier].clone();
                    mapping.map(source, target);
                    mappings.push(mapping);
                }
            }
        }
    }
    mappings
}

fn cases() -> Cases {
    Cases::new().with_count(400).with_max_vertices(3)
}

#[test]
fn a_right_solver_passes() {
    check_verifier(&Exhaustive::Right, &cases()).unwrap();
}

#[test]
fn each_mistake_is_caught() {
    for (verifier, words) in [
        (Exhaustive::NeverDeletesByChoice, "but the mapping {} costs"),
        (Exhaustive::IgnoresPins, "breaks a pin"),
        (
            Exhaustive::TrustsItsBestWhenStopped,
            "stopped after 1 steps",
        ),
        (
            Exhaustive::ExcludesTheThreshold,
            "the distance within 0, the lower bound is 1",
        ),
        (Exhaustive::SettlesForAnyPath, "gave up with budget left"),
        (
            Exhaustive::TakesKnownLowerAsStrict,
            "given the lower bound 1",
        ),
    ] {
        assert_caught(check_verifier(&verifier, &cases()), &[words]);
    }
}
