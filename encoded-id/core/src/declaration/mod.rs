//! What an entity says about its ids, whether in an attribute, in the lock or as flags.

mod digest;
mod form;
mod given;
mod line;
mod secret;
pub mod syntax;
pub mod words;

use std::vec::Vec;

pub use self::digest::digest;
pub use self::form::{Form, Value};
pub use self::given::{Fault, Given, Notation, options};
pub use self::line::Line;
pub use self::secret::Secret;
use crate::key::Keys;

#[derive(Clone, PartialEq, Eq)]
pub struct Declaration {
    pub keys: Keys,
    /// The current form, and then the accepted ones.
    pub forms: Vec<Form>,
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
