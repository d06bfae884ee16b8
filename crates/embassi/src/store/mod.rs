//! The graphs and their names, packed end to end in one array.

mod attachments;
mod packing;
mod record;
#[cfg(feature = "serde")]
mod saved;

use alloc::vec::Vec;

use embassi_core::{CodedGraph, Error};
use zerocopy::little_endian::U64;

pub(crate) use self::attachments::Attachments;
pub(crate) use self::record::LabelCounts;
use self::record::{REMOVED, Record};
use crate::GraphId;
use crate::column::Column;

/// The most vertices, edges or bytes of a name in one record.
const MOST_PER_RECORD: usize = u32::MAX as usize;
const CACHE_LINE: usize = 64;

#[derive(Clone, Default)]
pub(crate) struct Store {
    records: Column<u8>,
    /// Where each id's record starts.
    starts: Column<U64>,
    len: usize,
    /// The bytes that removed graphs still take up.
    garbage: usize,
    labels: LabelCounts,
    /// The most vertices and edges that one graph has had.
    largest: usize,
    /// How many undirected, and how many directed, graphs have an edge. One count is zero.
    with_edges: [usize; 2],
}

impl Store {
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// The index of the next id.
    pub(crate) fn id_bound(&self) -> usize {
        self.starts.len()
    }

    pub(crate) fn largest(&self) -> usize {
        self.largest
    }

    pub(crate) fn is_directed(&self) -> bool {
        self.with_edges[1] > 0
    }

    pub(crate) fn memory_usage(&self) -> usize {
        self.records.memory_usage() + self.starts.memory_usage()
    }

    #[inline]
    pub(crate) fn contains(&self, id: GraphId) -> bool {
        self.start(id)
            .is_some_and(|start| self.records[start] != REMOVED)
    }

    pub(crate) fn ids(&self) -> impl Iterator<Item = GraphId> {
        (0..self.id_bound())
            .map(GraphId::new)
            .filter(|&id| self.contains(id))
    }

    pub(crate) fn name(&self, id: GraphId) -> Option<&str> {
        str::from_utf8(self.record(id)?.name)
            .ok()
            .filter(|name| !name.is_empty())
    }

    /// Unpacks a graph that is in the store.
    #[inline]
    pub(crate) fn decode(&self, id: GraphId, graph: &mut CodedGraph) -> Result<(), Error> {
        self.record(id)
            .filter(|record| record.size() <= self.largest)
            .ok_or(Error::DamagedIndex)?
            .decode(self.labels, graph)
    }

    /// Pulls these records into the cache. Their misses overlap here, where decoding one record
    /// after another would wait for each in turn.
    pub(crate) fn preload(&self, ids: impl Iterator<Item = GraphId>) {
        let (records, starts) = (&*self.records, &*self.starts);
        let starts = ids.filter_map(|id| Some(starts.get(id.index())?.get() as usize));
        let bytes = starts
            .flat_map(|start| [start, start + CACHE_LINE])
            .filter_map(|at| records.get(at));
        core::hint::black_box(bytes.fold(0, |all, byte| all | byte));
    }

    pub(crate) fn graph(&self, id: GraphId) -> Result<CodedGraph, Error> {
        let mut graph = CodedGraph::default();
        self.decode(id, &mut graph)?;
        Ok(graph)
    }

    /// Refuses a graph that could not be compared with all that are here.
    pub(crate) fn check_direction(&self, directed: bool, has_edges: bool) -> Result<(), Error> {
        if has_edges && self.with_edges[usize::from(!directed)] > 0 {
            return Err(Error::MixedDirection);
        }
        Ok(())
    }

    pub(crate) fn push(
        &mut self,
        name: &str,
        graph: &CodedGraph,
        labels: LabelCounts,
    ) -> Result<GraphId, Error> {
        Error::check_size("graphs", self.id_bound() + 1, GraphId::LIMIT)?;
        Error::check_size(
            "vertices and edges",
            graph.vertex_count() + graph.edge_count(),
            MOST_PER_RECORD,
        )?;
        Error::check_size("bytes in a name", name.len(), MOST_PER_RECORD)?;
        self.check_direction(graph.is_directed(), graph.edge_count() > 0)?;
        self.labels = labels;
        self.count(
            graph.is_directed(),
            graph.vertex_count(),
            graph.edge_count(),
        );
        self.starts
            .to_mut()
            .push(U64::new(self.records.len() as u64));
        Record::write(self.records.to_mut(), name, graph);
        Ok(GraphId::new(self.starts.len() - 1))
    }

    pub(crate) fn remove(&mut self, id: GraphId) {
        let Some(Record {
            directed,
            edge_count,
            len,
            ..
        }) = self.record(id)
        else {
            return;
        };
        // The counts of a damaged index may be too low.
        let with_edges = &mut self.with_edges[usize::from(directed)];
        *with_edges = with_edges.saturating_sub(usize::from(edge_count > 0));
        self.len = self.len.saturating_sub(1);
        self.records.to_mut()[self.starts[id.index()].get() as usize] = REMOVED;
        self.garbage += len - 1;
        if self.garbage > self.records.len() / 2 {
            let (records, starts) = self.compacted();
            (self.records, self.starts, self.garbage) = (records.into(), starts.into(), 0);
        }
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        self.records.to_mut().shrink_to_fit();
        self.starts.to_mut().shrink_to_fit();
    }

    /// The records and their starts, without the gaps that removed graphs left.
    fn compacted(&self) -> (Vec<u8>, Vec<U64>) {
        let mut records = Vec::with_capacity(self.records.len().saturating_sub(self.garbage));
        let starts = self.starts.iter().map(|start| {
            let (old, new) = (&self.records[start.get() as usize..], records.len());
            let len = Record::read(old).map_or(1, |record| record.len);
            records.extend_from_slice(&old[..len]);
            U64::new(new as u64)
        });
        let starts = starts.collect();
        (records, starts)
    }

    fn count(&mut self, directed: bool, vertex_count: usize, edge_count: usize) {
        self.len += 1;
        self.largest = self.largest.max(vertex_count.saturating_add(edge_count));
        self.with_edges[usize::from(directed)] += usize::from(edge_count > 0);
    }

    #[inline]
    fn start(&self, id: GraphId) -> Option<usize> {
        Some(self.starts.get(id.index())?.get() as usize)
    }

    #[inline]
    fn record(&self, id: GraphId) -> Option<Record<'_>> {
        Record::read(&self.records[self.start(id)?..])
    }
}
