//! The field table that patches and filters both work from.

use super::{IdMember, same_but_for_case};
use crate::codec::Codec;

#[derive(Clone, Copy)]
pub struct Table {
    pub codec: &'static Codec,
    pub id_member: IdMember,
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
    pub kind: Kind,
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

/// What a field's type turned out to be.
#[derive(Clone, Copy)]
pub struct Kind {
    pub shape: Shape,
    pub leaf: Leaf,
}

/// The `Option`s and lists around a value.
#[derive(Clone, Copy)]
pub struct Shape {
    lists: u8,
    /// One bit for each level that may be null, the outermost lowest.
    nullable: u32,
}

#[derive(Clone, Copy)]
pub enum Leaf {
    Text,
    Number,
    Boolean,
    Guid,
    Link(Link),
    /// A date, an enum, a nested struct: anything that this crate does not know.
    Other,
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

impl Kind {
    pub const fn of(leaf: Leaf) -> Self {
        Self { shape: Shape::SINGLE, leaf }
    }

    pub const fn optional(mut self) -> Self {
        self.shape.nullable |= 1;
        self
    }

    pub const fn list(mut self) -> Self {
        self.shape.lists += 1;
        self.shape.nullable <<= 1;
        self
    }

    /// The same shape, with bare keys that stand for rows of `target`.
    pub const fn ids_of(mut self, target: fn() -> Table) -> Self {
        self.leaf = Leaf::Link(Link { style: Style::Id, target });
        self
    }
}

impl Shape {
    pub const SINGLE: Self = Self { lists: 0, nullable: 0 };

    pub const fn lists(self) -> u8 {
        self.lists
    }

    pub const fn is_nullable(self) -> bool {
        self.nullable & 1 != 0
    }

    /// The shape of an item, if this is a list.
    pub const fn item(self) -> Option<Self> {
        match self.lists {
            0 => None,
            lists => Some(Self { lists: lists - 1, nullable: self.nullable >> 1 }),
        }
    }
}

/// Several members match a name but for letter case, and none exactly.
pub struct Ambiguous;

impl Table {
    /// The member with this wire name: exactly or, failing that, in the one way that ignores case.
    pub fn member(&self, name: &str) -> Result<Option<(usize, &'static Field)>, Ambiguous> {
        let fields = self.fields.iter().enumerate();
        let members =
            fields.filter(|(_, field)| field.primary || field.presence != Presence::Never);
        if let Some(exact) = members.clone().find(|(_, field)| field.name == name) {
            return Ok(Some(exact));
        }
        let mut close = members.filter(|(_, field)| same_but_for_case(field.name, name));
        match (close.next(), close.next()) {
            (found, None) => Ok(found),
            _ => Err(Ambiguous),
        }
    }

    /// The field whose column has this name and holds keys. Databases often ignore case.
    pub fn key_column(&self, name: &str) -> Option<&'static Field> {
        let mut keys = self.fields.iter().filter(|field| field.holds_keys());
        keys.clone()
            .find(|field| field.column == name)
            .or_else(|| keys.find(|field| same_but_for_case(field.column, name)))
    }

    /// Whether both tables give a key the same ids.
    pub fn is_same(&self, other: &Self) -> bool {
        let identity = |Self { codec, .. }: &Self| (codec.current.name, codec.current.format);
        identity(self) == identity(other)
    }

    pub fn primary(&self) -> Option<&'static Field> {
        self.fields.iter().find(|field| field.primary)
    }

    /// Whether `name` is the entity's `Plaintext` companion.
    pub fn is_companion(&self, name: &str) -> bool {
        same_but_for_case(self.id_member.companion(), name)
            && self
                .primary()
                .and_then(Field::link)
                .is_some_and(|link| link.style == Style::Plaintext)
    }

    /// The table that a field's ids belong to, and how they are held. A bare pk counts as an id.
    pub fn target(&self, field: &Field) -> Option<(Style, Table)> {
        match field.link() {
            _ if field.primary => Some((Style::Id, *self)),
            Some(link) => Some((link.style, (link.target)())),
            None => None,
        }
    }
}

impl Field {
    pub fn link(&self) -> Option<Link> {
        match self.kind.leaf {
            Leaf::Link(link) => Some(link),
            _ => None,
        }
    }

    /// Whether serde writes the value as it is, not as an id.
    pub fn is_written_bare(&self) -> bool {
        self.presence != Presence::Never && self.link().is_none() && !self.custom_writer
    }

    pub fn holds_keys(&self) -> bool {
        self.primary || self.link().is_some_and(|link| link.style != Style::Embedded)
    }
}
