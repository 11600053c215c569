//! The compile errors that depend on the key type, or on another entity.
//!
//! A derive sees only tokens, so it calls these in a `const` and fails with what they return.

use encoded_id_core::message::{Message, same_text};
use encoded_id_core::overlap;

use encoded_id_core::spec::Tuples;

use super::{Codec, Form};
use crate::format::{Format, FormatKind, xor};
use crate::key::{KeyParts, KeyRange};

impl Codec {
    /// Form 0 is the current one, and the accepted ones follow.
    const fn form(&self, index: usize) -> &Form {
        if index == 0 { &self.current } else { &self.accepted[index - 1] }
    }

    /// Whether some form has this name.
    pub const fn has_name(&self, name: &str) -> bool {
        let mut index = 0;
        while index <= self.accepted.len() && !same_text(self.form(index).name, name) {
            index += 1;
        }
        index <= self.accepted.len()
    }

    pub const fn check_max_key(&self) -> Option<Message> {
        self.check_max(self.keys.max)
    }

    const fn check_max(&self, max: Option<u64>) -> Option<Message> {
        let greatest = self.keys.parts.first().bounds().1;
        match max {
            Some(_) if !self.keys.parts.is_integer() => {
                Some(Message::new(&["`max_key` applies to integer keys only; remove it"]))
            }
            Some(max) if max as i128 > greatest => Some(
                Message::new(&["`max_key` does not fit the key type; lower it to "])
                    .number(greatest as u64)
                    .text(" or less, or widen the key"),
            ),
            _ => None,
        }
    }

    /// Checks that these ids hide a part as well as the part's own ids do.
    pub const fn check_part(&self, part: Option<&Self>) -> Option<Message> {
        let Some(Self { current: part, .. }) = part else { return None };
        let (own, parts) = (self.current.format.kind(), part.format.kind());
        let shows = matches!(parts, FormatKind::Sealed) && !matches!(own, FormatKind::Sealed)
            || parts.spec().hides_key && !own.spec().hides_key;
        if !shows {
            return None;
        }
        Some(
            Message::new(&["a `", own.spec().name, "` id would give away this part, a key that `"])
                .text(parts.spec().name)
                .text("` hides; use `sealed`, or add `expose_key` if clients may see it"),
        )
    }

    /// Checks one of the `parts` of a struct that has these ids through `ids_of`. Two parts may have
    /// one key type, and then only their entities show that they changed places.
    pub const fn check_shared_part(
        &self,
        declared: &[Option<&Self>],
        parts: &[Option<&Self>],
        index: usize,
        is_exposed: bool,
    ) -> Option<Message> {
        let Some(part) = parts[index] else { return None };
        let start = Message::new(&["this part is an id of ", part.current.name])
            .text(", but the entity in `ids_of` has ");
        let message = match if index < declared.len() { declared[index] } else { None } {
            Some(own) if same_text(part.current.name, own.current.name) => return None,
            Some(own) => start.text("one of ").text(own.current.name).text(" here; "),
            // Both parts may be keys of that entity, and then the order is right.
            None if part.is_missing_from(parts, declared) => start
                .text("that in another place; ")
                .text("if both parts are its keys, make both ids; if not, "),
            None if is_exposed => return None,
            None => return self.check_part(Some(part)),
        };
        Some(message.text("name the fields in `pk` in that entity's order"))
    }

    /// Whether `declared` has an id of this entity where `parts` has a bare key.
    const fn is_missing_from(&self, parts: &[Option<&Self>], declared: &[Option<&Self>]) -> bool {
        match (parts, declared) {
            ([None, ..], [Some(own), ..]) if same_text(own.current.name, self.current.name) => true,
            ([_, parts @ ..], [_, declared @ ..]) => self.is_missing_from(parts, declared),
            _ => false,
        }
    }

    /// Checks one form against the key type and against the forms before it.
    pub const fn check_form(&self, index: usize) -> Option<Message> {
        let form = self.form(index);
        if !form.format.kind().spec().takes(self.keys.parts) {
            return Some(wrong_key_type(form.format.kind(), self.keys.parts));
        }
        if let Some(message) = form.format.separators().check(self.keys.parts) {
            return Some(message);
        }
        if let Some(message) = self.check_max(form.max_key) {
            return Some(message);
        }
        let mut earlier = 0;
        while earlier < index {
            if let Some(message) = overlap::between(self.form(earlier), form, self.keys) {
                return Some(message);
            }
            earlier += 1;
        }
        None
    }
}

const fn wrong_key_type(format: FormatKind, parts: KeyParts) -> Message {
    let default = if matches!(format, FormatKind::Xor) { " (the default)" } else { "" };
    let mut message = Message::new(&["`", format.spec().name, "`", default, " takes "]);
    let mut kinds = format.spec().keys;
    if parts.is_tuple() {
        message = message.text(match format.spec().tuples {
            Tuples::None | Tuples::Any => "no tuple",
            Tuples::OfIntegers => "a tuple only if every part is an integer",
            Tuples::StringLast => "a `String` only as the last part of a tuple",
        });
    } else {
        while let [kind, rest @ ..] = kinds {
            message = message.text(kind.spec().noun).text(match rest {
                [] => " keys only",
                [_] => " and ",
                _ => ", ",
            });
            kinds = rest;
        }
    }
    message = message.text("; this key can use ");
    let (mut formats, mut comma) = (FormatKind::ALL, "");
    while let [other, rest @ ..] = formats {
        if other.spec().takes(parts) {
            message = message.text(comma).text("`").text(other.spec().name).text("`");
            comma = ", ";
        }
        formats = rest;
    }
    message
}

/// A variant of an `AnyId` enum: its name, and its entity's codec.
pub type Variant = (&'static str, &'static Codec);

/// Checks one variant against those before it, in every form of each.
pub const fn check_variant(
    variants: &[Variant],
    index: usize,
    public_ids: bool,
) -> Option<Message> {
    let (name, codec) = variants[index];
    let mut earlier = 0;
    while earlier < index {
        let (other_name, other) = variants[earlier];
        let forms = codec.accepted.len() + 1;
        let mut pair = 0;
        while pair < forms * (other.accepted.len() + 1) {
            let (a, b) = (other.form(pair / forms), codec.form(pair % forms));
            let (a_keys, b_keys) = (a.keys(other.keys), b.keys(codec.keys));
            let fault = match variant_conflict(a, a_keys, b, b_keys) {
                None if overlap::templates_meet((a, a_keys), (b, b_keys)) => Some(Message::new(&[
                    "could have one text as a global id; give each a `template` that the other's ids do not fit",
                ])),
                None if public_ids => public_id_conflict((&a.format, a_keys), (&b.format, b_keys)),
                fault => fault,
            };
            if let Some(fault) = fault {
                return Some(Message::new(&[
                    "variants `",
                    other_name,
                    "` and `",
                    name,
                    "` ",
                    fault.as_str(),
                ]));
            }
            pair += 1;
        }
        earlier += 1;
    }
    None
}

/// Refuses two variants' forms that share a name, a namespace, a prefix or some `xor` id.
const fn variant_conflict(
    a: &Form,
    a_keys: KeyRange,
    b: &Form,
    b_keys: KeyRange,
) -> Option<Message> {
    let (option, value) = match ((prefix(a, a_keys), prefix(b, b_keys)), (&a.format, &b.format)) {
        _ if same_text(a.name, b.name) => ("name", a.name),
        _ if same_text(a.namespace, b.namespace) => ("namespace", a.namespace),
        ((Some(prefix), Some(other)), _) if same_text(prefix, other) => ("prefix", prefix),
        (_, (Format::Xor(x), Format::Xor(y))) => {
            let (Some(max_a), Some(max_b)) = (a_keys.max, b_keys.max) else { return None };
            if !xor::ranges_overlap(x.digest, max_a, y.digest, max_b) {
                return None;
            }
            let start = ["have ids in common: \"", a.name, "\" and \"", b.name, "\" meet at key "];
            let message = Message::new(&start).number(xor::first_overlap(x.digest, y.digest));
            return Some(message.text("; set each `max_key` below that"));
        }
        _ => return None,
    };
    Some(Message::new(&["share the ", option, " \"", value, "\"; give each entity its own"]))
}

/// Refuses two formats that could both read one public id, which has no namespace to tell them
/// apart. [`variant_conflict`] has already compared two `xor` formats that both have a `max_key`.
const fn public_id_conflict(a: (&Format, KeyRange), b: (&Format, KeyRange)) -> Option<Message> {
    let remedy = match (a.0, b.0) {
        (Format::Xor(_), Format::Xor(_)) if a.1.max.is_some() && b.1.max.is_some() => return None,
        (Format::Xor(_), Format::Xor(_)) => "give each entity a `max_key`",
        // Their public ids are their global ids, which `check_variant` has compared already.
        (Format::Global(_), Format::Global(_)) => return None,
        _ if overlap::shapes_meet(a, b) => {
            "give each a prefix that the other's ids cannot start with, or use global ids"
        }
        _ => return None,
    };
    Some(Message::new(&["could have one text as a public id; ", remedy]))
}

const fn prefix(form: &Form, keys: KeyRange) -> Option<&'static str> {
    match form.format.shape(keys, 0) {
        Some(shape)
            if form.format.kind().spec().has("prefix") && !shape.frame.before[0].is_empty() =>
        {
            Some(shape.frame.before[0])
        }
        _ => None,
    }
}
