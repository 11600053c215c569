//! A value's JSON as clients get it, and what that JSON fails to show.

mod adapter;

use core::cell::Cell;

use serde::Serialize;
use serde_json::Value;

pub(crate) use self::adapter::View;
use self::adapter::{Adapted, Lens};

pub(crate) struct Snapshot {
    pub(crate) json: Value,
    /// A NaN or an infinity was written, as null.
    pub(crate) has_non_finite: bool,
    pub(crate) has_random_order: bool,
    pub(crate) has_expanded: bool,
}

std::thread_local! {
    /// While a snapshot is being taken: whether it has met an expanded reference.
    static MET_EXPANDED: Cell<Option<bool>> = const { Cell::new(None) };
}

/// Whether an expanded reference must now be written as its id alone.
///
/// That is the only sure way to its id, as the target's own JSON can say anything.
pub(crate) fn takes_id_alone() -> bool {
    MET_EXPANDED.get().inspect(|_| MET_EXPANDED.set(Some(true))).is_some()
}

pub(crate) fn take<T: Serialize + ?Sized>(value: &T, view: View) -> serde_json::Result<Snapshot> {
    struct Restore(Option<bool>);

    impl Drop for Restore {
        fn drop(&mut self) {
            MET_EXPANDED.set(self.0);
        }
    }

    let _restore = Restore(MET_EXPANDED.replace((view != View::Expanded).then_some(false)));
    let lens = Lens::new(view);
    Ok(Snapshot {
        json: serde_json::to_value(Adapted(value, &lens))?,
        has_non_finite: lens.met_non_finite.get(),
        has_random_order: lens.met_random_order.get(),
        has_expanded: MET_EXPANDED.get() == Some(true),
    })
}
