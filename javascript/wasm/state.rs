//! One catalog.

use std::mem;

use encoded_id::Keyring;
use encoded_id::catalog::{Catalog, Entry, Key, Salts};
use serde_json::{Value, json};

use crate::failure::Failure;

type Done = Result<(), Failure>;

#[derive(Default)]
pub struct State {
    pub answer: String,
    salts: Salts,
    catalog: Option<Catalog>,
    entries: Vec<Entry>,
}

pub fn set_secrets(input: &[u8]) -> Done {
    let keyring = text(input)?.parse::<Keyring>();
    keyring.and_then(|keyring| keyring.install()).map_err(Failure::server("InvalidOption"))
}

impl State {
    pub fn add_salt(&mut self, input: &[u8]) -> Done {
        self.salts = mem::take(&mut self.salts).salt(text(input)?);
        Ok(())
    }

    pub fn add_salt_env(&mut self, input: &[u8]) -> Done {
        let (name, value) = text(input)?.split_once('=').unwrap_or_default();
        self.salts = mem::take(&mut self.salts).salt_env(name, value);
        Ok(())
    }

    pub fn open(&mut self, input: &[u8]) -> Done {
        let catalog = Catalog::read_with(input, &mem::take(&mut self.salts));
        let catalog = self.catalog.insert(catalog.map_err(Failure::server("InvalidLock"))?);
        self.entries = catalog.iter().collect();
        let describe = |entry: &Entry| {
            let parts: Vec<_> = entry.part_types().iter().map(|ty| format!("{ty:?}")).collect();
            json!([entry.name(), parts])
        };
        self.answer.push_str(&self.entries.iter().map(describe).collect::<Value>().to_string());
        Ok(())
    }

    pub fn check_name(&self, input: &[u8]) -> Done {
        let name = text(input)?;
        let found = self.catalog.as_ref().map(|catalog| catalog.get(name)).transpose();
        found.map(drop).map_err(Failure::server("UnknownEntity"))
    }

    /// Takes a key's text, as the command does.
    pub fn encode(&mut self, input: &[u8], index: usize, is_global: bool) -> Done {
        let entry = self.entries[index];
        // Results are borrowed, as wasm moves a large value with a slow call.
        let key = entry.parse_key(text(input)?);
        let key = key.as_ref().map_err(|error| {
            Failure::Server("InvalidKey", format!("no {} id: {error}", entry.name()))
        })?;
        self.encode_key(key, index, is_global)
    }

    pub fn encode_key(&mut self, key: &Key, index: usize, is_global: bool) -> Done {
        let entry = self.entries[index];
        let id = if is_global { entry.encode_global(key) } else { entry.encode(key) };
        self.answer.push_str(id.as_ref().map_err(Clone::clone)?);
        Ok(())
    }

    /// A tuple is a JSON array of its parts' texts, as `JSON.parse` would round a large number.
    pub fn decode(&mut self, input: &[u8], index: usize, is_global: bool) -> Done {
        let (entry, id) = (self.entries[index], text(input)?);
        match if is_global { entry.decode_global(id) } else { entry.decode(id) }?.0 {
            Key::Tuple(parts) => {
                let texts = parts.iter().map(|part| part.with_text(|text| Value::from(text)));
                self.answer.push_str(&texts.collect::<Value>().to_string());
            }
            key => key.with_text(|text| self.answer.push_str(text)),
        }
        Ok(())
    }
}

fn text(input: &[u8]) -> Result<&str, Failure> {
    str::from_utf8(input).map_err(Failure::server("NotUtf8"))
}
