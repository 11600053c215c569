//! The parts of the suite that have slow tests, so that CI optimizes only these.

mod damage;
mod sealed;
mod xor;

use encoded_id_tests::{any_i64, both_ways, id, refusal};
