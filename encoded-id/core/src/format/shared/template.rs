//! The `template` option of `global` and `raw`.

use crate::frame::Frame;
use crate::spec::{FormatOption, OptionKind, OptionRole, Settings};

pub const TEMPLATE: FormatOption = FormatOption {
    name: "template",
    help: "The text that holds the key, with {} in its place",
    kind: OptionKind::Text(|text| match text.matches("{}").count() {
        1 if text.len() <= 255 => Ok(()),
        1 => Err("use up to 255 bytes"),
        _ => Err("write `{}` once, where the key goes"),
    }),
    role: OptionRole::Meaning,
};

pub(crate) const fn given(settings: &Settings<'_>) -> Option<Frame> {
    Frame::template(settings.text(&TEMPLATE))
}
