//! A foreign key that clients see as a nested object.

use alloc::sync::Arc;
use core::fmt::{self, Debug, Display};
use core::str::FromStr;

use crate::entity::Entity;
use crate::error::Error;
use crate::id::{Id, Keyed, compare_by_key};

/// A foreign key to an `E`.
///
/// A database sees the key. Clients see an object that holds the target's id member, or the whole
/// target once it is [expanded](Self::expanded). They may send a bare id, or such an object, whose
/// other members are ignored. Binary formats carry the id alone. References compare by id.
///
/// ```
/// use encoded_id::{Entity, Id, Ref};
/// use serde::Serialize;
///
/// #[derive(Entity, Serialize)]
/// #[entity(pk = "id", name = "Address")]
/// struct Address { id: Id<Address>, line: String }
///
/// let id = Id::<Address>::from_db_id(1);
/// assert_eq!(serde_json::to_string(&Ref::from(id))?, r#"{"id":"II_vVw"}"#);
///
/// let expanded = Ref::expanded(Address { id, line: "1 Quay St".into() });
/// assert_eq!(serde_json::to_string(&expanded)?, r#"{"id":"II_vVw","line":"1 Quay St"}"#);
/// # Ok::<(), serde_json::Error>(())
/// ```
pub struct Ref<E: Entity> {
    id: Id<E>,
    /// Shared, so that a reference is `Clone` whatever `E` is.
    target: Option<Arc<E>>,
}

impl<E: Entity> Ref<E> {
    /// Makes a reference that carries its target, so that clients see the whole row.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id};
    /// # #[derive(Entity)]
    /// # #[entity(pk = "id", name = "Scheme")]
    /// # struct Scheme { id: i32 }
    /// use encoded_id::Ref;
    ///
    /// let scheme = Ref::expanded(Scheme { id: 42 });
    /// assert_eq!(scheme.id().to_string(), "h1am9g");
    /// assert!(scheme.get().is_some());
    /// ```
    #[must_use]
    pub fn expanded(target: E) -> Self {
        Self { id: target.id(), target: Some(Arc::new(target)) }
    }

    /// Returns the target's id.
    #[must_use]
    pub fn id(&self) -> Id<E> {
        self.id.clone()
    }

    /// Returns the target, if the reference is expanded.
    ///
    /// ```
    /// # use encoded_id::{Entity, Id};
    /// # #[derive(Entity)]
    /// # #[entity(pk = "id", name = "Scheme")]
    /// # struct Scheme { id: i32 }
    /// use encoded_id::Ref;
    ///
    /// assert_eq!(Ref::expanded(Scheme { id: 42 }).get().map(Scheme::db_id), Some(42));
    /// assert!(Ref::from(Id::<Scheme>::from_db_id(42)).get().is_none());
    /// ```
    #[must_use]
    pub fn get(&self) -> Option<&E> {
        self.target.as_deref()
    }
}

impl<E: Entity> From<Id<E>> for Ref<E> {
    fn from(id: Id<E>) -> Self {
        Self { id, target: None }
    }
}

impl<E: Entity> FromStr for Ref<E> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Id::parse(text).map(Self::from)
    }
}

impl<E: Entity> Keyed for Ref<E> {
    type Key = E::Key;

    fn key(&self) -> &E::Key {
        self.id.key()
    }
}

impl<E: Entity> Clone for Ref<E> {
    fn clone(&self) -> Self {
        Self { id: self.id(), target: self.target.clone() }
    }
}

impl<E: Entity> Display for Ref<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(&self.id, f)
    }
}

/// Shows the id alone, as the target's own `Debug` may show a bare key.
impl<E: Entity> Debug for Ref<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Ref({:?})", self.id)
    }
}

compare_by_key!(Ref);
