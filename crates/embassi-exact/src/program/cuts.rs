//! Cycle cuts. Without them, a ring lies fractionally on a chain with every link laid.
//!
//! Take a cycle of one graph, and a *region* of the other: some vertices, with links among them that
//! close no cycle of that length. The part of the cycle that is laid in the region is a set of
//! paths. So it has no more links than vertices there, even if one chosen vertex is not counted.

use alloc::vec;
use alloc::vec::Vec;

use embassi_core::Budget;

use super::{Cut, Program};
use crate::model::cycles::{Cycle, short_cycles};
use crate::model::skeleton::Skeleton;
use crate::stop::Stopped;
use crate::tuning::program::{CUT_TERMS_PER_WAY, LEAST_VIOLATION, NEGLIGIBLE};

/// Finds the cuts that a program's values violate.
#[derive(Clone, Default)]
pub(crate) struct Separator {
    /// Those of the target, and of the source.
    cycles: [Vec<Cycle>; 2],
}

/// The ways of each link, or the placements of each vertex.
fn index(count: usize, keys: impl Iterator<Item = usize>) -> Vec<Vec<u32>> {
    let mut lists = vec![Vec::new(); count];
    keys.zip(0..).for_each(|(key, at)| lists[key].push(at));
    lists
}

impl Separator {
    pub fn new(graphs: [&Skeleton; 2]) -> Self {
        Self {
            cycles: short_cycles(graphs),
        }
    }

    /// Drops the idle cuts, and adds the most violated one of each cycle.
    pub fn separate(
        &self,
        program: &mut Program,
        graphs: [&Skeleton; 2],
        budget: &Budget,
    ) -> Result<(), Stopped> {
        program.cuts.retain(|cut| cut.multiplier > 0.0);
        for (side, other) in [(0, 1), (1, 0)] {
            if self.cycles[side].is_empty() {
                continue;
            }
            let Program {
                placements,
                ways,
                cuts,
                ..
            } = &mut *program;
            let vertex = |at: u32, side: usize| {
                let cell = placements[at as usize].cell;
                usize::from([cell.row, cell.column][side])
            };
            let link = |at: u32, side: usize| ways[at as usize].links[side] as usize;
            let of_link = index(
                graphs[side].links.len(),
                (0..ways.len() as u32).map(|at| link(at, side)),
            );
            let of_vertex = index(
                graphs[side].len(),
                (0..placements.len() as u32).map(|at| vertex(at, side)),
            );
            for cycle in self.cycles[side].iter().filter(|cycle| !cycle.has_chord) {
                Stopped::check(budget)?;
                if cuts.iter().map(|cut| cut.ways.len()).sum::<usize>()
                    > CUT_TERMS_PER_WAY * ways.len()
                {
                    return Ok(());
                }
                let own_ways = || {
                    cycle
                        .links
                        .iter()
                        .flat_map(|&own| &of_link[own as usize])
                        .copied()
                };
                let counted = |spared: u16| {
                    let vertices = cycle.vertices.iter().filter(move |&&own| own != spared);
                    vertices
                        .flat_map(|&own| &of_vertex[usize::from(own)])
                        .copied()
                };
                let mut laid = vec![Some(0.0); graphs[other].links.len()];
                for at in own_ways() {
                    laid[link(at, other)] =
                        laid[link(at, other)].map(|sum| sum + ways[at as usize].value);
                }
                self.open_cycles(other, cycle.links.len(), &mut laid);
                let regions = cycle.vertices.iter().map(|&spared| {
                    let mut held = vec![0.0; graphs[other].len()];
                    counted(spared)
                        .for_each(|at| held[vertex(at, other)] += placements[at as usize].value);
                    (spared, Region::fullest(graphs[other], &laid, held))
                });
                let best = regions.max_by(|one, other| one.1.excess.total_cmp(&other.1.excess));
                if let Some((spared, region)) = best.filter(|best| best.1.excess > LEAST_VIOLATION)
                {
                    let is_inside = |link: usize| {
                        laid[link].is_some() && graphs[other].links[link].is_free(&region.holds)
                    };
                    cuts.push(Cut {
                        ways: own_ways()
                            .filter(|&at| is_inside(link(at, other)))
                            .collect(),
                        placements: counted(spared)
                            .filter(|&at| region.holds[vertex(at, other)])
                            .collect(),
                        multiplier: 0.0,
                    });
                }
            }
        }
        Ok(())
    }

    /// Leaves out the least used link of each cycle of this length.
    fn open_cycles(&self, side: usize, length: usize, laid: &mut [Option<f32>]) {
        for cycle in self.cycles[side]
            .iter()
            .filter(|cycle| cycle.links.len() == length)
        {
            let used = |&&link: &&u32| laid[link as usize].unwrap_or(f32::MIN);
            if let Some(&least) = cycle
                .links
                .iter()
                .min_by(|a, b| used(a).total_cmp(&used(b)))
            {
                laid[least as usize] = None;
            }
        }
    }
}

struct Region {
    holds: Vec<bool>,
    /// How much more is laid on its links than its vertices hold.
    excess: f32,
}

impl Region {
    /// The region of greatest excess, by a maximum flow. Each link's load goes to its ends, and from
    /// full vertices on to others. The vertices that a load reaches without finding room are in.
    fn fullest(graph: &Skeleton, laid: &[Option<f32>], mut room: Vec<f32>) -> Self {
        let mut region = Self {
            holds: vec![false; graph.len()],
            excess: 0.0,
        };
        // By half-edge: the part of its link's load that its vertex bears.
        let mut borne = vec![0.0_f32; 2 * laid.len()];
        // Each reached vertex, with the position of the one before it and the half-edge from that.
        let mut queue: Vec<(usize, Option<usize>, usize)> = Vec::new();
        for (link, &load) in laid.iter().enumerate() {
            let mut load = load.unwrap_or(0.0);
            while load > NEGLIGIBLE {
                queue.clear();
                queue.extend((0..2).map(|end| {
                    (
                        graph.links[link].ends[end].into(),
                        None,
                        (2 * link + end) ^ 1,
                    )
                }));
                let mut next = 0;
                while let Some(&(vertex, ..)) =
                    queue.get(next).filter(|at| room[at.0] <= NEGLIGIBLE)
                {
                    for half in graph
                        .halves(vertex)
                        .iter()
                        .filter(|_| !region.holds[vertex])
                    {
                        let neighbour = usize::from(half.neighbour);
                        if borne[half.id as usize] > NEGLIGIBLE
                            && queue.iter().all(|at| at.0 != neighbour)
                        {
                            queue.push((neighbour, Some(next), half.id as usize));
                        }
                    }
                    next += 1;
                }
                let Some(&last) = queue.get(next) else {
                    for &(vertex, ..) in &queue {
                        region.holds[vertex] = true;
                    }
                    region.excess += load;
                    break;
                };
                let path = || core::iter::successors(Some(last), |at| Some(queue[at.1?]));
                let moved = path()
                    .filter(|at| at.1.is_some())
                    .fold(load.min(room[last.0]), |most, at| most.min(borne[at.2]));
                for (_, before, half) in path() {
                    borne[half] -= before.map_or(0.0, |_| moved);
                    borne[half ^ 1] += moved;
                }
                room[last.0] -= moved;
                load -= moved;
            }
        }
        region
    }
}
