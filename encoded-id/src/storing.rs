//! Whether this thread is inside a `Stored`.
//!
//! Serde gives a value no context, and hands tagged enums and flattened fields a deserializer of
//! its own. So a wrapper around the format would not reach every id, whereas a thread-local does.

#[cfg(feature = "std")]
std::thread_local! {
    static IS_ON: core::cell::Cell<bool> = const { core::cell::Cell::new(false) };
}

#[cfg(feature = "serde")]
#[inline(always)]
pub(crate) fn is_on() -> bool {
    #[cfg(feature = "std")]
    return IS_ON.get();
    #[cfg(not(feature = "std"))]
    false
}

/// Runs `work` with the flag set to `is_on`, and then restores it, even after a panic.
#[cfg(feature = "std")]
#[inline]
pub(crate) fn with<T>(is_on: bool, work: impl FnOnce() -> T) -> T {
    struct Restore(bool);

    impl Drop for Restore {
        #[inline]
        fn drop(&mut self) {
            IS_ON.set(self.0);
        }
    }

    let _restore = Restore(IS_ON.replace(is_on));
    work()
}
