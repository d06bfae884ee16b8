//! One graph and its name as bytes, the same in memory and in a saved index.

use alloc::vec::Vec;

use embassi_core::internal::Vocabulary;
use embassi_core::{CodedGraph, Edge, Error, LabelId, VertexId};

use super::packing::{BitReader, BitWriter, put_varint, take_varint, width_of};

/// The whole record of a removed graph.
pub(super) const REMOVED: u8 = 0;
const DIRECTED: u8 = 0x80;

/// How many labels each side has. A record may use no others.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LabelCounts {
    pub(crate) vertex: usize,
    pub(crate) edge: usize,
}

impl LabelCounts {
    pub(crate) fn of<V, E>(vocabulary: &Vocabulary<V, E>) -> Self {
        Self {
            vertex: vocabulary.vertex.labels().len(),
            edge: vocabulary.edge.labels().len(),
        }
    }
}

/// A record whose head has been read.
pub(super) struct Record<'a> {
    pub(super) name: &'a [u8],
    pub(super) directed: bool,
    pub(super) vertex_count: usize,
    pub(super) edge_count: usize,
    vertex_label_width: u32,
    edge_label_width: u32,
    /// The bit fields and whatever follows them, so that a wide load seldom meets the end.
    fields: &'a [u8],
    /// The length of the whole record.
    pub(super) len: usize,
}

impl<'a> Record<'a> {
    pub(super) fn write(out: &mut Vec<u8>, name: &str, graph: &CodedGraph) {
        let vertex_label_width = label_width(graph.vertex_labels().iter().copied());
        let edge_label_width = label_width(graph.edges().iter().map(|edge| edge.label));
        out.push(vertex_label_width as u8 | if graph.is_directed() { DIRECTED } else { 0 });
        out.push(edge_label_width as u8);
        for count in [graph.vertex_count(), graph.edge_count(), name.len()] {
            put_varint(out, count);
        }
        out.extend_from_slice(name.as_bytes());

        let vertex_width = vertex_width(graph.vertex_count());
        let mut fields = BitWriter::new(out);
        for label in graph.vertex_labels() {
            fields.put(label.index(), vertex_label_width);
        }
        for edge in graph.edges() {
            fields.put(edge.from.index(), vertex_width);
            fields.put(edge.to.index(), vertex_width);
            fields.put(edge.label.index(), edge_label_width);
        }
        fields.finish();
    }

    /// The record at the start of `bytes`, unless it is removed, cut short or malformed.
    #[inline]
    pub(super) fn read(bytes: &'a [u8]) -> Option<Self> {
        let (&[first, second], mut rest) = bytes.split_first_chunk()?;
        let (vertex_label_width, edge_label_width) =
            (u32::from(first & !DIRECTED), u32::from(second));
        if !(1..=32).contains(&vertex_label_width) || !(1..=32).contains(&edge_label_width) {
            return None;
        }
        let vertex_count = take_varint(&mut rest)?;
        let edge_count = take_varint(&mut rest)?;
        let name_len = take_varint(&mut rest)?;
        let (name, fields) = rest.split_at_checked(name_len)?;

        let edge_width = 2 * vertex_width(vertex_count) + edge_label_width;
        let bits = vertex_count as u64 * u64::from(vertex_label_width)
            + edge_count as u64 * u64::from(edge_width);
        let following = fields
            .len()
            .checked_sub(usize::try_from(bits.div_ceil(8)).ok()?)?;
        Some(Self {
            name,
            directed: first & DIRECTED != 0,
            vertex_count,
            edge_count,
            vertex_label_width,
            edge_label_width,
            fields,
            len: bytes.len() - following,
        })
    }

    /// The vertices and edges together.
    #[inline]
    pub(super) fn size(&self) -> usize {
        self.vertex_count.saturating_add(self.edge_count)
    }

    /// Unpacks the graph into `graph`, whose memory is reused.
    pub(super) fn decode(&self, labels: LabelCounts, graph: &mut CodedGraph) -> Result<(), Error> {
        let vertex_width = vertex_width(self.vertex_count);
        let mut fields = BitReader::new(self.fields);
        let mut known = true;
        let mut label = |index, count| {
            known &= index < count;
            LabelId::new(index)
        };
        let filled = graph.refill(self.directed, |vertices, edges| {
            vertices.extend(
                (0..self.vertex_count)
                    .map(|_| label(fields.take(self.vertex_label_width), labels.vertex)),
            );
            let edge_width = 2 * vertex_width + self.edge_label_width;
            edges.extend((0..self.edge_count).map(|_| {
                // One load serves all three fields of nearly every edge.
                let [from, to, edge_label] = if edge_width <= 32 {
                    let (bits, mask) = (fields.take(edge_width), (1 << vertex_width) - 1);
                    [
                        bits & mask,
                        (bits >> vertex_width) & mask,
                        bits >> (2 * vertex_width),
                    ]
                } else {
                    [vertex_width, vertex_width, self.edge_label_width]
                        .map(|width| fields.take(width))
                };
                Edge {
                    from: VertexId::new(from),
                    to: VertexId::new(to),
                    label: label(edge_label, labels.edge),
                }
            }));
            Ok(())
        });
        if known && filled.is_ok() {
            Ok(())
        } else {
            Err(Error::DamagedIndex)
        }
    }
}

fn label_width(labels: impl Iterator<Item = LabelId>) -> u32 {
    width_of(labels.fold(0, |bits, label| bits | label.index()))
}

#[inline]
fn vertex_width(vertex_count: usize) -> u32 {
    width_of(vertex_count.saturating_sub(1))
}
