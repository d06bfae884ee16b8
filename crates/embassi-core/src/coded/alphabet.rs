//! Label interning.

use alloc::vec::Vec;
use core::fmt;
use core::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::LabelType;

/// An interned label. Within a [`Pair`](crate::Pair), equal ids mean equal labels.
///
/// Vertex and edge labels are numbered apart, each from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(transparent)
)]
pub struct LabelId(u32);

impl LabelId {
    /// The label with this number.
    #[inline]
    pub const fn new(index: usize) -> Self {
        Self(index as u32)
    }

    /// The number as an index.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// Distinct labels, numbered in order of arrival.
#[derive(Clone)]
pub struct Alphabet<L> {
    labels: Vec<L>,
    ids: HashTable<LabelId>,
    hasher: DefaultHashBuilder,
}

impl<L> Alphabet<L> {
    /// The labels, by id.
    pub fn labels(&self) -> &[L] {
        &self.labels
    }
}

impl<L: LabelType> Alphabet<L> {
    /// The id of a label, if it has one.
    #[inline]
    pub fn find(&self, label: &L) -> Option<LabelId> {
        self.ids
            .find(self.hasher.hash_one(label), |id| {
                self.labels[id.index()] == *label
            })
            .copied()
    }

    /// The id of a label, which is cloned and added if it is new.
    #[inline]
    pub fn intern(&mut self, label: &L) -> LabelId {
        self.find(label).unwrap_or_else(|| self.push(label.clone()))
    }

    pub(crate) fn intern_owned(&mut self, label: L) -> LabelId {
        self.find(&label).unwrap_or_else(|| self.push(label))
    }

    #[cold]
    fn push(&mut self, label: L) -> LabelId {
        let id = LabelId::new(self.labels.len());
        self.labels.push(label);
        let hash = |id: &LabelId| self.hasher.hash_one(&self.labels[id.index()]);
        self.ids.insert_unique(hash(&id), id, hash);
        id
    }
}

impl<L> Default for Alphabet<L> {
    fn default() -> Self {
        Self {
            labels: Vec::new(),
            ids: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
        }
    }
}

impl<L: LabelType> FromIterator<L> for Alphabet<L> {
    fn from_iter<I: IntoIterator<Item = L>>(labels: I) -> Self {
        let mut alphabet = Self::default();
        for label in labels {
            alphabet.intern_owned(label);
        }
        alphabet
    }
}

impl<L: fmt::Debug> fmt::Debug for Alphabet<L> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.labels.fmt(f)
    }
}

#[cfg(feature = "serde")]
impl<L: serde::Serialize> serde::Serialize for Alphabet<L> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.labels.serialize(serializer)
    }
}

#[cfg(feature = "serde")]
impl<'de, L: LabelType + serde::Deserialize<'de>> serde::Deserialize<'de> for Alphabet<L> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let labels = Vec::<L>::deserialize(deserializer)?;
        let listed = labels.len();
        let alphabet: Self = labels.into_iter().collect();
        // Dropping a repeat would shift the ids of the labels after it.
        if alphabet.labels.len() != listed {
            return Err(serde::de::Error::custom("a label is listed twice"));
        }
        Ok(alphabet)
    }
}
