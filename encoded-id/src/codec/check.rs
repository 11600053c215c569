//! The compile errors that depend on the key type, or on another entity.
//!
//! A derive sees only tokens, so it calls these in a `const` and fails with what they return.

use super::message::Message;
use super::{Codec, Form};
use crate::format::Format;
use crate::format::overlap::{self, Overlap, same_text};

impl Codec {
    /// Form 0 is the current one, and the accepted ones follow.
    const fn form(&self, index: usize) -> &Form {
        if index == 0 { &self.current } else { &self.accepted[index - 1] }
    }

    pub const fn check_max_key(&self) -> Option<Message> {
        let greatest = self.keys.ty.bounds().1;
        match self.keys.max {
            Some(_) if !self.keys.ty.is_integer() => {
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

    /// Checks one form against the key type and against the forms before it.
    pub const fn check_form(&self, index: usize) -> Option<Message> {
        let form = self.form(index);
        if let Some(reason) = form.format.refuses(self.keys.ty) {
            return Some(Message::new(&[reason]));
        }
        let mut earlier = 0;
        while earlier < index {
            let other = self.form(earlier);
            let mut found = overlap::between(&other.format, &form.format, self.keys);
            if found.is_none() && same_text(other.namespace, form.namespace) {
                found = overlap::between(other.payload_format(), form.payload_format(), self.keys);
            }
            if let Some(found) = found {
                return Some(explain(found, other, form));
            }
            earlier += 1;
        }
        None
    }
}

const fn explain(overlap: Overlap, a: &Form, b: &Form) -> Message {
    let message = Message::new(&["one text could read as two keys: "]);
    message.text(match overlap {
        Overlap::XorNames { meet_at } => {
            return Message::new(&[
                "one text could read as two keys: the `xor` ids of \"",
                a.name,
                "\" and \"",
                b.name,
                "\" overlap; set `max_key` below ",
            ])
            .number(meet_at)
            .text(" to part them, or keep the old name");
        }
        Overlap::XorDecimal => {
            "an 11-digit number is also a wide `xor` id; set `max_key` below 10000000000"
        }
        Overlap::XorGlobal => {
            "a global id with so short a namespace is also an `xor` id; \
             set a `max_key`, or a lower one"
        }
        Overlap::SealedNames => {
            "two `sealed` names share a prefix; give the new name its own, or keep the old name"
        }
        Overlap::SealedGlobal => {
            "this namespace's global ids start with the `sealed` prefix; choose another prefix"
        }
        Overlap::Base64UrlRaw => {
            "a `base64url` id is also a raw string key; serve the old form on a route of its own"
        }
        Overlap::Base64UrlGlobal => {
            "a global id is also the `base64url` id of the key `namespace:key`; \
             serve the old form on a route of its own"
        }
    })
}

/// A variant of an `AnyId` enum: its name, and its entity's codec.
pub type Variant = (&'static str, &'static Codec);

/// Checks one variant against those before it, in every form of each.
pub const fn check_variant(variants: &[Variant], index: usize) -> Option<Message> {
    let (name, codec) = variants[index];
    let mut earlier = 0;
    while earlier < index {
        let (other_name, other) = variants[earlier];
        let forms = codec.accepted.len() + 1;
        let mut pair = 0;
        while pair < forms * (other.accepted.len() + 1) {
            let (a, b) = (other.form(pair / forms), codec.form(pair % forms));
            if let Some(fault) = shared(a, other.keys.max, b, codec.keys.max) {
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

const fn shared(a: &Form, max_a: Option<u64>, b: &Form, max_b: Option<u64>) -> Option<Message> {
    let (option, value) = match (a.format, max_a, b.format, max_b) {
        _ if same_text(a.name, b.name) => ("name", a.name),
        _ if same_text(a.namespace, b.namespace) => ("namespace", a.namespace),
        (Format::Sealed { prefix, .. }, _, Format::Sealed { prefix: other, .. }, _)
            if same_text(prefix, other) =>
        {
            ("prefix", prefix)
        }
        (
            Format::Xor { digest: x, .. },
            Some(max_a),
            Format::Xor { digest: y, .. },
            Some(max_b),
        ) if overlap::ranges_meet(x, max_a, y, max_b) => {
            let start = ["have ids in common: \"", a.name, "\" and \"", b.name, "\" meet at key "];
            let message = Message::new(&start).number(overlap::first_meeting(x, y));
            return Some(message.text("; set each `max_key` below that"));
        }
        _ => return None,
    };
    Some(Message::new(&["share the ", option, " \"", value, "\"; give each entity its own"]))
}
