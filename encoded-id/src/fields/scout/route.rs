//! What a scout is told, and what it reports.

use core::fmt::{self, Display};

use serde::de;

/// One step into a value.
#[derive(Clone, Copy)]
pub(crate) enum Step<'a> {
    /// Into an `Option` or a newtype.
    Inside,
    Item(usize),
    Key,
    Value,
    Member(&'a str),
    /// Gives a member twice. Serde's complaint has its real name, even if this is an alias.
    Twice(&'a str),
    Variant(&'a str),
}

/// What to give the type at the end of the route.
#[derive(Clone, Copy)]
pub(crate) enum Offer {
    Text(&'static str),
    Number,
    Boolean,
    /// A list of one empty string.
    List,
    /// An object, to see whether its members are read.
    Object,
}

/// What a type asked its deserializer for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Request {
    Boolean,
    Integer,
    Float32,
    Float64,
    Char,
    Text,
    Any,
    Unit,
    Option,
    Newtype,
    List,
    Tuple(usize),
    Map,
    Struct(&'static [&'static str]),
    Enum(&'static [&'static str]),
    Identifier,
    Ignored,
}

/// The end of a route.
#[derive(Clone, Copy)]
pub(crate) struct Arrival {
    pub(crate) request: Request,
    /// The type that asked, and its visitor, by `type_name`.
    pub(crate) ty: &'static str,
    pub(crate) visitor: &'static str,
    /// False for an enum's variant, whose visitor has the name of its siblings'.
    pub(crate) is_type: bool,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Report {
    pub(crate) arrival: Option<Arrival>,
    /// The type took the offer, its own checks included.
    pub(crate) accepted: bool,
    /// The type asked for the value of a member of [`Offer::Object`].
    pub(crate) looked_inside: bool,
    /// The name that serde gave for [`Step::Twice`].
    pub(crate) repeated: Option<&'static str>,
}

/// How nearly every trip ends: a scout builds no more of a value than it must.
#[derive(Debug)]
pub struct Stop(pub(super) Option<&'static str>);

pub(super) const STOP: Stop = Stop(None);

impl de::Error for Stop {
    fn custom<T: Display>(_: T) -> Self {
        STOP
    }

    fn duplicate_field(name: &'static str) -> Self {
        Self(Some(name))
    }
}

impl Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("encoded-id is only looking at this type")
    }
}

impl core::error::Error for Stop {}
