//! Working memory that outlives a call.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::Any;

/// Memory that bounds and verifiers reuse from pair to pair, so that they need not allocate.
///
/// Keep one per thread. It holds one value of each type that has been asked for.
#[derive(Debug, Default)]
pub struct Scratch {
    values: Vec<Box<dyn Any + Send>>,
}

impl Scratch {
    /// Scratch memory with nothing in it yet.
    pub const fn new() -> Self {
        Self { values: Vec::new() }
    }

    /// Lends `work` the `T` that an earlier call left, or a default one, and the rest of the memory.
    ///
    /// ```
    /// # use embassi_core::Scratch;
    /// #[derive(Default)]
    /// struct Degrees(Vec<u32>);
    ///
    /// let mut scratch = Scratch::new();
    /// scratch.with(|Degrees(degrees), _| degrees.resize(100, 0));
    /// scratch.with(|Degrees(degrees), _| assert!(degrees.capacity() >= 100));
    /// ```
    #[inline]
    pub fn with<T: Any + Send + Default, R>(
        &mut self,
        work: impl FnOnce(&mut T, &mut Self) -> R,
    ) -> R {
        let position = self.values.iter().rposition(|value| value.is::<T>());
        let kept = position.and_then(|position| self.values.swap_remove(position).downcast().ok());
        let mut value: Box<T> = kept.unwrap_or_default();
        let result = work(&mut value, self);
        self.values.push(value);
        result
    }
}
