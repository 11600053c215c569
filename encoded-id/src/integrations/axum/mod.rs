//! An id as an extractor, and errors as `application/problem+json`.

mod extract;
mod problem;

pub use self::problem::Problem;
