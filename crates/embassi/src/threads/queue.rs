//! Numbered tasks that begin in order, and share a value.

#[cfg(feature = "rayon")]
mod many {
    use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
    use std::sync::{Mutex, PoisonError};

    /// A value that one task has at a time.
    pub(crate) struct Lock<T>(Mutex<T>);

    impl<T> Lock<T> {
        pub(crate) fn new(value: T) -> Self {
            Self(Mutex::new(value))
        }

        pub(crate) fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
            work(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
        }
    }

    /// Runs the tasks until one fails. Each thread takes the next when it is free, so that a slow
    /// task holds up no other.
    pub(crate) fn try_each<E: Send>(
        tasks: usize,
        is_parallel: bool,
        work: impl Fn(usize) -> Result<(), E> + Sync,
    ) -> Result<(), E> {
        let threads = if is_parallel {
            crate::threads::count()
        } else {
            1
        };
        let next = AtomicUsize::new(0);
        let run = |(): &()| {
            while let task = next.fetch_add(1, Relaxed)
                && task < tasks
            {
                work(task).inspect_err(|_| next.store(tasks, Relaxed))?;
            }
            Ok(())
        };
        let endings = crate::threads::map(&alloc::vec![(); threads.min(tasks)], run);
        endings.into_iter().collect()
    }
}

#[cfg(not(feature = "rayon"))]
mod one {
    use core::cell::RefCell;

    pub(crate) struct Lock<T>(RefCell<T>);

    impl<T> Lock<T> {
        pub(crate) fn new(value: T) -> Self {
            Self(RefCell::new(value))
        }

        pub(crate) fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
            work(&mut self.0.borrow_mut())
        }
    }

    pub(crate) fn try_each<E>(
        tasks: usize,
        _is_parallel: bool,
        work: impl Fn(usize) -> Result<(), E>,
    ) -> Result<(), E> {
        (0..tasks).try_for_each(work)
    }
}

#[cfg(feature = "rayon")]
pub(crate) use many::{Lock, try_each};
#[cfg(not(feature = "rayon"))]
pub(crate) use one::{Lock, try_each};
