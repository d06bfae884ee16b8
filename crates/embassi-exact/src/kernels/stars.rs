//! The free rows with their links to other free rows, grouped by degree so that each group runs
//! through one kernel without a branch.

use alloc::vec::Vec;

use crate::model::skeleton::Skeleton;

/// The largest degree for which a local matching is exact. A vertex above it is a *hub*.
pub(crate) const EXACT_DEGREE: usize = 4;

#[derive(Clone, Debug, Default)]
pub(crate) struct Stars {
    /// The free rows, in order.
    pub rows: Vec<u16>,
    /// By row: how many links it has to free rows.
    pub degrees: Vec<u16>,
    /// By row: the ids of its halves of those links, if there are at most [`EXACT_DEGREE`].
    pub links: Vec<[u32; EXACT_DEGREE]>,
    /// The rows of each degree, with all hubs in the last group. Each has room for every row.
    groups: Vec<u16>,
    group_sizes: [usize; EXACT_DEGREE + 2],
    /// The halves of one hub after another.
    pub hub_links: Vec<u32>,
}

impl Stars {
    /// Lists the free part of `graph`. The halves of hubs are listed only on request.
    #[inline]
    pub fn load(&mut self, graph: &Skeleton, is_free: &[bool], lists_hubs: bool) {
        let size = is_free.len();
        self.degrees.clear();
        self.degrees.resize(size, 0);
        self.links.resize(size, [0; EXACT_DEGREE]);
        let (degrees, links) = (&mut self.degrees[..size], &mut self.links[..size]);
        let is_root = !is_free.contains(&false);
        for (position, link) in graph
            .links
            .iter()
            .enumerate()
            .filter(|(_, link)| is_root || link.is_free(is_free))
        {
            for end in 0..2 {
                let row = usize::from(link.ends[end]);
                links[row][usize::from(degrees[row]) % EXACT_DEGREE] = (2 * position + end) as u32;
                degrees[row] += 1;
            }
        }
        self.rows.resize(size, 0);
        self.groups.resize(size * self.group_sizes.len(), 0);
        let (mut free, mut group_sizes) = (0, [0; EXACT_DEGREE + 2]);
        let (rows, groups) = (&mut self.rows[..], &mut self.groups[..]);
        for (row, (&degree, &is_free)) in degrees.iter().zip(is_free).enumerate() {
            let group = usize::from(degree).min(EXACT_DEGREE + 1);
            groups[group * size + group_sizes[group]] = row as u16;
            group_sizes[group] += usize::from(is_free);
            rows[free] = row as u16;
            free += usize::from(is_free);
        }
        self.rows.truncate(free);
        self.group_sizes = group_sizes;
        self.hub_links.clear();
        if !lists_hubs {
            return;
        }
        for &hub in &self.groups[(EXACT_DEGREE + 1) * size..][..group_sizes[EXACT_DEGREE + 1]] {
            let halves = graph
                .halves(hub.into())
                .iter()
                .filter(|half| is_free[usize::from(half.neighbour)]);
            self.hub_links.extend(halves.map(|half| half.id));
        }
    }

    #[inline]
    pub fn free_rows(&self) -> impl Iterator<Item = usize> {
        self.rows.iter().map(|&row| usize::from(row))
    }

    /// The rows of one degree, or the hubs for `EXACT_DEGREE + 1`.
    #[inline]
    pub fn group(&self, degree: usize) -> &[u16] {
        &self.groups[degree * self.degrees.len()..][..self.group_sizes[degree]]
    }
}
