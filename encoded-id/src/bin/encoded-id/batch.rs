//! Values that wait to be converted together.

use std::fmt::{self, Display};

use encoded_id::catalog::{self, Entry, Key};
use encoded_id::migration::FormatKind;
use encoded_id_core::key::KeyKind;

use crate::pasted;

/// Large enough for the full speed-up of batching, and small enough for the processor's cache.
const SIZE: usize = 960;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Encode,
    Decode,
}

impl Direction {
    /// Drops the spaces and quotes around `value`. Quotes stay if they are part of the id, which an
    /// `alphabet` or a `template` allows.
    #[inline]
    pub fn tidy(self, entry: Entry, value: &str) -> &str {
        let tidied = pasted::tidy(value);
        let is_id = || self == Self::Decode && entry.decode(value.trim()).is_ok();
        if tidied.len() != value.len() && is_id() { value.trim() } else { tidied }
    }

    /// Whether a value may be a string key, in which spaces and quotes are data.
    pub fn reads_string_keys(self, entry: Entry) -> bool {
        let is_raw = entry.formats().any(|format| format == FormatKind::Raw);
        match self {
            Self::Encode => entry.__parts().is(KeyKind::String),
            Self::Decode => is_raw && entry.__parts().count(KeyKind::String) > 0,
        }
    }
}

pub enum ConvertError {
    Key(catalog::Error),
    GroupedDigits,
    Id(encoded_id::Error),
}

impl Display for ConvertError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Key(error) => error.fmt(f),
            Self::GroupedDigits => f.write_str(
                "the key is not an integer in plain digits; it seems to have a thousands separator",
            ),
            Self::Id(error) => error.fmt(f),
        }
    }
}

#[inline]
pub fn parse_key(entry: Entry, text: &str) -> Result<Key, ConvertError> {
    entry.parse_key(text).map_err(|error| {
        let is_grouped = entry.__parts().is_integer() && pasted::has_grouped_digits(text);
        if is_grouped { ConvertError::GroupedDigits } else { ConvertError::Key(error) }
    })
}

/// Each value has a `T` that says where it came from.
#[derive(Default)]
pub struct Batch<T> {
    text: String,
    ends: Vec<(T, usize)>,
}

impl<T: Copy> Batch<T> {
    /// Adds a value, and returns whether there is room for more.
    #[inline]
    pub fn push(&mut self, origin: T, value: &str) -> bool {
        self.text += value;
        self.ends.push((origin, self.text.len()));
        self.ends.len() < SIZE
    }

    /// Gives `put` each origin and result, in order, and leaves the batch empty.
    #[inline]
    pub fn convert<E>(
        &mut self,
        entry: Entry,
        direction: Direction,
        mut put: impl FnMut(T, Result<&str, ConvertError>) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut start = 0;
        let values: Vec<_> = self
            .ends
            .iter()
            .map(|&(_, end)| &self.text[std::mem::replace(&mut start, end)..end])
            .collect();
        let origins = self.ends.iter().map(|&(origin, _)| origin);
        match direction {
            Direction::Encode => {
                let mut keys = Vec::with_capacity(values.len());
                let read: Vec<_> = values
                    .iter()
                    .map(|value| parse_key(entry, value).map(|key| keys.push(key)))
                    .collect();
                let ids = entry.encode_all(&keys);
                let mut ids = ids.iter();
                for (origin, read) in origins.zip(read) {
                    match read.map(|()| ids.next().expect("each key has a result")) {
                        Ok(id) => put(
                            origin,
                            id.as_deref().map_err(|error| ConvertError::Id(error.clone())),
                        )?,
                        Err(error) => put(origin, Err(error))?,
                    }
                }
            }
            Direction::Decode => {
                for (origin, key) in origins.zip(&entry.decode_all(&values)) {
                    match key {
                        Ok(key) => key.with_text(|key| put(origin, Ok(key)))?,
                        Err(error) => put(origin, Err(ConvertError::Id(error.clone())))?,
                    }
                }
            }
        }
        self.text.clear();
        self.ends.clear();
        Ok(())
    }
}
