//! What `#[derive(AnyId)]` calls to find the variant of an id.

use crate::entity::Entity;
use crate::error::{Error, ErrorKind, Expected};
use crate::format::Cause;
use crate::format::global::Unwrapped;
use crate::id::{Id, IdLike};

/// A global id on its way through the variants of the enum `T`.
pub struct Dispatch<T> {
    name: &'static str,
    state: State<T>,
}

enum State<T> {
    Unclaimed(Unwrapped),
    Done(Result<T, Error>),
}

impl<T> Dispatch<T> {
    pub fn new(name: &'static str, text: &str) -> Self {
        let state = match Unwrapped::parse(text) {
            Ok(id) => State::Unclaimed(id),
            Err(cause) => State::Done(Self::refuse(name, cause)),
        };
        Self { name, state }
    }

    #[must_use]
    pub fn variant<V: IdLike>(mut self, wrap: fn(V) -> T) -> Self {
        if let State::Unclaimed(id) = &self.state
            && let Some(parsed) = V::Entity::__CODEC.open_global_id(id)
        {
            self.state = State::Done(parsed.and_then(Id::from_parsed).map(V::from_id).map(wrap));
        }
        self
    }

    pub fn finish(self) -> Result<T, Error> {
        match self.state {
            State::Unclaimed(_) => Self::refuse(self.name, Cause::UnknownNamespace),
            State::Done(result) => result,
        }
    }

    fn refuse(name: &'static str, cause: Cause) -> Result<T, Error> {
        Err(Error::new(name, Expected::GlobalId(None), cause))
    }
}

/// A public id on its way through the variants of the enum `T`. At most one reads it.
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
