//! The user's own bytes for each graph.

use alloc::vec::Vec;

use zerocopy::little_endian::U64;

use crate::GraphId;
use crate::column::Column;

#[derive(Clone, Default)]
pub(crate) struct Attachments {
    bytes: Column<u8>,
    /// The start and the end for each id, up to the last that has had any.
    spans: Column<[U64; 2]>,
    /// The bytes that have been replaced.
    garbage: usize,
}

impl Attachments {
    pub(crate) fn get(&self, id: GraphId) -> &[u8] {
        let span = self.spans.get(id.index()).copied().unwrap_or_default();
        let [start, end] = span.map(|place| usize::try_from(place.get()).unwrap_or(usize::MAX));
        self.bytes.get(start..end).unwrap_or_default()
    }

    pub(crate) fn set(&mut self, id: GraphId, new: &[u8]) {
        let replaced = self.get(id).len();
        if replaced == 0 && new.is_empty() {
            return;
        }
        let (bytes, spans) = (self.bytes.to_mut(), self.spans.to_mut());
        spans.resize(spans.len().max(id.index() + 1), Default::default());
        spans[id.index()] = [0, new.len()].map(|offset| U64::new((bytes.len() + offset) as u64));
        bytes.extend_from_slice(new);
        self.garbage += replaced;
        if 2 * self.garbage > bytes.len() + spans.len() {
            *self = self.compacted();
        }
    }

    pub(crate) fn memory_usage(&self) -> usize {
        self.bytes.memory_usage() + self.spans.memory_usage()
    }

    fn compacted(&self) -> Self {
        let mut copy = Self {
            bytes: Vec::with_capacity(self.bytes.len().saturating_sub(self.garbage)).into(),
            ..Self::default()
        };
        for id in (0..self.spans.len()).map(GraphId::new) {
            copy.set(id, self.get(id));
        }
        copy
    }
}

#[cfg(feature = "serde")]
mod saved {
    use zerocopy::IntoBytes;

    use super::Attachments;
    use crate::file::sections::{ATTACHMENT_SPANS, ATTACHMENTS, Draft, Sections};

    impl Attachments {
        pub(crate) fn save<'a>(&'a self, file: &mut Draft<'a>) {
            if self.garbage == 0 {
                file.put(ATTACHMENTS, &*self.bytes);
                file.put(ATTACHMENT_SPANS, self.spans.as_bytes());
            } else {
                let copy = self.compacted();
                file.put(ATTACHMENTS, copy.bytes.to_vec());
                file.put(ATTACHMENT_SPANS, copy.spans.as_bytes().to_vec());
            }
        }

        pub(crate) fn open(file: &Sections) -> Option<Self> {
            Some(Self {
                bytes: file.column(ATTACHMENTS)?,
                spans: file.column(ATTACHMENT_SPANS)?,
                garbage: 0,
            })
        }
    }
}
