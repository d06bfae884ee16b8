//! Remembering one look-up. Neighbouring vertices and links mostly have the same class.

/// The last key, and what was computed from it.
pub(crate) struct Memo<K, V>(Option<(K, V)>);

impl<K: Copy + Eq, V: Copy> Memo<K, V> {
    pub fn new() -> Self {
        Self(None)
    }

    #[inline]
    pub fn get(&mut self, key: K, compute: impl FnOnce() -> V) -> V {
        match self.0 {
            Some((last, value)) if last == key => value,
            _ => self.0.insert((key, compute())).1,
        }
    }
}
