//! The parts of the suite that rest on how a dependency behaves, to run on its least version.

#[path = ".."]
mod suite {
    pub mod filter;
    pub mod patch;
    pub mod real_input;
    pub mod sealed;
    pub mod sqids;
    pub mod typeid;
}

use encoded_id_tests::{any_i64, id};

use self::suite::patch;
