//! Where the query's vertices and darts lie in the kernel's vectors.
//!
//! A *dart* is a link of the query in one direction. A vertex with up to [`PLANES`] darts has a lane
//! in a chunk, and its s-th dart lies in that lane of plane s. Vertices are ordered by falling
//! degree, so each plane's darts are a run of lanes, and a message holds those runs end to end.
//! The other vertices are *hubs*, and are worked on one at a time.

use alloc::vec;
use alloc::vec::Vec;
use core::array;
use core::cmp::Reverse;
use core::ops::Range;

use smallvec::SmallVec;

use super::links::{Class, Links};
use super::shuffle::{LANES, Lanes, Shuffle};

pub(super) const PLANES: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Plane {
    /// The dart in its first lane.
    pub(super) start: usize,
    /// All ones in the lanes that have a dart.
    pub(super) mask: Lanes,
}

pub(super) struct Chunk {
    pub(super) planes: [Plane; PLANES],
    pub(super) degree: usize,
}

pub(super) struct Hub {
    pub(super) lane: usize,
    pub(super) darts: Range<usize>,
}

/// A vertex, or a spare lane, which has the class with no labels.
#[derive(Clone, Default)]
pub(super) struct Vertex {
    pub(super) class: Class,
    pub(super) darts: SmallVec<[u32; PLANES]>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Dart {
    pub(super) class: Class,
    /// The lane of the vertex that it leads to.
    pub(super) head: u32,
    pub(super) reverse: u32,
}

pub(super) struct Layout {
    /// By lane: the chunks, and then the hubs.
    pub(super) vertices: Vec<Vertex>,
    /// In the order of a message.
    pub(super) darts: Vec<Dart>,
    pub(super) chunks: Vec<Chunk>,
    pub(super) hubs: Vec<Hub>,
    /// Takes each dart's byte from its reverse in the *stage*: every chunk's whole planes, and then
    /// the hubs' darts.
    pub(super) unstage: Shuffle,
    /// Takes each dart's byte from its reverse in a message.
    pub(super) reverse: Shuffle,
}

impl Layout {
    pub(super) fn new(links: &Links) -> Self {
        let degree = |vertex: u32| links.at(vertex).len();
        let (mut plain, hubs): (Vec<_>, Vec<_>) =
            (0..links.vertex_count()).partition(|&vertex| degree(vertex) <= PLANES);
        plain.sort_by_key(|&vertex| Reverse(degree(vertex)));

        // The darts at each vertex in the order of its links, and where each dart is staged.
        let mut darts_at = vec![SmallVec::new(); links.vertex_count() as usize];
        let mut staged = Vec::new();
        let mut add_dart = |vertex: u32, place: usize, staged: &mut Vec<usize>| {
            darts_at[vertex as usize].push(staged.len() as u32);
            staged.push(place);
        };
        let mut chunks = Vec::new();
        for (chunk, members) in plain.chunks(LANES).enumerate() {
            let planes = array::from_fn(|plane| {
                let (start, len) = (
                    staged.len(),
                    members.partition_point(|&v| degree(v) > plane),
                );
                for (lane, &vertex) in members[..len].iter().enumerate() {
                    add_dart(vertex, (chunk * PLANES + plane) * LANES + lane, &mut staged);
                }
                let mask = array::from_fn(|lane| if lane < len { u8::MAX } else { 0 });
                Plane { start, mask }
            });
            let degree = degree(members[0]);
            chunks.push(Chunk { planes, degree });
        }
        let (first_hub, mut place) = (chunks.len() * LANES, chunks.len() * PLANES * LANES);
        let mut hub_darts = Vec::new();
        for (lane, &vertex) in (first_hub..).zip(&hubs) {
            let darts = staged.len()..staged.len() + degree(vertex);
            for _ in darts.clone() {
                add_dart(vertex, place, &mut staged);
                place += 1;
            }
            hub_darts.push(Hub { lane, darts });
        }

        let mut lanes = vec![0; darts_at.len()];
        let mut vertices = vec![Vertex::default(); first_hub + hubs.len()];
        for (lane, &vertex) in (0..).zip(&plain).chain((first_hub..).zip(&hubs)) {
            lanes[vertex as usize] = lane as u32;
            vertices[lane] = Vertex {
                class: links.class(vertex),
                darts: darts_at[vertex as usize].clone(),
            };
        }
        let darts = darts(links, &darts_at, &lanes);
        let reverses = || darts.iter().map(|dart| dart.reverse as usize);
        Self {
            unstage: Shuffle::new(&reverses().map(|dart| staged[dart]).collect::<Vec<_>>()),
            reverse: Shuffle::new(&reverses().collect::<Vec<_>>()),
            vertices,
            darts,
            chunks,
            hubs: hub_darts,
        }
    }

    /// The bytes of a message.
    #[inline]
    pub(super) fn stride(&self) -> usize {
        self.darts.len().next_multiple_of(LANES)
    }

    /// The bytes of the stage, with room for a last whole load.
    pub(super) fn stage_len(&self) -> usize {
        let hub_darts: usize = self.hubs.iter().map(|hub| hub.darts.len()).sum();
        self.chunks.len() * PLANES * LANES + hub_darts + LANES
    }
}

fn darts(links: &Links, darts_at: &[SmallVec<[u32; PLANES]>], lanes: &[u32]) -> Vec<Dart> {
    // Sorted by their ends, the two darts of each link are neighbours.
    let mut by_link = Vec::new();
    for (tail, darts) in (0..).zip(darts_at) {
        for (&half, &dart) in links.at(tail).iter().zip(darts) {
            by_link.push(((half.head.min(tail), half.head.max(tail)), dart, half));
        }
    }
    by_link.sort_unstable_by_key(|entry| entry.0);
    let mut darts = vec![Dart::default(); by_link.len()];
    for (position, &(_, dart, half)) in by_link.iter().enumerate() {
        darts[dart as usize] = Dart {
            class: half.class,
            head: lanes[half.head as usize],
            reverse: by_link[position ^ 1].1,
        };
    }
    darts
}
