//! An entity's ids as a regular expression, for schemas and generated code.

use core::fmt::{self, Display};
use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

use super::Codec;
use crate::format::Format;
use crate::key::KeyRange;

struct FormatPattern<'a>(&'a Format, KeyRange);

impl Display for FormatPattern<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.pattern(self.1, f)
    }
}

impl Codec {
    /// It matches every form that the entity reads.
    pub(crate) fn pattern(&self) -> String {
        let mut forms: Vec<_> =
            self.forms().map(|form| FormatPattern(&form.format, self.keys).to_string()).collect();
        forms.dedup();
        format!("^(?:{})$", forms.join("|"))
    }
}
