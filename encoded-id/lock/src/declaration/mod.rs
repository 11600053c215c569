//! What an entity says about its ids, whether in an attribute, in the lock or as flags.

mod digest;
mod form;
mod key;
mod line;
mod normal;
mod options;
mod salt;
pub mod syntax;
pub mod words;

use encoded_id_core::key::KeyRange;

pub use self::digest::digest;
pub use self::form::{DeclaredForm, OptionValue};
pub use self::key::{check_part_count, key_type};
pub use self::line::Line;
pub(crate) use self::normal::FixedText;
pub use self::options::{FormOptions, Notation, OptionFault, options};
pub use self::salt::Salt;

#[derive(Clone, PartialEq, Eq)]
pub struct Declaration {
    pub keys: KeyRange,
    /// The current form, and then the accepted ones.
    pub forms: Vec<DeclaredForm>,
}

impl Declaration {
    pub fn name(&self) -> &str {
        &self.forms[0].name
    }

    /// Each form, with the keys that it reads.
    pub fn lines(&self) -> Vec<Line> {
        self.forms.iter().map(|form| Line::new(form.clone(), self.keys)).collect()
    }
}
