//! `encoded-id.lock`: the record of what was issued.

mod model;
mod read;
mod write;

pub use self::model::{Holder, Lock, Record};
pub use self::read::Damage;

pub const FILE_NAME: &str = "encoded-id.lock";
