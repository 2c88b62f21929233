//! Running one piece of work on several threads.

use std::num::NonZeroUsize;
use std::sync::{Mutex, MutexGuard, PoisonError};

pub(crate) fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// For reading a list. More than 8 threads gain nothing, since reading and writing take turns. Each holds a
/// chunk, so the limit of 16 bounds memory.
pub(crate) fn count(asked: Option<NonZeroUsize>) -> usize {
    asked.map_or(cores().min(8), |asked| asked.get().min(16))
}

/// Runs `work` on this thread, and on others up to `count` in all.
pub(crate) fn run(count: usize, work: &(dyn Fn() + Sync)) {
    std::thread::scope(|scope| {
        for _ in 1..count {
            // With fewer threads than were asked for, the result is the same.
            let _ = std::thread::Builder::new().spawn_scoped(scope, work);
        }
        work();
    });
}

/// As [`lock`], for a lock that is held only as long as it takes to read a chunk. A thread that went to sleep on
/// it would wake later than that, so it first keeps trying.
pub(crate) fn lock_soon<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    for _ in 0..4000 {
        if let Ok(guard) = mutex.try_lock() {
            return guard;
        }
        std::hint::spin_loop();
    }
    lock(mutex)
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
