//! Makes at run time the constant that the derive makes of a declaration.

use std::boxed::Box;
use std::collections::BTreeMap;
use std::string::{String, ToString};
use std::sync::{Mutex, PoisonError};
use std::vec::Vec;

use encoded_id_core::declaration::{self, Declaration, Line, Value};
use encoded_id_core::spec::{Setting, Settings};

use super::error::Error;
use crate::codec::{Codec, Form};
use crate::format::Format;

/// An id's errors borrow from its codec for good, so each distinct one is made once and kept.
pub(super) fn codec(declaration: &Declaration) -> Result<&'static Codec, Error> {
    static CODECS: Mutex<BTreeMap<Vec<String>, &Codec>> = Mutex::new(BTreeMap::new());
    let lines =
        declaration.forms.iter().map(|form| Line::new(form.clone(), declaration.keys).to_string());
    let mut codecs = CODECS.lock().unwrap_or_else(PoisonError::into_inner);
    let codec = *codecs.entry(lines.collect()).or_insert_with(|| {
        let form = |index| form(&declaration.forms[index], &declaration.forms);
        let accepted = (1..declaration.forms.len()).map(form).collect::<Vec<_>>().leak();
        Box::leak(Box::new(Codec { keys: declaration.keys, current: form(0), accepted }))
    });
    let mut forms = 0..declaration.forms.len();
    match codec.check_max_key().or_else(|| forms.find_map(|index| codec.check_form(index))) {
        Some(message) => Err(Error(message.as_str().into())),
        None => Ok(codec),
    }
}

fn form(form: &declaration::Form, forms: &[declaration::Form]) -> Form {
    let keep = |text: &String| &*text.clone().leak();
    let options = form.options.iter().map(|(&name, value)| match value {
        Value::Flag => (name, Setting::Flag),
        Value::Text(text) => (name, Setting::Text(keep(text))),
        Value::Integer(value) => (name, Setting::Integer(*value)),
    });
    let (name, namespace) = (keep(&form.name), keep(&form.namespace));
    let settings = Settings {
        digest: declaration::digest(name),
        namespace,
        options: &options.collect::<Vec<_>>(),
    };
    let format = Format::new(form.format, settings);
    Form {
        name,
        namespace,
        format,
        rollback: form.rollback,
        max_key: form.max_key,
        reading: form.reading(forms),
    }
}
