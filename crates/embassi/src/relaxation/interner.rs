//! Finding the id of a class or a subtree that is already known.

use alloc::vec;
use alloc::vec::Vec;
use core::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};
use zerocopy::IntoBytes;

use super::links::Class;
use super::subtrees::{ClassId, Root, SubtreeId, Subtrees};

/// Distinct classes in order of arrival, after the one with no labels.
#[derive(Clone)]
pub(super) struct Classes {
    list: Vec<Class>,
    /// Empty until it is needed.
    ids: HashMap<Class, ClassId>,
}

impl Default for Classes {
    fn default() -> Self {
        Self::new(vec![Class::NONE])
    }
}

impl Classes {
    pub(super) fn new(list: Vec<Class>) -> Self {
        let ids = HashMap::new();
        Self { list, ids }
    }

    pub(super) fn list(&self) -> &[Class] {
        &self.list
    }

    #[inline]
    pub(super) fn intern(&mut self, class: Class) -> ClassId {
        if self.ids.is_empty() {
            let ids = (0..).map(ClassId::new);
            self.ids.extend(self.list.iter().copied().zip(ids));
        }
        *self.ids.entry(class).or_insert_with(|| {
            self.list.push(class);
            ClassId::new(self.list.len() - 1)
        })
    }
}

/// The subtrees of one [`Subtrees`] by their content. It is filled when it is first needed.
#[derive(Clone, Default)]
pub(super) struct Interner {
    ids: HashTable<SubtreeId>,
    hasher: DefaultHashBuilder,
}

impl Interner {
    #[inline]
    pub(super) fn intern(
        &mut self,
        subtrees: &mut Subtrees,
        root: Root,
        children: &[SubtreeId],
    ) -> SubtreeId {
        let view = subtrees.view();
        let hash = |(root, children): (Root, &[SubtreeId])| {
            self.hasher.hash_one((root.as_bytes(), children.as_bytes()))
        };
        let rehash = |&id: &SubtreeId| hash(view.get(id));
        if self.ids.is_empty() {
            for id in subtrees.ids() {
                self.ids.insert_unique(rehash(&id), id, rehash);
            }
        }
        let is_it = |&id: &SubtreeId| view.get(id) == (root, children);
        let next = SubtreeId::new(subtrees.len());
        let entry = self.ids.entry(hash((root, children)), is_it, rehash);
        let id = *entry.or_insert(next).get();
        if id == next {
            subtrees.push(root, children.iter().copied());
        }
        id
    }
}
