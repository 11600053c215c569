//! Records whether a user's `Deserialize` parsed an id, or tried to and failed.

use core::cell::Cell;

pub(super) struct IdReads {
    pub(super) parsed: bool,
    pub(super) refused: bool,
    /// It asked for a bare key, through `as_key`. That counts as `refused` too.
    pub(super) stored_key: bool,
}

std::thread_local! {
    static PARSED: Cell<bool> = const { Cell::new(false) };
    static REFUSED: Cell<bool> = const { Cell::new(false) };
    static STORED_KEY: Cell<bool> = const { Cell::new(false) };
}

#[inline]
pub(crate) fn note_parsed() {
    PARSED.set(true);
}

pub(crate) fn note_refused() {
    REFUSED.set(true);
}

#[cfg(feature = "serde")]
#[inline]
pub(super) fn note_stored_key() {
    REFUSED.set(true);
    STORED_KEY.set(true);
}

pub(super) fn during<T>(run: impl FnOnce() -> T) -> (T, IdReads) {
    [&PARSED, &REFUSED, &STORED_KEY].iter().for_each(|flag| flag.set(false));
    let result = run();
    (result, IdReads { parsed: PARSED.get(), refused: REFUSED.get(), stored_key: STORED_KEY.get() })
}
