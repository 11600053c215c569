//! An id as an extractor, and errors as `application/problem+json`.

mod extract;
mod path;
mod problem;
mod url;

pub use self::path::IdPath;
pub use self::problem::Problem;
