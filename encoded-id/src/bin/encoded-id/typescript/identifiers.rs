//! What an entity's type, check and pattern are called.

use std::collections::BTreeMap;

use unicode_ident::{is_xid_continue, is_xid_start};

pub struct Identifiers {
    pub ty: String,
    pub check: String,
    pub pattern: String,
}

impl Identifiers {
    /// Fails if two of the names would give one identifier.
    pub fn of_each<'a>(names: impl Iterator<Item = &'a str>) -> Result<Vec<Self>, String> {
        let mut owners = BTreeMap::new();
        let unique = names.map(|name| {
            let own = Self::of(name);
            for identifier in [&own.ty, &own.check, &own.pattern] {
                if let Some(other) = owners.insert(identifier.clone(), name) {
                    return Err(format!(
                        "{other:?} and {name:?} would both have the identifier `{identifier}`; write \
                         them to two modules, by giving the NAME of each entity that a module is to have"
                    ));
                }
            }
            Ok(own)
        });
        unique.collect()
    }

    /// `shop/line_item` gives `ShopLineItemId`, `isShopLineItemId` and `shopLineItemIdPattern`.
    fn of(name: &str) -> Self {
        // TypeScript takes a character past U+FFFF in an identifier only for some targets.
        let is_letter = |c: char| c != '_' && is_xid_continue(c) && c.len_utf16() == 1;
        let words: String = name.split(|c| !is_letter(c)).map(capitalized).collect();
        let stem = words + "Id";
        let lead = if stem.starts_with(is_xid_start) { "" } else { "_" };
        Self {
            ty: format!("{lead}{stem}"),
            check: format!("is{stem}"),
            pattern: format!("{lead}{}Pattern", first_word_in_lower_case(&stem)),
        }
    }
}

fn capitalized(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

/// `APIKeyId` gives `apiKeyId`, as the last capital of a run starts the next word.
fn first_word_in_lower_case(stem: &str) -> String {
    let letters: Vec<_> = stem.chars().collect();
    let capitals = letters.iter().take_while(|c| c.is_uppercase()).count();
    let starts_word = capitals > 1 && letters.get(capitals).is_some_and(|c| c.is_lowercase());
    let (first, rest) = letters.split_at(capitals - usize::from(starts_word));
    first.iter().flat_map(|c| c.to_lowercase()).chain(rest.iter().copied()).collect()
}
