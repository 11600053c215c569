//! Makes at run time the constant that the derive makes of a declaration.

use std::boxed::Box;
use std::collections::BTreeMap;
use std::string::{String, ToString};
use std::sync::{Mutex, PoisonError};
use std::vec::Vec;

use encoded_id_core::spec::{Setting, Settings};
use encoded_id_lock::declaration::{self, Declaration, DeclaredForm, Line, OptionValue, Salt};

use super::error::Error;
use super::salts::Salts;
use crate::codec::{Codec, Form};
use crate::format::Format;

/// An id's `Error` holds `'static` references into its codec, so the codec has to be leaked. Each
/// distinct one is leaked only once. Without `given`, salts come from the environment.
pub(super) fn codec(
    declaration: &Declaration,
    given: Option<&Salts>,
) -> Result<&'static Codec, Error> {
    /// What tells codecs apart: each form's line in the lock, how many salts are missing, and the
    /// value that was given for each form's `salt_env`.
    type Identity = (Vec<String>, usize, Option<Vec<String>>);
    static CODECS: Mutex<BTreeMap<Identity, &Codec>> = Mutex::new(BTreeMap::new());
    let mut declaration = declaration.clone();
    let missing = find_salts(&mut declaration, given);
    let ends: Option<Vec<_>> = given.map(|given| {
        let end = |form: &DeclaredForm| given.variables.get(form.text("salt_env")?).cloned();
        declaration.forms.iter().map(|form| end(form).unwrap_or_default()).collect()
    });
    let lines =
        declaration.forms.iter().map(|form| Line::new(form.clone(), declaration.keys).to_string());
    let mut codecs = CODECS.lock().unwrap_or_else(PoisonError::into_inner);
    let codec = *codecs.entry((lines.collect(), missing, ends.clone())).or_insert_with(|| {
        let form = |index: usize| {
            form(
                &declaration.forms[index],
                &declaration.forms,
                ends.as_ref().map(|ends| &ends[index]),
            )
        };
        let accepted = (1..declaration.forms.len()).map(form).collect::<Vec<_>>().leak();
        Box::leak(Box::new(Codec { keys: declaration.keys, current: form(0), accepted }))
    });
    let mut forms = 0..declaration.forms.len();
    match codec.check_max_key().or_else(|| forms.find_map(|index| codec.check_form(index))) {
        Some(message) => Err(Error(message.as_str().into())),
        None => Ok(codec),
    }
}

/// Fills in each salt from the one that matches its hash, as the lock has only the hash. Returns how
/// many salts were not found.
fn find_salts(declaration: &mut Declaration, given: Option<&Salts>) -> usize {
    let mut missing = 0;
    for value in declaration.forms.iter_mut().flat_map(|form| form.options.values_mut()) {
        if let OptionValue::Salt(wanted @ Salt { text: None, .. }) = value {
            let found = match given {
                Some(given) => {
                    given.salts.iter().cloned().map(Salt::new).find(|salt| salt == wanted)
                }
                None => Salt::in_environment().find(|salt| salt == wanted),
            };
            wanted.text = found.and_then(|salt| salt.text);
            missing += usize::from(wanted.text.is_none());
        }
    }
    missing
}

fn form(form: &DeclaredForm, forms: &[DeclaredForm], given_end: Option<&String>) -> Form {
    let leak = |text: &String| &*text.clone().leak();
    let options = form.options.iter().map(|(&name, value)| match value {
        OptionValue::Flag => (name, Setting::Flag),
        OptionValue::Text(text) => (name, Setting::Text(leak(text))),
        OptionValue::Salt(Salt { text: Some(text), .. }) => (name, Setting::Text(leak(text))),
        OptionValue::Salt(Salt { hash, text: None }) => (name, Setting::SaltHash(*hash)),
        OptionValue::Integer(value) => (name, Setting::Integer(*value)),
    });
    let (name, namespace) = (leak(&form.name), leak(&form.namespace));
    let settings = Settings {
        digest: declaration::digest(name),
        namespace,
        options: &options.collect::<Vec<_>>(),
    };
    let format = match (Format::new(form.format, settings), given_end) {
        (Format::Hashids(format), Some(end)) => Format::Hashids(format.with_given_end(leak(end))),
        (format, _) => format,
    };
    Form {
        name,
        namespace,
        format,
        rollback: form.rollback,
        max_key: form.max_key,
        group: form.group(forms),
    }
}
