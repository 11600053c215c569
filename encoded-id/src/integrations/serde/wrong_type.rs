//! Serde's message for a value of the wrong type quotes the value, which is most likely a key.

use core::cell::Cell;

/// A visitor sets this in `expecting`, which a format calls only to report a wrong type.
pub(super) type WrongType<'a> = &'a Cell<bool>;

/// Runs `read`, and lets `refusal` replace its error if its visitor met a wrong type.
#[inline]
pub(super) fn replace_type_error<T, Error>(
    read: impl FnOnce(WrongType<'_>) -> Result<T, Error>,
    refusal: impl FnOnce(Error) -> Error,
) -> Result<T, Error> {
    let wrong_type = Cell::new(false);
    read(&wrong_type).map_err(|error| if wrong_type.get() { refusal(error) } else { error })
}
