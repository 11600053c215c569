mod catalog;
mod file;
mod update;

/// A lock of version 1, with every kind of line. Every later release reads it.
const V1: &str = include_str!("../../vectors/v1.lock");
