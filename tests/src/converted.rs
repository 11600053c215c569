//! An entity that clients see, and send, as other types.

use encoded_id::{Entity, Id};
use serde::{Deserialize, Serialize};

use crate::id;
use crate::model::Company;

#[derive(Entity, Serialize, Deserialize, Clone, Debug, PartialEq)]
#[entity(pk = "id", name = "Scheme")]
#[serde(into = "Out", from = "In")]
pub struct Account {
    pub id: i32,
    #[entity(visible)]
    pub name: String,
    #[entity(visible)]
    pub agent: i64,
    pub credit: u32,
    pub owner_id: i64,
    pub password_hash: String,
}

#[derive(Serialize)]
struct Out {
    id: Id<Account>,
    name: String,
    agent: Id<Company>,
    credit: u32,
    greeting: String,
}

#[derive(Deserialize)]
struct In {
    id: Id<Account>,
    name: String,
    agent: Id<Company>,
}

impl From<Account> for Out {
    fn from(Account { id: key, name, agent, credit, .. }: Account) -> Self {
        Self { id: id(key), greeting: format!("Dear {name}"), name, agent: id(agent), credit }
    }
}

impl From<In> for Account {
    fn from(In { id, name, agent }: In) -> Self {
        let (id, agent) = (id.db_id(), agent.db_id());
        Self { id, name, agent, credit: 0, owner_id: 0, password_hash: String::new() }
    }
}

pub fn account() -> Account {
    let (name, password_hash) = ("Ann".into(), "$argon2id$".into());
    Account { id: 1, name, agent: 1, credit: 50, owner_id: 7, password_hash }
}
