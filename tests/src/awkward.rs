//! An entity whose fields serde does not write and read alike.

use std::collections::{BTreeMap, BTreeSet};

use chrono::{DateTime, Utc};
use encoded_id::{As, Entity, Id, Ref};
use rust_decimal::Decimal;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use uuid::Uuid;

use crate::id;
use crate::model::{Address, Company, address};
use crate::wrapped::{Location, OwnerId};

type AsCompany = As<Company>;

#[derive(Entity, Serialize, Deserialize, Clone, Debug, PartialEq)]
#[entity(pk = "id", name = "Wallet")]
pub struct Wallet {
    pub id: Id<Self>,
    pub name: String,
    #[serde(skip_serializing)]
    pub secret: String,
    #[serde(serialize_with = "mask_all")]
    pub cards: Vec<String>,
    #[serde(serialize_with = "mask")]
    pub pin: u32,
    #[serde(serialize_with = "AsCompany::serialize")]
    pub bank: i64,
    #[serde(deserialize_with = "clamp")]
    pub percent: u32,
    #[serde(deserialize_with = "trim")]
    pub label: String,
    #[serde(default = "gold")]
    pub tier: Option<Tier>,
    #[serde(default)]
    pub visits: u32,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    pub weight: f32,
    pub balance: Decimal,
    pub opened: DateTime<Utc>,
    pub token: Uuid,
    pub loc: Location,
    pub plan: Plan,
    pub keys: Vec<Key>,
    pub codes: BTreeSet<u8>,
    pub owner: OwnerId,
    pub home: Option<Ref<Address>>,
    pub sites: Vec<Ref<Address>>,
    #[serde(flatten)]
    pub extra: BTreeMap<String, u8>,
}

#[derive(Serialize, Deserialize, Clone, Copy, Debug, PartialEq)]
pub enum Tier {
    #[serde(alias = "gold")]
    Gold,
    Silver,
}

#[derive(Serialize, Deserialize, Clone, Debug, PartialEq)]
pub struct Plan {
    #[serde(default = "gold")]
    pub tier: Option<Tier>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub until: Option<DateTime<Utc>>,
    #[serde(default = "one", skip_serializing_if = "is_one")]
    pub seats: u8,
    #[serde(default, skip_serializing)]
    pub is_free: bool,
}

/// Masked by its own `Serialize`.
#[derive(Serialize, Deserialize, Clone, Debug, PartialEq)]
pub struct Key(#[serde(serialize_with = "mask")] pub String);

/// Masks itself, which no attribute shows.
#[derive(PartialEq, Deserialize)]
pub struct Masked(pub String);

impl Serialize for Masked {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        mask(self, serializer)
    }
}

pub fn mask<T, S: Serializer>(_: &T, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str("****")
}

fn mask_all<S: Serializer>(cards: &[String], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(cards.iter().map(|_| "****"))
}

fn clamp<'de, D: Deserializer<'de>>(deserializer: D) -> Result<u32, D::Error> {
    u32::deserialize(deserializer).map(|percent| percent.min(100))
}

fn trim<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    String::deserialize(deserializer).map(|text| text.trim().into())
}

fn gold() -> Option<Tier> {
    Some(Tier::Gold)
}

fn one() -> u8 {
    1
}

fn is_one(seats: &u8) -> bool {
    *seats == 1
}

pub fn wallet() -> Wallet {
    Wallet {
        id: id(1),
        name: "Ann".into(),
        secret: "$argon2id$".into(),
        cards: vec!["$4111".into(), "$5500".into()],
        pin: 1234,
        bank: 7,
        percent: 50,
        label: "main".into(),
        tier: Some(Tier::Silver),
        visits: 3,
        notes: Vec::new(),
        weight: 0.1,
        balance: Decimal::new(950, 2),
        opened: DateTime::UNIX_EPOCH,
        token: Uuid::max(),
        loc: Location { zip: "E1".into(), floor: Some(2), site: Some(Ref::expanded(address(1))) },
        plan: Plan { tier: Some(Tier::Silver), until: None, seats: 2, is_free: false },
        keys: vec![Key("$key".into()), Key("$spare".into())],
        codes: [1, 5].into(),
        owner: OwnerId(id(1)),
        home: Some(Ref::expanded(address(2))),
        sites: vec![Ref::expanded(address(3)), id(4).into()],
        extra: [("colour".into(), 1)].into(),
    }
}
