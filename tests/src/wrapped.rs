//! An entity whose ids are inside types of the user's, beside plain values of such types.

use std::collections::{BTreeMap, LinkedList};

use encoded_id::{AnyId, As, Entity, Id, Ref};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::id;
use crate::model::{Address, Company, Scheme};

macro_rules! types {
    ($($item:item)*) => {$(
        #[derive(Serialize, Deserialize, Clone, Debug, PartialEq)]
        $item
    )*};
}

type AsCompany = As<Company>;

types! {
    pub struct OwnerId(pub Id<Company>);

    pub struct Cents(pub i64);

    pub struct Location {
        #[serde(alias = "postcode")]
        pub zip: String,
        pub floor: Option<u8>,
        pub site: Option<Ref<Address>>,
    }

    #[serde(rename_all = "camelCase")]
    pub struct Audit {
        pub created_by: Id<Company>,
        pub revision: u32,
    }

    pub struct Tree {
        pub label: String,
        pub owner: Option<OwnerId>,
        pub children: Vec<Tree>,
    }

    pub enum Tagged {
        Nobody,
        Company(Id<Company>),
    }

    #[serde(untagged)]
    pub enum Untagged {
        Count(u8),
        Company(Id<Company>),
    }

    #[serde(untagged)]
    pub enum Amount {
        Whole(i64),
        Part(f64),
    }

    #[serde(tag = "type")]
    pub enum Event {
        Sold { to: Id<Company>, price: u32 },
    }

    pub struct Stamped {
        pub note: String,
        #[serde(flatten)]
        pub audit: Audit,
    }

    #[derive(Entity)]
    #[entity(pk = "id", name = "Deal")]
    pub struct Deal {
        pub id: Id<Self>,
        pub name: String,
        pub price: Cents,
        pub amount: Amount,
        #[entity(column = "owner_id")]
        pub owner: OwnerId,
        #[serde(with = "AsCompany")]
        pub agent: i64,
        pub buyers: Vec<OwnerId>,
        pub queue: LinkedList<Id<Company>>,
        pub pair: (String, Id<Company>),
        pub by_role: BTreeMap<String, Id<Company>>,
        pub shares: BTreeMap<Id<Company>, u8>,
        pub loc: Location,
        pub billing: Option<Location>,
        pub tree: Tree,
        pub tagged: Tagged,
        pub untagged: Untagged,
        pub node: Node,
        pub event: Event,
        pub stamped: Stamped,
        #[serde(flatten)]
        pub audit: Audit,
    }
}

/// Written as its global id.
#[derive(AnyId, Clone, Debug, PartialEq)]
pub enum Node {
    Company(Id<Company>),
    Scheme(Id<Scheme>),
}

impl Serialize for Node {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.global_id().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Node {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_global_id(&String::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}

pub fn deal() -> Deal {
    let audit = Audit { created_by: id(1), revision: 1 };
    let leaf = Tree { label: "leaf".into(), owner: Some(OwnerId(id(1))), children: Vec::new() };
    Deal {
        id: id(1),
        name: "Quay".into(),
        price: Cents(100),
        amount: Amount::Whole(1),
        owner: OwnerId(id(1)),
        agent: 1,
        buyers: vec![OwnerId(id(1))],
        queue: [id(1)].into(),
        pair: ("a".into(), id(1)),
        by_role: [("seller".into(), id(1))].into(),
        shares: [(id(1), 50)].into(),
        loc: Location { zip: "E1".into(), floor: Some(2), site: Some(id(1).into()) },
        billing: None,
        tree: Tree { label: "root".into(), owner: None, children: vec![leaf] },
        tagged: Tagged::Company(id(1)),
        untagged: Untagged::Company(id(1)),
        node: Node::Company(id(1)),
        event: Event::Sold { to: id(1), price: 5 },
        stamped: Stamped { note: "n".into(), audit: audit.clone() },
        audit,
    }
}
