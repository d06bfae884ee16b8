//! The graphs and their names, packed end to end in one array.

mod packing;
mod record;

use alloc::vec::Vec;

use embassi_core::{CodedGraph, Error};

pub(crate) use self::record::LabelCounts;
use self::record::{REMOVED, Record};
use crate::GraphId;

/// The most vertices, edges or bytes of a name in one record.
const MOST_PER_RECORD: usize = u32::MAX as usize;
const CACHE_LINE: usize = 64;

#[derive(Clone, Default)]
pub(crate) struct Store {
    records: Vec<u8>,
    /// Where each id's record starts.
    starts: Vec<usize>,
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
        self.records.capacity() + self.starts.capacity() * size_of::<usize>()
    }

    #[inline]
    pub(crate) fn contains(&self, id: GraphId) -> bool {
        self.starts
            .get(id.index())
            .is_some_and(|&start| self.records[start] != REMOVED)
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
            .ok_or(Error::DamagedIndex)?
            .decode(self.labels, graph)
    }

    /// Pulls these records into the cache. Their misses overlap here, where decoding one record
    /// after another would wait for each in turn.
    pub(crate) fn preload(&self, ids: impl Iterator<Item = GraphId>) {
        let starts = ids.filter_map(|id| self.starts.get(id.index()));
        let bytes = starts
            .flat_map(|&start| [start, start + CACHE_LINE])
            .filter_map(|at| self.records.get(at));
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
        self.starts.push(self.records.len());
        Record::write(&mut self.records, name, graph);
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
        self.len -= 1;
        self.with_edges[usize::from(directed)] -= usize::from(edge_count > 0);
        self.records[self.starts[id.index()]] = REMOVED;
        self.garbage += len - 1;
        if self.garbage > self.records.len() / 2 {
            self.compact();
        }
    }

    pub(crate) fn shrink_to_fit(&mut self) {
        self.records.shrink_to_fit();
        self.starts.shrink_to_fit();
    }

    /// Closes the gaps that removed graphs left.
    fn compact(&mut self) {
        let mut end = 0;
        for start in &mut self.starts {
            let len = Record::read(&self.records[*start..]).map_or(1, |record| record.len);
            self.records.copy_within(*start..*start + len, end);
            *start = end;
            end += len;
        }
        self.records.truncate(end);
        self.garbage = 0;
    }

    fn count(&mut self, directed: bool, vertex_count: usize, edge_count: usize) {
        self.len += 1;
        self.largest = self.largest.max(vertex_count.saturating_add(edge_count));
        self.with_edges[usize::from(directed)] += usize::from(edge_count > 0);
    }

    #[inline]
    fn record(&self, id: GraphId) -> Option<Record<'_>> {
        Record::read(&self.records[*self.starts.get(id.index())?..])
    }
}

#[cfg(feature = "serde")]
impl Store {
    /// One record for each id, with no gaps.
    pub(crate) fn to_records(&self) -> alloc::borrow::Cow<'_, [u8]> {
        if self.garbage == 0 {
            return (&self.records).into();
        }
        let mut copy = self.clone();
        copy.compact();
        copy.records.into()
    }

    /// Checks the head of each record. The fields are checked whenever they are decoded.
    pub(crate) fn from_records(records: Vec<u8>, labels: LabelCounts) -> Option<Self> {
        let mut store = Self {
            labels,
            ..Self::default()
        };
        let mut start = 0;
        while let Some(&first) = records.get(start) {
            store.starts.push(start);
            if first == REMOVED {
                start += 1;
                continue;
            }
            let record = Record::read(&records[start..])?;
            store.count(record.directed, record.vertex_count, record.edge_count);
            start += record.len;
        }
        store.records = records;
        (store.id_bound() <= GraphId::LIMIT && store.with_edges.contains(&0)).then_some(store)
    }
}
