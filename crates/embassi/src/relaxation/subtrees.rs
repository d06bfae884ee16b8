//! Graphs as pairs of rooted subtrees, which they may share.

use alloc::vec;
use alloc::vec::Vec;

use smallvec::SmallVec;
use zerocopy::little_endian::U32;
use zerocopy::{FromBytes, Immutable, IntoBytes, Unaligned};

use super::marks::Marks;
use crate::column::Column;

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(FromBytes, IntoBytes, Immutable, Unaligned)]
        #[repr(transparent)]
        pub(super) struct $name(U32);

        impl $name {
            #[inline]
            pub(super) const fn new(index: usize) -> Self {
                Self(U32::new(index as u32))
            }

            #[inline]
            pub(super) const fn index(self) -> usize {
                self.0.get() as usize
            }
        }
    };
}

id! {
    /// The default is the empty subtree.
    SubtreeId
}
id! {
    /// The position of a [`Class`](super::links::Class) in its list. The default has no labels.
    ClassId
}

/// The root of a subtree. One with no vertex is a *stub*: an end of a link outside the spanning tree.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, FromBytes, IntoBytes, Immutable, Unaligned,
)]
#[repr(C)]
pub(super) struct Root {
    pub(super) vertex: ClassId,
    /// The link to the root, as its parent sees it. That to another component has no labels.
    pub(super) link: ClassId,
}

impl Root {
    #[inline]
    pub(super) fn is_stub(self) -> bool {
        self.vertex == ClassId::default()
    }
}

/// The subtrees on the two sides of a graph's cut link.
pub(super) type Halves = [SubtreeId; 2];

/// Stands for a graph that has no subtrees, and about which the relaxation proves nothing.
pub(super) const UNCUT: Halves = [SubtreeId::new(u32::MAX as usize); 2];

#[derive(Clone, Copy, Default, FromBytes, IntoBytes, Immutable, Unaligned)]
#[repr(C)]
struct Entry {
    root: Root,
    children_end: U32,
}

/// Each subtree comes after its children, and the empty one first.
#[derive(Clone)]
pub(super) struct Subtrees {
    entries: Column<Entry>,
    children: Column<SubtreeId>,
    graphs: Column<Halves>,
}

/// [`Subtrees`], borrowed for a loop.
#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    entries: &'a [Entry],
    children: &'a [SubtreeId],
}

impl<'a> View<'a> {
    #[inline]
    pub(super) fn root(self, id: SubtreeId) -> Root {
        self.entries[id.index()].root
    }

    #[inline]
    pub(super) fn get(self, id: SubtreeId) -> (Root, &'a [SubtreeId]) {
        let entry = self.entries[id.index()];
        let start = self.entries[id.index().saturating_sub(1)].children_end;
        let children = start.get() as usize..entry.children_end.get() as usize;
        (entry.root, &self.children[children])
    }
}

impl Default for Subtrees {
    fn default() -> Self {
        Self {
            entries: vec![Entry::default()].into(),
            children: Column::default(),
            graphs: Column::default(),
        }
    }
}

impl Subtrees {
    pub(super) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(super) fn ids(&self) -> impl Iterator<Item = SubtreeId> + use<> {
        (0..self.len()).map(SubtreeId::new)
    }

    #[inline]
    pub(super) fn view(&self) -> View<'_> {
        View {
            entries: &self.entries,
            children: &self.children,
        }
    }

    /// Halves that name no subtree count as [`UNCUT`].
    #[inline]
    pub(super) fn graphs(&self) -> &[Halves] {
        &self.graphs
    }

    pub(super) fn graphs_mut(&mut self) -> &mut Vec<Halves> {
        self.graphs.to_mut()
    }

    /// Whether so many more subtrees or children can be numbered.
    pub(super) fn has_room_for(&self, count: usize) -> bool {
        self.len().max(self.children.len()).saturating_add(count) < u32::MAX as usize
    }

    pub(super) fn memory_usage(&self) -> usize {
        self.entries.memory_usage() + self.children.memory_usage() + self.graphs.memory_usage()
    }

    #[inline]
    pub(super) fn push(
        &mut self,
        root: Root,
        children: impl Iterator<Item = SubtreeId>,
    ) -> SubtreeId {
        let (entries, all_children) = (self.entries.to_mut(), self.children.to_mut());
        all_children.extend(children);
        entries.push(Entry {
            root,
            children_end: U32::new(all_children.len() as u32),
        });
        SubtreeId::new(entries.len() - 1)
    }

    /// The graphs at these positions, with only the subtrees that they need, in the same order.
    pub(super) fn select(&self, positions: impl Iterator<Item = usize>) -> Self {
        let (view, all, len) = (self.view(), self.graphs(), self.len());
        let mut graphs: Vec<_> = positions
            .map(|position| all.get(position).copied().unwrap_or(UNCUT))
            .collect();
        let mut marks = Marks::new(len);
        marks.set(SubtreeId::default().index());
        for half in graphs.as_flattened().iter().filter(|id| id.index() < len) {
            marks.set(half.index());
        }
        marks.close(|index| {
            view.get(SubtreeId::new(index))
                .1
                .iter()
                .map(|id| id.index())
        });

        let marks = marks.ranked();
        let (count, rank) = (marks.count(), |id: SubtreeId| {
            SubtreeId::new(marks.rank(id.index()))
        });
        let (mut entries, mut children) =
            (Vec::with_capacity(count), Vec::with_capacity(2 * count));
        marks.for_each(|index| {
            let (root, own) = view.get(SubtreeId::new(index));
            children.extend(own.iter().map(|&child| rank(child)));
            entries.push(Entry {
                root,
                children_end: U32::new(children.len() as u32),
            });
        });
        for half in graphs.as_flattened_mut() {
            *half = if half.index() < len {
                rank(*half)
            } else {
                UNCUT[0]
            };
        }
        Self {
            entries: entries.into(),
            children: children.into(),
            graphs: graphs.into(),
        }
    }

    /// How many subtrees there are up to the last that is a child.
    pub(super) fn inner_len(&self) -> usize {
        let last = self.children.iter().map(|child| child.index()).max();
        last.map_or(0, |last| last + 1)
    }

    /// The same graphs, with the subtrees by height and then by their count of children. Neighbours
    /// then take the same branches of the kernel, and none waits for the one before it. Those that
    /// are no one's child come last, since a survey needs no gains of theirs.
    pub(super) fn sorted(&self) -> Self {
        let view = self.view();
        let mut keys: Vec<(u32, u32, SubtreeId)> = Vec::with_capacity(self.len());
        let mut is_child = vec![false; self.len()];
        for id in self.ids() {
            let (root, children) = view.get(id);
            let below = children.iter().map(|child| keys[child.index()].0).max();
            let height = below.unwrap_or(0) + u32::from(!root.is_stub());
            keys.push((height, children.len() as u32, id));
            for child in children {
                is_child[child.index()] = true;
            }
        }
        for key in keys[1..].iter_mut().filter(|key| !is_child[key.2.index()]) {
            key.0 = u32::MAX;
        }
        keys.sort_unstable();
        let (mut sorted, mut new_ids) = (Self::default(), vec![SubtreeId::default(); self.len()]);
        for &(_, _, id) in &keys[1..] {
            let (root, children) = view.get(id);
            let mut children: SmallVec<[_; 4]> =
                children.iter().map(|old| new_ids[old.index()]).collect();
            children.sort_unstable();
            new_ids[id.index()] = sorted.push(root, children.into_iter());
        }
        let renamed = |id: SubtreeId| new_ids.get(id.index()).copied().unwrap_or(UNCUT[0]);
        let graphs = self.graphs.iter().map(|halves| halves.map(renamed));
        sorted.graphs = graphs.collect::<Vec<_>>().into();
        sorted
    }
}

#[cfg(feature = "serde")]
impl Subtrees {
    pub(super) fn as_bytes(&self) -> [&[u8]; 3] {
        [
            self.entries.as_bytes(),
            self.children.as_bytes(),
            self.graphs.as_bytes(),
        ]
    }

    /// `None` unless they are in order, and `is_known` holds for each root.
    pub(super) fn from_bytes(
        [entries, children, graphs]: [bytes::Bytes; 3],
        is_known: impl Fn(Root) -> bool,
    ) -> Option<Self> {
        let subtrees = Self {
            entries: Column::shared(entries)?,
            children: Column::shared(children)?,
            graphs: Column::shared(graphs)?,
        };
        let View { entries, children } = subtrees.view();
        let mut start = 0;
        for (position, entry) in entries.iter().enumerate() {
            let end = entry.children_end.get() as usize;
            let own = children.get(core::mem::replace(&mut start, end)..end)?;
            let is_sound = own.iter().all(|child| child.index() < position)
                && (own.is_empty() || !entry.root.is_stub());
            (is_sound && is_known(entry.root)).then_some(())?;
        }
        let is_sound = entries.first()?.root == Root::default() && start == children.len();
        (is_sound && subtrees.has_room_for(0)).then_some(subtrees)
    }
}
