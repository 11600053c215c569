//! Records whether a user's `Deserialize` parsed an id, or tried to and failed.

use core::cell::Cell;

pub(super) struct IdReads {
    pub(super) parsed: bool,
    pub(super) refused: bool,
}

std::thread_local! {
    static PARSED: Cell<bool> = const { Cell::new(false) };
    static REFUSED: Cell<bool> = const { Cell::new(false) };
}

#[inline]
pub(crate) fn note_parsed() {
    PARSED.set(true);
}

pub(crate) fn note_refused() {
    REFUSED.set(true);
}

pub(super) fn during<T>(run: impl FnOnce() -> T) -> (T, IdReads) {
    PARSED.set(false);
    REFUSED.set(false);
    (run(), IdReads { parsed: PARSED.get(), refused: REFUSED.get() })
}
