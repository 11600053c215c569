//! The global id that every entity has, whatever its format.

use alloc::string::String;

use super::{Codec, Form, Parsed};
use crate::encoded::Encoded;
use crate::error::{Error, Expected};
use crate::format::{Cause, Format, global};
use crate::key::KeyRef;

/// A text that may be a global id, decoded once for all the forms that it is tried with.
pub(crate) struct GlobalText<'a> {
    text: &'a str,
    decoded: Result<String, Cause>,
}

impl<'a> GlobalText<'a> {
    pub(crate) fn new(text: &'a str) -> Result<Self, Cause> {
        Cause::check_size(text)?;
        Ok(Self { text, decoded: global::decode(text) })
    }

    /// The key or public id inside the text, if the text has the namespace or template of `form`.
    fn payload(&self, form: &Form) -> Option<&str> {
        let text =
            if form.has_base64_global_ids() { self.decoded.as_deref().ok()? } else { self.text };
        form.global_frame().strip(text)
    }

    /// Why the text is not the base64 of some `namespace:key`. `None` if it is.
    pub(crate) fn why_no_namespace(&self) -> Option<Cause> {
        match &self.decoded {
            Ok(text) => (!text.contains(':')).then_some(Cause::NoNamespace),
            Err(cause) => Some(*cause),
        }
    }
}

impl Codec {
    pub fn global_id(&'static self, key: KeyRef<'_>) -> Result<Encoded, Error> {
        let form = self.emitted(key);
        let url_safe = matches!(form.format, Format::Global(global) if global.url_safe);
        match form.format.template() {
            _ if self.looks_sealed(form, key) => Err(Cause::KeyLooksSealed),
            Some(_) => form.format.write(key, self.keys, None),
            None => form
                .payload_format()
                .write(key, self.keys, None)
                .and_then(|payload| global::wrap(&form.global_frame(), &payload, url_safe)),
        }
        .map_err(|cause| self.error(&form.format, cause))
    }

    pub fn parse_global_id(&'static self, text: &str) -> Result<Parsed, Error> {
        let own = &self.current;
        let refuse = |cause| match own.format.template() {
            Some(_) => self.refusal(own.format.read(text, self.keys, None).err().unwrap_or(cause)),
            None => Error::new(own.name, Expected::GlobalId(Some(own.namespace)), cause),
        };
        let id = GlobalText::new(text).map_err(refuse)?;
        let unclaimed = || Err(refuse(id.why_no_namespace().unwrap_or(Cause::WrongNamespace)));
        self.read_global_id(&id).unwrap_or_else(unclaimed)
    }

    /// `None` if the namespace or template is not one of this entity's.
    pub(crate) fn read_global_id(&'static self, id: &GlobalText) -> Option<Result<Parsed, Error>> {
        let forms = self.forms().filter(|form| id.payload(form).is_some());
        self.first_decoded(forms, |form| match id.payload(form) {
            None | Some("") => Err(Cause::MissingKey),
            Some(payload) => form.payload_format().read(payload, form.keys(self.keys), None),
        })
    }
}
