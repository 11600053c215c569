//! The entities that the tests of references, patches and filters share.

use std::collections::BTreeMap;

use encoded_id::{Entity, Id, Plaintext, Ref};
use serde::{Deserialize, Serialize};
use serde_json::Value;

use crate::id;

type MaybeAddress = Option<Ref<Address>>;

#[derive(Entity, Serialize, Deserialize, Clone, Debug, PartialEq)]
#[entity(pk = "scheme_id", name = "Scheme", columns = "PascalCase")]
#[serde(rename_all = "PascalCase")]
pub struct Scheme {
    #[serde(rename = "Id")]
    pub scheme_id: Id<Scheme>,
    pub scheme_name: String,
    pub units: i32,
    #[serde(rename = "Address")]
    pub address_id: MaybeAddress,
    #[serde(rename = "Office")]
    pub office_id: Ref<Address>,
    #[serde(rename = "Parent")]
    pub parent_id: Option<Ref<Self>>,
    #[entity(column = "CompanyIds")]
    pub companies: Vec<Ref<Company>>,
    #[serde(rename = "Phases")]
    pub phase_ids: Vec<Id<Self>>,
    #[serde(rename = "Owner", with = "encoded_id::As::<Company>")]
    pub owner_id: Option<i64>,
    #[entity(read_only)]
    pub created: String,
    pub data: Value,
    #[serde(skip)]
    pub password_hash: String,
    #[serde(flatten)]
    pub extra: BTreeMap<String, String>,
}

#[derive(Entity, Serialize, Deserialize, Clone, Debug, PartialEq)]
#[entity(pk = "address_id", name = "Address", columns = "PascalCase")]
#[serde(rename_all = "PascalCase")]
pub struct Address {
    #[serde(rename = "Id")]
    pub address_id: Id<Self>,
    pub address_line: String,
    #[serde(rename = "Landlord")]
    pub landlord_id: Option<Ref<Company>>,
}

#[derive(Entity, Serialize, Deserialize, Clone, Debug, PartialEq)]
#[entity(pk = "company_id", name = "Company", key = "i64", columns = "PascalCase")]
#[serde(rename_all = "PascalCase")]
pub struct Company {
    #[serde(rename = "Id")]
    pub company_id: Id<Self>,
    #[serde(rename = "CompanyType")]
    pub company_type_id: Option<Ref<CompanyType>>,
    pub schemes: Vec<Ref<Scheme>>,
}

#[derive(Entity, Serialize, Deserialize, Clone, Debug, PartialEq)]
#[entity(pk = "company_type_code", name = "CompanyType", format = "raw", columns = "PascalCase")]
#[serde(rename_all = "PascalCase")]
pub struct CompanyType {
    pub company_type_code: String,
}

#[derive(Entity, Serialize, Deserialize, Clone, Debug, PartialEq)]
#[entity(pk = "id", name = "Foo", format = "base64url")]
#[serde(deny_unknown_fields)]
pub struct Foo {
    #[serde(flatten)]
    #[entity(column = "foo_key")]
    pub id: Plaintext<Self>,
    pub label: String,
}

pub fn address(key: i32) -> Address {
    Address { address_id: id(key), address_line: format!("{key} Quay St"), landlord_id: None }
}

pub fn scheme() -> Scheme {
    Scheme {
        scheme_id: id(42),
        scheme_name: "Dock Yard".into(),
        units: 12,
        address_id: Some(Ref::expanded(address(2))),
        office_id: Ref::expanded(address(3)),
        parent_id: None,
        companies: vec![id(1).into(), id(2).into()],
        phase_ids: vec![id(1)],
        owner_id: Some(7),
        created: "2020-01-02".into(),
        data: Value::Null,
        password_hash: "$argon2id$".into(),
        extra: BTreeMap::from([("Colour".into(), "red".into())]),
    }
}

/// Replaces `<A1>` with the public id of Address 1, and likewise `<C1>` and `<S1>`.
pub fn with_ids(text: &str) -> String {
    (1..10).fold(text.to_owned(), |text, key| {
        text.replace(&format!("<A{key}>"), &id::<Address>(key).encode())
            .replace(&format!("<C{key}>"), &id::<Company>(key).encode())
            .replace(&format!("<S{key}>"), &id::<Scheme>(key).encode())
    })
}
