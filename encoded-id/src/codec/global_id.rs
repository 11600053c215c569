//! The global id that every entity has, whatever its format.

use super::{Codec, Parsed};
use crate::encoded::Encoded;
use crate::error::{Error, Expected};
use crate::format::global::{self, Unwrapped};
use crate::format::{Cause, Format};
use crate::key::KeyRef;

impl Codec {
    pub fn global_id(&'static self, key: KeyRef<'_>) -> Result<Encoded, Error> {
        let form = self.emitted(key);
        let url_safe = matches!(form.format, Format::Global(global) if global.url_safe);
        form.payload_format()
            .write(key, self.keys, None)
            .and_then(|payload| global::wrap(form.namespace, &payload, url_safe))
            .map_err(|cause| self.error(&form.format, cause))
    }

    pub fn parse_global_id(&'static self, text: &str) -> Result<Parsed, Error> {
        let expected = Expected::GlobalId(Some(self.current.namespace));
        let refuse = |cause| Error::new(self.current.name, expected, cause);
        let id = Unwrapped::parse(text).map_err(refuse)?;
        self.open_global_id(&id).unwrap_or_else(|| Err(refuse(Cause::WrongNamespace)))
    }

    /// `None` if the namespace is not one of this entity's.
    pub(crate) fn open_global_id(&'static self, id: &Unwrapped) -> Option<Result<Parsed, Error>> {
        let forms = self.forms().filter(|form| form.namespace == id.namespace());
        self.first_reading(forms, |form| match id.payload() {
            "" => Err(Cause::MissingKey),
            payload => form.payload_format().read(payload, form.keys(self.keys), None),
        })
    }
}
