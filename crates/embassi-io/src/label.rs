//! The label type of every graph that is read from a file.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

use unicode_normalization::UnicodeNormalization;

const INLINE: usize = 8;
/// No UTF-8 text holds this byte.
const PADDING: u8 = 0xFF;

/// An immutable string that is cheap to clone, compare and hash.
///
/// Up to eight bytes are held inline and hashed as one integer. Longer text is shared. Text is
/// kept in Unicode normal form C, so that both ways of encoding `é` are one label.
///
/// ```
/// use embassi_io::Label;
///
/// let chlorine = Label::from("Cl");
/// assert_eq!(chlorine, "Cl");
/// assert_eq!(chlorine.len(), 2);
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Label(Repr);

#[derive(Clone, PartialEq, Eq)]
enum Repr {
    Inline([u8; INLINE]),
    Shared(Arc<str>),
}

impl Label {
    /// The label `0`, which stands wherever a file gives none or labels are ignored.
    pub const UNLABELLED: Self = Self::short("0");

    /// A label of at most eight bytes.
    #[inline]
    pub(crate) const fn short(text: &str) -> Self {
        // Built in a register: reading back single bytes as a word would stall.
        let mut word = u64::from_le_bytes([PADDING; INLINE]);
        let mut rest = text.as_bytes();
        while let [front @ .., last] = rest {
            word = word << 8 | *last as u64;
            rest = front;
        }
        Self(Repr::Inline(word.to_le_bytes()))
    }

    #[inline]
    fn verbatim(text: &str) -> Self {
        if text.len() <= INLINE {
            Self::short(text)
        } else {
            Self(Repr::Shared(text.into()))
        }
    }

    #[cold]
    fn composed(text: &str) -> Self {
        Self::verbatim(&text.nfc().collect::<String>())
    }

    /// The text.
    #[inline]
    pub fn as_str(&self) -> &str {
        match &self.0 {
            Repr::Inline(bytes) => bytes.utf8_chunks().next().map_or("", |text| text.valid()),
            Repr::Shared(text) => text,
        }
    }
}

impl Default for Label {
    fn default() -> Self {
        Self::UNLABELLED
    }
}

impl From<&str> for Label {
    #[inline]
    fn from(text: &str) -> Self {
        if text.is_ascii() {
            Self::verbatim(text)
        } else {
            Self::composed(text)
        }
    }
}

impl From<String> for Label {
    fn from(text: String) -> Self {
        text.as_str().into()
    }
}

impl From<Label> for String {
    fn from(label: Label) -> Self {
        label.as_str().into()
    }
}

impl Deref for Label {
    type Target = str;

    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl AsRef<str> for Label {
    fn as_ref(&self) -> &str {
        self
    }
}

impl Hash for Label {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            Repr::Inline(bytes) => state.write_u64(u64::from_le_bytes(*bytes)),
            Repr::Shared(text) => text.hash(state),
        }
    }
}

impl Ord for Label {
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_str().cmp(other)
    }
}

impl PartialOrd for Label {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq<str> for Label {
    fn eq(&self, other: &str) -> bool {
        self.as_str() == other
    }
}

impl PartialEq<&str> for Label {
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == *other
    }
}

impl fmt::Debug for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}

#[cfg(feature = "serde")]
impl serde::Serialize for Label {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Label {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer).map(Self::from)
    }
}
