//! The tracer's error. An untagged enum drops the errors of the variants that it tries, so this
//! notes what each says as it is made.

use core::cell::Cell;
use std::fmt::{self, Display};

use serde::de::{self, Expected, Unexpected};

/// What a type said that it expects, in the errors of one trace.
#[derive(Clone, Copy, Default)]
pub(super) struct Expectations {
    /// The first member that an object lacked.
    pub(super) member: Option<&'static str>,
    /// How many objects lacked one.
    pub(super) incomplete: usize,
    /// The variants of the first enum that did not know a name.
    pub(super) variants: &'static [&'static str],
    /// A tuple lacked an item, or a variant lacked its content.
    pub(super) content: bool,
}

std::thread_local! {
    pub(super) static EXPECTED: Cell<Expectations> = Cell::default();
}

fn note(edit: impl FnOnce(&mut Expectations)) {
    let mut expected = EXPECTED.get();
    edit(&mut expected);
    EXPECTED.set(expected);
}

#[derive(Debug)]
pub struct TraceError(pub(super) serde_json::Error);

impl de::Error for TraceError {
    fn custom<T: Display>(message: T) -> Self {
        Self(de::Error::custom(message))
    }

    fn missing_field(name: &'static str) -> Self {
        note(|expected| {
            expected.member = expected.member.or(Some(name));
            expected.incomplete += 1;
        });
        Self(de::Error::missing_field(name))
    }

    fn unknown_variant(name: &str, variants: &'static [&'static str]) -> Self {
        note(|expected| {
            if expected.variants.is_empty() {
                expected.variants = variants;
            }
        });
        Self(de::Error::unknown_variant(name, variants))
    }

    fn invalid_length(length: usize, wanted: &dyn Expected) -> Self {
        note(|expected| expected.content = true);
        Self(de::Error::invalid_length(length, wanted))
    }

    fn invalid_type(found: Unexpected<'_>, wanted: &dyn Expected) -> Self {
        note(|expected| expected.content |= found == Unexpected::UnitVariant);
        Self(de::Error::invalid_type(found, wanted))
    }
}

impl Display for TraceError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl std::error::Error for TraceError {}
