//! Tables and shapes, which name each other.

use std::sync::OnceLock;

use crate::codec::Codec;
use crate::fields::scout::{Order, Reader};
use crate::id_member::IdMember;

#[derive(Clone, Copy)]
pub struct Table {
    pub codec: &'static Codec,
    pub id_member: IdMember,
    /// The shape of the entity's own id.
    pub id: &'static Shape,
    pub fields: &'static [Field],
    pub container: Container,
}

/// What serde does with the entity as a whole.
#[derive(Clone, Copy)]
pub struct Container {
    /// Its `Deserialize`, which is the only way to a field's `with`: that may have no `deserialize`.
    pub reader: Option<Reader>,
    /// It is written as another type, so its fields say nothing of what clients see.
    pub into: bool,
    /// It is read as another type, which may drop what it reads.
    pub from: bool,
}

impl Container {
    /// What the derive leaves unsaid.
    pub const USUAL: Self = Self { reader: None, into: false, from: false };
}

pub struct Field {
    /// The name that serde writes.
    pub name: &'static str,
    /// The name that serde reads, if it reads the field as a member.
    pub read_name: Option<&'static str>,
    pub aliases: &'static [&'static str],
    pub column: &'static str,
    pub primary: bool,
    /// Marked `read_only`, or never deserialized.
    pub read_only: bool,
    pub no_filter: bool,
    /// Marked `visible`: clients see it as it is, and what cannot be seen into holds no key.
    pub visible: bool,
    /// Has a `with` or `serialize_with`.
    pub custom_writer: bool,
    /// Has a `with` or `deserialize_with`.
    pub custom_reader: bool,
    pub has_default: bool,
    pub presence: Presence,
    /// The shape of the field's type, if this crate knows the type.
    pub known: Option<&'static Shape>,
    /// The shape that `As` gives it.
    pub adapted: Option<&'static Shape>,
    pub ty: Type,
}

/// What there is to go by for a type that this crate does not know.
#[derive(Clone, Copy)]
pub struct Type {
    pub name: fn() -> &'static str,
    pub size: usize,
    pub reader: Option<Reader>,
}

impl Field {
    /// A field with no attributes. The derive says only what differs from this.
    pub const fn usual(name: &'static str, known: Option<&'static Shape>) -> Self {
        Self {
            name,
            read_name: Some(name),
            aliases: &[],
            column: name,
            primary: false,
            read_only: false,
            no_filter: false,
            visible: false,
            custom_writer: false,
            custom_reader: false,
            has_default: false,
            presence: Presence::Always,
            known,
            adapted: None,
            ty: Type { name: || "", size: usize::MAX, reader: None },
        }
    }
}

/// Whether serde writes a field as a member.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Presence {
    Always,
    /// `skip_serializing_if`.
    Sometimes,
    /// Its members stand beside the entity's own.
    Flattened,
    Never,
}

/// What a value looks like in JSON, and where in it the ids are.
pub enum Shape {
    Scalar(Scalar),
    /// Any JSON, with no ids in it.
    Json,
    Link(Link),
    Optional(&'static Self),
    List(&'static Self, Order),
    Tuple(&'static [&'static Self]),
    /// A struct, or an enum whose variants hold values.
    Struct(&'static [Member]),
    Map(&'static Self),
    /// A struct with a `flatten` field. It does not list its members, but can be asked for each.
    Open(&'static (dyn Fn(&str) -> &'static Self + Sync)),
    /// A type of the user's, by its name. It is filled in last, as it may hold itself.
    Named(&'static str, &'static OnceLock<&'static Self>),
    /// Holds ids, in places that cannot be told.
    Ids,
    /// Could hold anything.
    Unseen,
}

pub struct Member {
    pub name: &'static str,
    /// Differs from `name` if that is an alias.
    pub real_name: &'static str,
    pub shape: &'static Shape,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scalar {
    Text,
    Integer,
    Float32,
    Float64,
    Boolean,
    Guid,
    /// A number that is kept exactly, and often written as a string.
    Decimal,
    Date,
    Instant,
    /// An enum of names.
    Enum,
    /// Some other value that is parsed from one string or number.
    Other,
    /// An untagged enum or the like. It takes some plain value, and may take others unseen.
    Mixed,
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
