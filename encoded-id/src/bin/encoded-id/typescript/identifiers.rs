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
        let words: String = name.split(|c| !is_in_word(c)).map(capitalized).collect();
        let stem = words + "Id";
        let lead = if stem.starts_with(is_xid_start) { "" } else { "_" };
        Self {
            ty: format!("{lead}{stem}"),
            check: format!("is{stem}"),
            pattern: format!("{lead}{}Pattern", first_word_in_lower_case(&stem)),
        }
    }
}

/// TypeScript takes a character past U+FFFF in an identifier only for some targets. The same goes for
/// the joiners and the katakana middle dots, which Unicode has allowed only since 15.1.
fn is_in_word(c: char) -> bool {
    is_xid_continue(c) && c.len_utf16() == 1 && !"_\u{200c}\u{200d}\u{30fb}\u{ff65}".contains(c)
}

fn capitalized(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().map(|c| recased(c, c.to_uppercase())).unwrap_or_default() + letters.as_str()
}

/// Keeps the letter if its other case lies past Cyrillic, where Unicode still adds capitals that
/// TypeScript does not know.
fn recased(letter: char, other_case: impl Iterator<Item = char> + Clone) -> String {
    let is_old = other_case.clone().all(|c| c < '\u{500}');
    if is_old { other_case.collect() } else { letter.into() }
}

/// `APIKeyId` gives `apiKeyId`, as the last capital of a run starts the next word.
fn first_word_in_lower_case(stem: &str) -> String {
    let letters: Vec<_> = stem.chars().collect();
    let capitals = letters.iter().take_while(|c| c.is_uppercase()).count();
    let starts_word = capitals > 1 && letters.get(capitals).is_some_and(|c| c.is_lowercase());
    let (first, rest) = letters.split_at(capitals - usize::from(starts_word));
    first.iter().map(|&c| recased(c, c.to_lowercase())).chain([rest.iter().collect()]).collect()
}
