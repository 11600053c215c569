//! The program of docs/guide.md, with its tests. `build.rs` joins its parts.

// Only here is its `main` not the crate's.
#![expect(dead_code)]

include!(concat!(env!("OUT_DIR"), "/guide.rs"));
