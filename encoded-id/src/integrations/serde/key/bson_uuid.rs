//! BSON's standard UUID: binary of subtype 4.
//!
//! The `bson` crate passes it through serde in the shape of extended JSON:
//! `{ "$binary": { "base64": "...", "subType": "04" } }`.

use std::string::String;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::{Deserialize, Serialize, Serializer};
use uuid::Uuid;

pub(super) const BINARY: &str = "$binary";
const SUBTYPE: &str = "04";

#[derive(Serialize)]
#[serde(rename = "$binary")]
struct Binary<'a> {
    #[serde(rename = "$binary")]
    body: Body<&'a str>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct Body<T> {
    base64: T,
    #[serde(rename = "subType")]
    subtype: T,
}

pub(super) fn write<S: Serializer>(key: Uuid, serializer: S) -> Result<S::Ok, S::Error> {
    let base64 = &STANDARD.encode(key);
    Binary { body: Body { base64, subtype: SUBTYPE } }.serialize(serializer)
}

impl Body<String> {
    /// `None` for the legacy subtype 3 too, as each driver had its own order for those bytes.
    pub(super) fn uuid(&self) -> Option<Uuid> {
        let bytes = STANDARD.decode(&self.base64).ok().filter(|_| self.subtype == SUBTYPE)?;
        Uuid::from_slice(&bytes).ok()
    }
}
