//! A store as sections of a saved index.

use alloc::vec::Vec;

use zerocopy::IntoBytes;
use zerocopy::little_endian::U64;

use super::{LabelCounts, REMOVED, Record, Store};
use crate::GraphId;
use crate::file::sections::{COUNTS, Draft, RECORDS, STARTS, Sections};

impl Store {
    pub(crate) fn label_counts(&self) -> LabelCounts {
        self.labels
    }

    pub(crate) fn save<'a>(&'a self, file: &mut Draft<'a>) {
        if self.garbage == 0 {
            file.put(RECORDS, &*self.records);
            file.put(STARTS, self.starts.as_bytes());
        } else {
            let (records, starts) = self.compacted();
            file.put(RECORDS, records);
            file.put(STARTS, starts.as_bytes().to_vec());
        }
        // Opening forgets the removed graphs, and with them how large they were.
        let records = (0..self.id_bound()).filter_map(|index| self.record(GraphId::new(index)));
        let largest = records.map(|record| record.size()).max().unwrap_or(0);
        let counts = [self.len, largest, self.with_edges[0], self.with_edges[1]];
        let counts = counts.map(|count| U64::new(count as u64));
        file.put(COUNTS, counts.as_bytes().to_vec());
    }

    /// `None` if the sections contradict each other. A record is checked whenever it is decoded.
    pub(crate) fn open(file: &Sections, labels: LabelCounts) -> Option<Self> {
        let mut store = Self {
            records: file.column(RECORDS)?,
            starts: file.column(STARTS)?,
            labels,
            ..Self::default()
        };
        match *file.column::<U64>(COUNTS)? {
            [] if store.starts.is_empty() => store.count_records()?,
            [len, largest, undirected, directed] => {
                let [len, largest, undirected, directed] = [len, largest, undirected, directed]
                    .map(|count| usize::try_from(count.get()).ok());
                (store.len, store.largest) = (len?, largest?);
                store.with_edges = [undirected?, directed?];
            }
            _ => return None,
        }
        let (starts, bytes) = (&*store.starts, store.records.len());
        let is_sound = starts.is_sorted_by(|one, next| one < next)
            && starts.last().is_none_or(|last| last.get() < bytes as u64)
            && (store.len..=GraphId::LIMIT).contains(&starts.len())
            && store.largest / 8 <= bytes
            && store.with_edges.contains(&0)
            && store.with_edges.iter().all(|&count| count <= store.len);
        is_sound.then_some(store)
    }

    /// Derives what version 1 does not hold.
    fn count_records(&mut self) -> Option<()> {
        let (records, mut starts, mut start) = (self.records.clone(), Vec::new(), 0);
        while let Some(&first) = records.get(start) {
            starts.push(U64::new(start as u64));
            if first == REMOVED {
                start += 1;
                continue;
            }
            let record = Record::read(&records[start..])?;
            self.count(record.directed, record.vertex_count, record.edge_count);
            start += record.len;
        }
        self.starts = starts.into();
        Some(())
    }
}
