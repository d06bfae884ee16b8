//! The parts of a saved index, by their tags. `docs/saved-index.md` specifies them.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use bytes::Bytes;

use crate::column::{Column, Plain};

/// One that begins with a small letter may be passed over by a reader that does not know it.
pub(crate) type Tag = [u8; 4];

pub(crate) const METADATA: Tag = *b"META";
pub(crate) const VERTEX_LABELS: Tag = *b"VLAB";
pub(crate) const EDGE_LABELS: Tag = *b"ELAB";
pub(crate) const COSTS: Tag = *b"COST";
pub(crate) const RECORDS: Tag = *b"RECS";
pub(crate) const STARTS: Tag = *b"STRT";
pub(crate) const COUNTS: Tag = *b"CNTS";
pub(crate) const ATTACHMENTS: Tag = *b"ATTB";
pub(crate) const ATTACHMENT_SPANS: Tag = *b"ATTS";
pub(crate) const FIT: Tag = *b"fit ";
pub(crate) const EMBEDDER: Tag = *b"embd";
pub(crate) const SKETCH_EMBEDDER: Tag = *b"semb";
pub(crate) const VECTORS: Tag = *b"vecs";
pub(crate) const GROUP_SIZES: Tag = *b"size";
pub(crate) const MEMBERS: Tag = *b"memb";
pub(crate) const SKETCHES: Tag = *b"skch";
pub(crate) const CLASSES: [Tag; 2] = [*b"vcls", *b"lcls"];
pub(crate) const SUBTREES: [Tag; 3] = [*b"tree", *b"kids", *b"half"];

/// Whether this release can open a file that has a section.
pub(super) fn is_readable(tag: Tag) -> bool {
    let required = [
        METADATA,
        VERTEX_LABELS,
        EDGE_LABELS,
        COSTS,
        RECORDS,
        STARTS,
        COUNTS,
        ATTACHMENTS,
        ATTACHMENT_SPANS,
    ];
    tag[0].is_ascii_lowercase() || required.contains(&tag)
}

/// Sections whose checksums hold.
#[derive(Clone)]
pub(crate) struct Sections(pub(super) Vec<(Tag, Bytes)>);

impl Sections {
    /// A section that is absent is empty.
    pub(crate) fn get(&self, tag: Tag) -> &Bytes {
        static EMPTY: Bytes = Bytes::new();
        let found = self.0.iter().find(|section| section.0 == tag);
        found.map_or(&EMPTY, |section| &section.1)
    }

    /// `None` if the section ends within an item.
    pub(crate) fn column<T: Plain>(&self, tag: Tag) -> Option<Column<T>> {
        Column::shared(self.get(tag).clone())
    }
}

/// Sections that are to be written.
#[derive(Default)]
pub(crate) struct Draft<'a>(pub(super) Vec<(Tag, Cow<'a, [u8]>)>);

impl<'a> Draft<'a> {
    pub(crate) fn put(&mut self, tag: Tag, bytes: impl Into<Cow<'a, [u8]>>) {
        let bytes = bytes.into();
        if !bytes.is_empty() {
            self.0.push((tag, bytes));
        }
    }
}
