//! An id as an extractor, and errors as `application/problem+json`.

mod extract;
mod problem;
mod url;

pub use self::problem::Problem;
