mod advice;
mod against;
mod catalog;
mod file;
mod keys;
mod merge;
mod moves;
mod reserve;
mod salts;
mod script;
mod spellings;
mod update;

/// A lock of each version, with every kind of line. Every later release reads them.
const V1: &str = include_str!("../../vectors/v1.lock");
const V2: &str = include_str!("../../vectors/v2.lock");
