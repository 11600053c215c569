//! Whether two forms could read one text as two different keys.
//!
//! This runs in a `const` in the user's crate, where the key type is known even behind an alias. It
//! may refuse a pair that is safe, but never allows one that is not.

use crate::form::Form;
use crate::format::{Format, FormatKind, global};
use crate::key::{KeyKind, KeyRange};
use crate::message::{Message, same_text};
use crate::text_shape::TextShape;

/// Why two forms of one entity cannot go together, if they cannot.
pub const fn between(a: &Form, b: &Form, keys: KeyRange) -> Option<Message> {
    if a.group == b.group {
        return None;
    }
    let (a_keys, b_keys) = (a.keys(keys), b.keys(keys));
    let found = match between_formats((a.name, &a.format, a_keys), (b.name, &b.format, b_keys)) {
        // With the same namespace or template, only the payloads can tell two global ids apart.
        None if a.wraps_as(b) => between_formats(
            (a.name, &a.payload_format(), a_keys),
            (b.name, &b.payload_format(), b_keys),
        ),
        None if templates_meet((a, a_keys), (b, b_keys)) => Some(Message::new(&[TEMPLATE_FITS])),
        found => found,
    };
    match found {
        Some(reason) => Some(Message::new(&["one text could read as two keys: ", reason.as_str()])),
        None => None,
    }
}

const TEMPLATE_FITS: &str = "an id or global id of the other form also fits the `template`; \
                             narrow an integer key with `max_key`, or serve the old form on a route of its own";

/// Whether some text looks like a global id of both forms. False if neither has a template, as
/// their global ids can then meet only in the same namespace.
pub const fn templates_meet(
    (a, a_keys): (&Form, KeyRange),
    (b, b_keys): (&Form, KeyRange),
) -> bool {
    if a.format.template().is_none() && b.format.template().is_none() {
        return false;
    }
    let mut a_index = 0;
    while let Some(a_shape) = global_shape(a, a_keys, a_index, b) {
        let mut b_index = 0;
        while let Some(b_shape) = global_shape(b, b_keys, b_index, a) {
            if a_shape.meets(&b_shape) {
                return true;
            }
            b_index += 1;
        }
        a_index += 1;
    }
    false
}

/// Shape number `index` of the form's global ids. If both forms use base64, it is the shape of the
/// decoded text, so that the two are compared without base64.
const fn global_shape(
    form: &Form,
    keys: KeyRange,
    index: usize,
    other: &Form,
) -> Option<TextShape> {
    let Some(payload) = form.payload_format().shape(keys, index) else { return None };
    let plain = payload.inside(form.global_frame());
    let is_encoded = form.has_base64_global_ids() && !other.has_base64_global_ids();
    Some(if is_encoded { global::shape_of(&plain) } else { plain })
}

/// A form's name, its format or its payload's format, and its key range.
type NamedFormat<'a> = (&'a str, &'a Format, KeyRange);

const fn between_formats(a: NamedFormat<'_>, b: NamedFormat<'_>) -> Option<Message> {
    if !shapes_meet((a.1, a.2), (b.1, b.2)) {
        return None;
    }
    let has_template = a.1.template().is_some() || b.1.template().is_some();
    let reason = match (a.1, b.1) {
        // Their ids are their global ids, which `between` compares next.
        (Format::Global(_), Format::Global(_)) if has_template => return None,
        // Not ambiguous: at run time, a global id, a template or a sealed id takes precedence over a
        // bare string key.
        (bare, Format::Global(_) | Format::Raw(_) | Format::Sealed(_))
            if bare.is_bare() && a.2.parts.is(KeyKind::String) =>
        {
            return None;
        }
        (Format::Global(_) | Format::Raw(_) | Format::Sealed(_), bare)
            if bare.is_bare() && a.2.parts.is(KeyKind::String) =>
        {
            return None;
        }
        (Format::Xor(xor), Format::Global(_)) => return xor.overlap_with(a.0, a.2, b),
        (Format::Global(_), Format::Xor(xor)) => return xor.overlap_with(b.0, b.2, a),
        _ if has_template => TEMPLATE_FITS,
        (Format::Xor(xor), Format::Xor(_) | Format::Raw(_)) => {
            return xor.overlap_with(a.0, a.2, b);
        }
        (Format::Raw(_), Format::Xor(xor)) => return xor.overlap_with(b.0, b.2, a),
        (Format::Raw(x), Format::Raw(y)) if x.separators.are(y.separators, a.2.parts) => {
            return None;
        }
        (Format::Raw(_), Format::Raw(_)) => TEMPLATE_FITS,
        (Format::Hashids(a), Format::Hashids(b)) if a.agrees_with(b) => return None,
        (Format::Sqids(a), Format::Sqids(b)) if a.agrees_with(b) => return None,
        (Format::Sealed(_), Format::Sealed(_)) if same_text(a.0, b.0) => {
            "with these keys, a `caseless` id can be as long as one that is not; give the newer \
             form a `prefix` of its own"
        }
        (Format::Sealed(_), Format::Sealed(_)) => {
            "two `sealed` names share a prefix; give the new name its own, or keep the old name"
        }
        (Format::Sealed(_), Format::Global(_)) | (Format::Global(_), Format::Sealed(_)) => {
            "this namespace's global ids start with the `sealed` prefix; choose another prefix"
        }
        (Format::Base64Url(_), Format::Global(_)) | (Format::Global(_), Format::Base64Url(_)) => {
            "a global id is also the `base64url` id of the key `namespace:key`; \
             serve the old form on a route of its own"
        }
        (Format::Base64Url(_), Format::Raw(_)) | (Format::Raw(_), Format::Base64Url(_)) => {
            "a `base64url` id is also a raw string key; serve the old form on a route of its own"
        }
        _ => return Some(same_shape_message(a.1.kind(), b.1.kind())),
    };
    Some(Message::new(&[reason]))
}

const fn same_shape_message(a: FormatKind, b: FormatKind) -> Message {
    let (a, b) = (a.spec(), b.spec());
    let message = if same_text(a.name, b.name) {
        Message::new(&["these two `", a.name, "` forms"])
    } else {
        Message::new(&["`", a.name, "` and `", b.name, "`"])
    };
    let message = message.text(" have ids of the same length and characters; ");
    let remedy = match (
        a.has("prefix") || b.has("prefix"),
        a.has("min_length") || b.has("min_length"),
    ) {
        (_, true) => {
            "give the newer form a `prefix` of its own, as `sealed` has, or a longer `min_length`; or "
        }
        (true, false) => "give the newer form a `prefix` of its own; or ",
        (false, false) => "",
    };
    message.text(remedy).text("serve the old form on a route of its own")
}

/// Whether some text looks like an id of both formats, each with its own keys.
pub const fn shapes_meet(
    (a, a_keys): (&Format, KeyRange),
    (b, b_keys): (&Format, KeyRange),
) -> bool {
    let mut a_index = 0;
    while let Some(a_shape) = a.shape(a_keys, a_index) {
        let mut b_index = 0;
        while let Some(b_shape) = b.shape(b_keys, b_index) {
            if a_shape.meets(&b_shape) {
                return true;
            }
            b_index += 1;
        }
        a_index += 1;
    }
    false
}
