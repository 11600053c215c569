//! The `template` option of `global` and `raw`.

use crate::frame::Frame;
use crate::key::{KeyKind, KeyParts};
use crate::message::{Message, same_text};
use crate::spec::{FormatOption, OptionKind, OptionRole, Settings};

pub const TEMPLATE: FormatOption = FormatOption {
    name: "template",
    help: "The text that holds the key, with {} in its place, or in the place of each part",
    kind: OptionKind::Text(|text| match text.contains("{}") {
        true if text.len() <= 255 => Ok(()),
        true => Err("use up to 255 bytes"),
        false => Err("write `{}` once, where the key goes"),
    }),
    role: OptionRole::Meaning,
};

/// What stands between the parts of a tuple. It is a template from its first `{}` to its last, or
/// empty for colons.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Separators(pub &'static str);

/// The text around a template's keys, if there is a template, and the text between them.
pub(crate) const fn given(settings: &Settings<'_>) -> (Option<Frame>, Separators) {
    let template = settings.text(&TEMPLATE);
    let Some((before, mut after)) = split_at_key(template) else {
        return (None, Separators::COLONS);
    };
    while let Some((_, rest)) = split_at_key(after) {
        after = rest;
    }
    let inner = template.split_at(template.len() - after.len()).0.split_at(before.len()).1;
    (Some(Frame { before: [before, ""], after }), Separators(inner))
}

/// The text before the first `{}`, and that after it.
const fn split_at_key(text: &str) -> Option<(&str, &str)> {
    let mut rest = text.as_bytes();
    while let [_, tail @ ..] = rest {
        if let [b'{', b'}', ..] = rest {
            let (before, after) = text.split_at(text.len() - rest.len());
            return Some((before, after.split_at(2).1));
        }
        rest = tail;
    }
    None
}

impl Separators {
    pub const COLONS: Self = Self("");

    /// What follows the part with this index. `None` if a template has no part after it.
    const fn get(self, mut index: usize) -> Option<&'static str> {
        let Some((_, mut rest)) = split_at_key(self.0) else { return Some(":") };
        while let Some((separator, after)) = split_at_key(rest) {
            if index == 0 {
                return Some(separator);
            }
            (rest, index) = (after, index - 1);
        }
        None
    }

    /// What follows a part of `parts`, which for the last is nothing.
    pub(crate) const fn after(self, index: usize, parts: usize) -> &'static str {
        match self.get(index) {
            Some(separator) if index + 1 < parts => separator,
            _ => "",
        }
    }

    /// Whether both put the same text between `parts`.
    pub(crate) const fn are(self, other: Self, parts: KeyParts) -> bool {
        let (mut index, len) = (0, parts.types().len());
        while index < len && same_text(self.after(index, len), other.after(index, len)) {
            index += 1;
        }
        index == len
    }

    /// Why a template cannot hold these `parts`, if it cannot.
    pub const fn check(self, parts: KeyParts) -> Option<Message> {
        let (types, mut index) = (parts.types(), 0);
        let last = types.len() - 1;
        if !self.0.is_empty()
            && (self.get(last).is_some() || last > 0 && self.get(last - 1).is_none())
        {
            return Some(match last {
                0 => Message::new(&["invalid `template`; write `{}` once, where the key goes"]),
                _ => Message::new(&["invalid `template`; write `{}` once for each of the key's "])
                    .number(types.len() as u64)
                    .text(" parts"),
            });
        }
        while index < last {
            let ends_integer = matches!(self.after(index, types.len()).as_bytes(), [first, ..] if !first.is_ascii_digit());
            if types[index].kind().is(KeyKind::Integer) && !ends_integer {
                let start = Message::new(&[
                    "one text could split in two ways under this `template`; part ",
                ]);
                return Some(
                    start
                        .number(index as u64 + 1)
                        .text(" is an integer, so put a character that is no digit after its `{}`"),
                );
            }
            index += 1;
        }
        None
    }
}
