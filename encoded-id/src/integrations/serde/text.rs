//! Reads a string, and does not quote a value of another type, which is most likely a key.

use core::fmt::{self, Display};

use serde::de::{self, Deserializer, Visitor};

use super::wrong_type::{WrongType, replace_type_error};
use crate::error::Error;

/// Gives the string to `read`, or fails with `not_text`.
pub(crate) fn read_text<'de, D: Deserializer<'de>, T, E: Display>(
    deserializer: D,
    read: impl FnOnce(&str) -> Result<T, E>,
    not_text: impl FnOnce() -> Error,
) -> Result<T, D::Error> {
    replace_type_error(
        |wrong_type| deserializer.deserialize_str(TextVisitor { read, wrong_type }),
        |_| de::Error::custom(not_text()),
    )
}

struct TextVisitor<'a, F> {
    read: F,
    wrong_type: WrongType<'a>,
}

impl<T, E: Display, F: FnOnce(&str) -> Result<T, E>> Visitor<'_> for TextVisitor<'_, F> {
    type Value = T;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.wrong_type.set(true);
        f.write_str("a string")
    }

    fn visit_str<Error: de::Error>(self, text: &str) -> Result<T, Error> {
        (self.read)(text).map_err(Error::custom)
    }
}
