//! The field table that patches and filters both work from. Tables and shapes name each other.

use super::IdMember;
use crate::codec::Codec;

#[derive(Clone, Copy)]
pub struct Table {
    pub codec: &'static Codec,
    pub id_member: IdMember,
    /// The shape of the entity's own id.
    pub id: &'static Shape,
    pub fields: &'static [Field],
}

pub struct Field {
    /// The name that serde writes.
    pub name: &'static str,
    /// The name that serde reads, if it reads the field as a member.
    pub read_name: Option<&'static str>,
    pub column: &'static str,
    pub primary: bool,
    /// Marked `read_only`, or never deserialized.
    pub read_only: bool,
    /// Has a `with` or `serialize_with`.
    pub custom_writer: bool,
    pub presence: Presence,
    /// The shape of the field's type, if this crate knows the type.
    pub known: Option<&'static Shape>,
    /// The shape that `As` gives it.
    pub adapted: Option<&'static Shape>,
}

impl Field {
    /// What the derive leaves unsaid.
    pub const USUAL: Self = Self {
        name: "",
        read_name: None,
        column: "",
        primary: false,
        read_only: false,
        custom_writer: false,
        presence: Presence::Always,
        known: None,
        adapted: None,
    };
}

/// Whether serde writes a field as a member.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Presence {
    Always,
    /// `skip_serializing_if`.
    Sometimes,
    /// Skipped or flattened.
    Never,
}

/// What a value looks like in JSON, and where in it the ids are.
pub enum Shape {
    Scalar(Scalar),
    /// Any JSON, with no ids in it.
    Json,
    Link(Link),
    Optional(&'static Self),
    List(&'static Self),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scalar {
    Text,
    Integer,
    Float32,
    Float64,
    Boolean,
    Guid,
}

/// A value that stands for a row.
#[derive(Clone, Copy)]
pub struct Link {
    pub style: Style,
    /// A function, so that tables can refer to themselves and to each other.
    pub target: fn() -> Table,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// An `Id`, or a bare key written through `As`.
    Id,
    /// An `Id` with a `Plaintext` companion.
    Plaintext,
    Ref,
    /// The row itself, held by value.
    Embedded,
}
