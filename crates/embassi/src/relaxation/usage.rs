//! Which query vertices a graph's best relaxed mapping uses. It only steers the prices.

use alloc::vec::Vec;

use smallvec::SmallVec;

use super::layout::PLANES;
use super::messages::Evaluated;
use super::subtrees::{Halves, SubtreeId};
use super::tuning::MOST_VERTICES;

/// A subtree, and the dart that its link is laid on.
type Placed = (SubtreeId, Option<u32>);

#[derive(Default)]
pub(super) struct Tracer(Vec<Placed>);

impl Tracer {
    /// Visits the lane of each mapped vertex of a graph that is cut.
    pub(super) fn trace(
        &mut self,
        messages: &Evaluated<'_>,
        halves: Halves,
        mut visit: impl FnMut(usize),
    ) {
        let layout = &messages.model.layout;
        let (gain, dart) = messages.join(halves);
        let dart = (gain > 0).then(|| layout.darts.get(dart).map(|own| (dart as u32, own.reverse)));
        let darts = dart.flatten().unzip();
        self.0.clear();
        self.0.extend([(halves[0], darts.0), (halves[1], darts.1)]);
        // A damaged index could spell a tree of any size in a few subtrees.
        for _ in 0..4 * MOST_VERTICES {
            let Some((id, laid_on)) = self.0.pop() else {
                break;
            };
            let (root, children) = messages.subtrees.get(id);
            if root.is_stub() {
                continue;
            }
            let (best, laid_on) = (
                messages.bests[id.index()],
                laid_on.map(|dart| layout.darts[dart as usize]),
            );
            let first = self.0.len();
            self.0.extend(children.iter().map(|&child| (child, None)));
            let Some(lane) = laid_on
                .map(|dart| dart.head)
                .or((best.profit > 0).then_some(best.lane))
            else {
                continue;
            };
            visit(lane as usize);
            let mut free = SmallVec::<[u32; PLANES]>::new();
            for &dart in layout.vertices[lane as usize].darts.iter().take(PLANES) {
                if laid_on.is_none_or(|taken| taken.reverse != dart) {
                    free.push(dart);
                }
            }
            let matched = &children[..children.len().min(PLANES)];
            let darts = best_matching(messages, matched, &free, 0).darts;
            for (placed, dart) in self.0[first..].iter_mut().zip(darts) {
                placed.1 = free.get(usize::from(dart)).copied();
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Matching {
    gain: u32,
    /// For each child, a position among the darts, or one past them all.
    darts: [u8; PLANES],
}

/// Tries every way. `taken` has a bit for each of `darts` that is not to be had.
fn best_matching(
    messages: &Evaluated<'_>,
    children: &[SubtreeId],
    darts: &[u32],
    taken: u8,
) -> Matching {
    let mut best = Matching {
        gain: 0,
        darts: [u8::MAX; PLANES],
    };
    let Some((&last, others)) = children.split_last() else {
        return best;
    };
    let (none, gains) = (best, messages.gains.of(last));
    let rest = |taken| match others {
        [] => none,
        _ => best_matching(messages, others, darts, taken),
    };
    best = rest(taken);
    for (position, &dart) in darts.iter().enumerate() {
        let gain = u32::from(gains[dart as usize]);
        if gain > 0 && taken & 1 << position == 0 {
            let mut matching = rest(taken | 1 << position);
            matching.gain += gain;
            matching.darts[others.len()] = position as u8;
            if matching.gain > best.gain {
                best = matching;
            }
        }
    }
    best
}
