//! Tells `IdPath` which parameters were legacy or invalid ids. Serde cannot pass that on, so it
//! goes through a thread-local.

use std::cell::RefCell;
use std::vec::Vec;

use crate::codec::Parsed;
use crate::encoded::Encoded;
use crate::entity::Entity;
use crate::error::Error;
use crate::id::{Id, Tracked};

pub(crate) struct ParseNote {
    /// The text's address, as two parameters may have the same text.
    pub(crate) address: usize,
    /// The id to redirect to, or why the text was refused.
    pub(crate) outcome: Result<Encoded, Error>,
}

std::thread_local! {
    static NOTES: RefCell<Option<Vec<ParseNote>>> = const { RefCell::new(None) };
}

pub(crate) fn watch<T>(read: impl FnOnce() -> T) -> (T, Vec<ParseNote>) {
    struct StopWatching;

    impl Drop for StopWatching {
        fn drop(&mut self) {
            NOTES.set(None);
        }
    }

    let _stop = StopWatching;
    NOTES.set(Some(Vec::new()));
    (read(), NOTES.take().unwrap_or_default())
}

#[cold]
pub(super) fn note_legacy_or_error<E: Entity>(
    text: &str,
    parsed: Result<Parsed, Error>,
) -> Result<Id<E>, Error> {
    let tracked = parsed.and_then(Tracked::<E>::new);
    let _ = NOTES.try_with(|notes| {
        let mut notes = notes.borrow_mut();
        let outcome = match (&*notes, &tracked) {
            (Some(_), Ok(tracked)) if tracked.should_redirect() => tracked.id().try_encode(),
            (Some(_), Err(error)) => Err(error.clone()),
            _ => return,
        };
        notes.get_or_insert_default().push(ParseNote { address: text.as_ptr().addr(), outcome });
    });
    tracked.map(|tracked| tracked.id())
}
