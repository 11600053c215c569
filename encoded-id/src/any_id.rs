//! What `#[derive(AnyId)]` calls to find the variant of an id.

use crate::codec::GlobalText;
use crate::entity::Entity;
use crate::error::{Error, ErrorKind, Expected};
use crate::format::Cause;
use crate::id::{Id, IdLike};

/// Tries a global id against each variant of the enum `T`. At most one variant reads it.
pub struct Dispatch<'a, T> {
    name: &'static str,
    id: Result<GlobalText<'a>, Cause>,
    has_template: bool,
    /// The result so far, from the variants whose namespace or template matches the id.
    found: Option<Result<T, Error>>,
}

impl<'a, T> Dispatch<'a, T> {
    pub fn new(name: &'static str, text: &'a str) -> Self {
        Self { name, id: GlobalText::new(text), has_template: false, found: None }
    }

    #[must_use]
    pub fn variant<V: IdLike>(mut self, wrap: fn(V) -> T) -> Self {
        let codec = V::Entity::__CODEC;
        self.has_template |= codec.forms().any(|form| form.format.template().is_some());
        // An error is not final: `UserGroup7` matches the template `User{}` and fails on the key
        // `Group7`, but a later variant may have the template `UserGroup{}`.
        if !matches!(self.found, Some(Ok(_)))
            && let Ok(id) = &self.id
            && let Some(parsed) = codec.read_global_id(id)
        {
            self.found = Some(parsed.and_then(Id::from_parsed).map(V::from_id).map(wrap));
        }
        self
    }

    pub fn finish(self) -> Result<T, Error> {
        self.found.unwrap_or_else(|| {
            let cause = match self.id {
                Err(cause) => cause,
                Ok(_) if self.has_template => Cause::UnknownTemplate,
                Ok(id) => id.why_no_namespace().unwrap_or(Cause::UnknownNamespace),
            };
            Err(Error::new(self.name, Expected::GlobalId(None), cause))
        })
    }
}

/// Tries a public id against each variant of the enum `T`. At most one variant reads it.
pub struct PublicDispatch<'a, T> {
    text: &'a str,
    found: Result<T, Error>,
}

impl<'a, T> PublicDispatch<'a, T> {
    pub fn new(name: &'static str, text: &'a str) -> Self {
        let cause = Cause::check_size(text).err().unwrap_or(Cause::NoVariant);
        Self { text, found: Err(Error::new(name, Expected::AnyVariant, cause)) }
    }

    #[must_use]
    pub fn variant<V: IdLike>(mut self, wrap: fn(V) -> T) -> Self {
        if self.found.is_err() {
            match Id::parse(self.text) {
                Ok(id) => self.found = Ok(wrap(V::from_id(id))),
                // Only these errors show that the text was meant for this variant.
                Err(error) if error.is_server_fault() || error.kind() == ErrorKind::Unauthentic => {
                    self.found = Err(error)
                }
                Err(_) => {}
            }
        }
        self
    }

    pub fn finish(self) -> Result<T, Error> {
        self.found
    }
}
