//! Field tables and JSON shapes. They refer to each other, so they share a file.

use std::collections::BTreeMap;
use std::sync::{OnceLock, RwLock};
use std::vec::Vec;

use super::known::{Order, Scalar};
use super::tracer::{Answer, ReadFn, RouteStep};
use crate::codec::Codec;
use crate::id_member::IdMember;

/// One entity's fields, with its codec and id member.
#[derive(Clone, Copy)]
pub struct FieldTable {
    pub type_name: fn() -> &'static str,
    pub codec: &'static Codec,
    pub id_member: IdMember,
    /// The shape of the entity's own id.
    pub id: &'static JsonShape,
    pub fields: &'static [Field],
    pub container: EntitySerde,
    /// The struct itself is marked `no_filter`, so a filter may use no name that it lacks.
    pub no_filter: bool,
}

/// What serde does with the entity as a whole.
#[derive(Clone, Copy)]
pub struct EntitySerde {
    /// The entity's `Deserialize`. A field's `with` is reached only through this, as the derive
    /// cannot know that its module has a `deserialize`.
    pub reader: Option<ReadFn>,
    /// It is written as another type, so its fields say nothing of what clients see.
    pub into: bool,
    /// It is read as another type, which may drop what it reads.
    pub from: bool,
}

impl EntitySerde {
    /// The defaults. The derive writes only what differs from them.
    pub const USUAL: Self = Self { reader: None, into: false, from: false };
}

pub struct Field {
    /// The name that serde writes.
    pub name: &'static str,
    /// The name that serde reads, if it reads the field as a member.
    pub read_name: Option<&'static str>,
    pub aliases: &'static [&'static str],
    pub column: &'static str,
    /// It holds the entity's id. An entity with a composite pk has an extra field for that.
    pub primary: bool,
    /// One of the fields of a composite pk.
    pub is_part: bool,
    /// Marked `read_only`, here or on the struct. `is_patchable` has the whole rule.
    pub read_only: bool,
    pub no_filter: bool,
    /// Marked `visible`: clients see it as it is, and no id or key is inside it.
    pub visible: bool,
    /// Marked `stored`, here or on the struct: its column holds keys at any depth.
    pub stored: bool,
    /// The path in its `with` or `serialize_with`.
    pub writer: Option<&'static str>,
    /// Whether `writer` is known to show the value as it is, as `DisplayFromStr` does.
    pub verbatim: bool,
    /// Has a `with` or `deserialize_with`.
    pub custom_reader: bool,
    pub has_default: bool,
    pub presence: Presence,
    /// Its `skip_serializing_if` may leave out more than an empty value.
    pub may_withhold: bool,
    /// The shape of the field's type, if this crate knows the type.
    pub known: Option<&'static JsonShape>,
    /// The shape that `As` gives it.
    pub adapted: Option<&'static JsonShape>,
    pub ty: UserType,
}

/// A type that this crate does not know: its name, and its `Deserialize` if it has one.
#[derive(Clone, Copy)]
pub struct UserType {
    pub name: fn() -> &'static str,
    pub reader: Option<ReadFn>,
}

impl Field {
    /// A field with no attributes. The derive says only what differs from this.
    pub const fn usual(name: &'static str, known: Option<&'static JsonShape>) -> Self {
        Self {
            name,
            read_name: Some(name),
            aliases: &[],
            column: name,
            primary: false,
            is_part: false,
            read_only: false,
            no_filter: false,
            visible: false,
            stored: false,
            writer: None,
            verbatim: false,
            custom_reader: false,
            has_default: false,
            presence: Presence::Always,
            may_withhold: false,
            known,
            adapted: None,
            ty: UserType { name: || "", reader: None },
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
pub enum JsonShape {
    Scalar(Scalar),
    /// Null, or a variant that holds nothing.
    Unit,
    /// Any JSON, with no ids in it.
    Json,
    /// Any JSON, which code of the user's then converts. It differs from `Json` only in a `stored`
    /// field, where that code may find keys in it.
    ConvertedJson,
    Link(Link),
    Optional(&'static Self),
    List(&'static Self, Order),
    Tuple(&'static [&'static Self]),
    Struct(&'static [Member]),
    Enum(&'static [Member]),
    Map {
        key: &'static Self,
        value: &'static Self,
    },
    /// A struct, tuple or enum, with its type name. The inner shape is set afterwards, as a type
    /// may contain itself.
    Named(&'static str, &'static OnceLock<&'static Self>),
    /// A struct that is an entity, held by value inside another type.
    Nested(fn() -> FieldTable, &'static Self),
    /// Holds ids, but where in it is not known.
    Ids,
    Opaque(&'static Opaque),
    /// Could hold anything, and has no `Deserialize` to ask.
    Unseen,
}

/// A struct's member, or an enum's variant.
pub struct Member {
    pub name: &'static str,
    /// The member's own name if `name` is known to be an alias, and otherwise `name`.
    pub real_name: &'static str,
    /// In a derived struct, a number that is the same for a name and its aliases.
    pub field: Option<u64>,
    pub shape: &'static JsonShape,
}

/// A type that does not say what it holds, but can be handed a client's value: one that parses a
/// string, an enum with `tag` or `untagged`, or a struct with a `flatten` field.
pub struct Opaque {
    pub(super) reader: ReadFn,
    pub(super) route: Vec<RouteStep<'static>>,
    pub(super) answer: Answer,
    /// Keeps the result of `is_compound`.
    pub(super) compound: OnceLock<bool>,
    /// For a derived struct, the members that clients have named so far.
    pub(super) members: Option<ShapeCache>,
    /// For a tuple, its items. A trace cannot get past an id, so those after one are `Unseen`.
    pub(super) items: &'static [&'static JsonShape],
}

/// Shapes by a reader's address and a member's name. They are kept for the life of the process.
#[derive(Default)]
pub(super) struct ShapeCache(
    pub(super) RwLock<BTreeMap<(usize, &'static str), &'static JsonShape>>,
);

/// An id, a reference or an embedded row, and the entity that it belongs to.
#[derive(Clone, Copy)]
pub struct Link {
    pub style: Style,
    /// A function, so that field tables can refer to themselves and to each other.
    pub target: fn() -> FieldTable,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    /// An `Id`, an id type, or a bare key written through `As`.
    Id,
    /// An `Id` with a `Plaintext` companion.
    Plaintext,
    Ref,
    /// The row itself, held by value.
    Embedded,
}
