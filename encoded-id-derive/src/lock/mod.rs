//! Finds the lock that covers the crate being compiled.

mod build;
mod cargo;
mod examples;
mod find;

pub(crate) use self::build::Build;
pub(crate) use self::find::{NearestLock, find};
