//! Microsoft Graph's companion member.

use core::fmt::{self, Debug};

use crate::entity::Entity;
use crate::id::{Id, Keyed, compare_by_key};

/// A string primary key that clients see both as an id and as plain text, as in Microsoft Graph.
///
/// The plain text goes in a *companion* member, whose name is the id member's plus `Plaintext`.
///
/// Give the pk field this type and `#[serde(flatten)]`. Filters can then use the companion as any
/// other string. On input it is optional, and must agree with the id.
///
/// ```
/// use encoded_id::{Entity, Id, Plaintext};
/// use serde::Serialize;
///
/// #[derive(Entity, Serialize)]
/// #[entity(pk = "id", name = "Foo", format = "base64url")]
/// struct Foo {
///     #[serde(flatten)]
///     id: Plaintext<Foo>,
/// }
///
/// let foo = Foo { id: Id::from_db_id("/ABC/TEST".to_owned()).into() };
/// assert_eq!(serde_json::to_string(&foo)?, r#"{"id":"L0FCQy9URVNU","idPlaintext":"/ABC/TEST"}"#);
/// # Ok::<(), serde_json::Error>(())
/// ```
pub struct Plaintext<E: Entity>(Id<E>);

impl<E: Entity> Plaintext<E> {
    /// Returns the id.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id, Plaintext};
    /// # #[derive(Entity)]
    /// # #[entity(name = "Foo", key = "String", format = "base64url")]
    /// # enum Foo {}
    /// let both = Plaintext::from(Id::<Foo>::from_db_id("/ABC/TEST".to_owned()));
    /// assert_eq!(both.id().to_string(), "L0FCQy9URVNU");
    /// ```
    #[must_use]
    pub fn id(&self) -> Id<E> {
        self.0.clone()
    }
}

impl<E: Entity> From<Id<E>> for Plaintext<E> {
    fn from(id: Id<E>) -> Self {
        Self(id)
    }
}

impl<E: Entity> Keyed for Plaintext<E> {
    type Key = E::Key;

    fn key(&self) -> &E::Key {
        self.0.key()
    }
}

impl<E: Entity> Clone for Plaintext<E> {
    fn clone(&self) -> Self {
        Self(self.id())
    }
}

impl<E: Entity> Debug for Plaintext<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Debug::fmt(&self.0, f)
    }
}

compare_by_key!(Plaintext);
