//! `inspect`: what an unknown id could be.

use std::collections::HashSet;
use std::io::Write;
use std::mem;

use encoded_id::catalog::{Catalog, Entry, Key};
use encoded_id::migration::FormatKind;
use encoded_id::{ErrorKind, KeyringError};
use encoded_id_core::format::global;
use encoded_id_core::key::{KeyParts, PartType};
use encoded_id_lock::declaration::{FormOptions, OptionValue};

use crate::find::{Finder, Found, Meaning, words_with_underscore};
use crate::flags::FormFlags;
use crate::lock_flags::install_ring;
use crate::name::{EntityName, distinct};
use crate::pasted::{is_xor_shaped, parts, tidy};
use crate::{Result, warn};

/// How likely a guess is, likeliest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Likelihood {
    /// The text passed a check that random text does not.
    Checked,
    /// The text has a structure that random text rarely has.
    Shaped,
    /// Every `xor` id reads under every name, but real keys are small and not negative.
    Key { negative: bool, magnitude: u128 },
    /// Almost any text reads this way.
    Possible,
}

impl Likelihood {
    fn of_key(key: i128) -> Self {
        Self::Key { negative: key < 0, magnitude: key.unsigned_abs() }
    }
}

/// Random bytes rarely decode to readable text this long. It also rules out `xor` ids, which are 4
/// or 8 bytes.
const MIN_LIKELY_LEN: usize = 9;

/// Longer than any URL that a server takes.
const MAX_TEXT: usize = 64 * 1024;

pub fn run(
    text: &str,
    names: &[EntityName],
    catalog: Option<Catalog>,
    out: &mut impl Write,
) -> Result<()> {
    let (text, names) = (tidy(text), distinct(names));
    if text.len() > MAX_TEXT {
        return Err(format!("the text is longer than {MAX_TEXT} bytes").into());
    }
    let entries = match catalog {
        Some(catalog) if names.is_empty() => Some(catalog.iter().collect()),
        Some(catalog) => {
            Some(names.iter().map(|name| catalog.get(&name.text)).collect::<Result<_, _>>()?)
        }
        None => None,
    };
    let mut inspector = Inspector { ring: install_ring(), names, entries, guesses: Vec::new() };
    let mut guesses = inspector.read(text);

    let is_unexplained = guesses.iter().all(|&(likelihood, _)| likelihood == Likelihood::Possible);
    let mut seen = HashSet::new();
    guesses.extend(inspector.read_found(text, &mut seen)?);
    // A whole log may read as one string key, if it starts with that key's template.
    if is_unexplained || text.contains(char::is_whitespace) {
        guesses.extend(inspector.read_words(text, &mut seen));
    }
    if guesses.is_empty() {
        if inspector.entries.is_some() {
            return Err("this is no id of an entity in the lock; see --no-lock".into());
        }
        let cause = default_entry("xor", FormatKind::Xor, None)?.decode(text).err();
        let cause = cause.map(|error| format!("; {error}")).unwrap_or_default();
        return Err(format!(
            "this is no id of a known format, unless it is a raw string key{cause}"
        )
        .into());
    }
    guesses.sort_by_key(|&(likelihood, _)| likelihood);
    Ok(guesses.iter().try_for_each(|(_, line)| writeln!(out, "{line}"))?)
}

struct Inspector<'a> {
    ring: Result<(), KeyringError>,
    names: Vec<&'a EntityName>,
    /// The lock's entities, if there is a lock.
    entries: Option<Vec<Entry>>,
    guesses: Vec<(Likelihood, String)>,
}

impl Inspector<'_> {
    fn read(&mut self, text: &str) -> Vec<(Likelihood, String)> {
        if let Some(entries) = &self.entries {
            return entries.iter().filter_map(|&entry| self.as_entity(entry, text)).collect();
        }
        let names = self.names.clone();
        self.global(text, &names);
        self.formats_with_name(text, &names, "", None);
        self.formats_without_name(text);
        mem::take(&mut self.guesses)
    }

    /// The guesses for the ids that `scan` would find. It adds each id to `seen`.
    fn read_found(
        &self,
        text: &str,
        seen: &mut HashSet<String>,
    ) -> Result<Vec<(Likelihood, String)>> {
        let finder = Finder::new(self.entries.iter().flatten().copied())?;
        let (mut guesses, mut within) = (Vec::new(), 0..text.len());
        while let Some(Found { id, meaning, .. }) = finder.next(text.as_bytes(), &mut within) {
            let patterns = match meaning {
                _ if !seen.insert(id.clone()) => continue,
                Meaning::Rows(rows) => rows.into_iter().map(|(pattern, _)| pattern).collect(),
                Meaning::Unopened(pattern) if pattern.has_open_end() => {
                    warn(pattern.unopened(&id));
                    continue;
                }
                Meaning::Unopened(pattern) => vec![pattern],
            };
            for pattern in patterns {
                match self.as_entity(pattern.entry, &id) {
                    Some(_) if id == text => {}
                    Some(guess) => guesses.push(from_part(&id, guess)),
                    None => warn(pattern.unopened(&id)),
                }
            }
        }
        Ok(guesses)
    }

    /// The guesses for the words that are not `seen`. Most words are a `Possible` id, so only likelier
    /// guesses count.
    fn read_words(&mut self, text: &str, seen: &mut HashSet<String>) -> Vec<(Likelihood, String)> {
        let prefixed =
            if self.entries.is_none() { words_with_underscore(text) } else { Vec::new() };
        let words = prefixed.into_iter().chain(parts(text));
        let mut guesses = Vec::new();
        for word in words.filter(|word| word != text && seen.insert(word.clone())) {
            let likely =
                self.read(&word).into_iter().filter(|guess| guess.0 != Likelihood::Possible);
            guesses.extend(likely.map(|guess| from_part(&word, guess)));
        }
        guesses
    }

    fn as_entity(&self, entry: Entry, text: &str) -> Option<(Likelihood, String)> {
        let name = entry.name();
        let (public, global) = (entry.decode(text), entry.decode_global(text));
        // An id with a template is its own global id.
        let (is_global, is_both) = (global.is_ok(), global == public);
        let (format, (key, legacy)) = match (public, global, &self.ring) {
            (_, Ok(read), _) if !is_both => (FormatKind::Global, read),
            (Ok(read), ..) => {
                (read.1.map_or(entry.formats().next()?, |legacy| legacy.format()), read)
            }
            (Err(a), Err(b), Err(error))
                if [a.kind(), b.kind()].contains(&ErrorKind::NoKeyring) =>
            {
                return Some((
                    Likelihood::Shaped,
                    format!("sealed: {name}; it cannot be opened: {error}"),
                ));
            }
            (Err(error), ..) | (_, Err(error), _) if error.kind() == ErrorKind::NoSalt => {
                return Some((Likelihood::Possible, format!("hashids: {name}, perhaps; {error}")));
            }
            _ => return None,
        };
        let likelihood = match (format, &key) {
            _ if is_global || format == FormatKind::Sealed => Likelihood::Checked,
            (FormatKind::Raw, Key::Text(_)) => Likelihood::Possible,
            (_, Key::Text(key)) if key.len() < MIN_LIKELY_LEN || !is_readable(key) => {
                Likelihood::Possible
            }
            (_, &Key::Integer(key)) => Likelihood::of_key(key),
            _ => Likelihood::Shaped,
        };
        let age = match legacy {
            Some(legacy) if legacy.retired_secret().is_some() => ", under a retired secret",
            Some(_) => ", in an older form",
            None => "",
        };
        Some((likelihood, format!("{format}: {name} {}{age}", show(&key))))
    }

    fn global(&mut self, text: &str, names: &[&EntityName]) {
        let decoded = global::decode(text).unwrap_or_default();
        let parts = decoded.split_once(':').filter(|(namespace, _)| is_readable(namespace));
        let Some((namespace, payload)) = parts else { return };
        let line = format!("global: namespace {namespace:?}, holding {payload:?}");
        self.guesses.push((Likelihood::Checked, line));
        // By default the namespace is the name.
        let own = namespace.parse::<EntityName>().ok();
        let names: Vec<_> = own
            .iter()
            .chain(names.iter().copied().filter(|&name| Some(name) != own.as_ref()))
            .collect();
        self.formats_with_name(payload, &names, "global, holding ", Some(Likelihood::Shaped));
    }

    /// The formats that hide the key, and so need a name.
    fn formats_with_name(
        &mut self,
        text: &str,
        names: &[&EntityName],
        within: &str,
        likelihood: Option<Likelihood>,
    ) {
        let mut found = self.sealed(text, names);
        found.extend(xor(text, names));
        found.sort_by_key(|&(likelihood, _)| likelihood);
        self.guesses.extend(
            found
                .into_iter()
                .map(|(own, line)| (likelihood.unwrap_or(own), format!("{within}{line}"))),
        );
    }

    fn sealed(&self, text: &str, names: &[&EntityName]) -> Vec<(Likelihood, String)> {
        let Some((prefix, _)) = text.split_once('_') else { return Vec::new() };
        // There are too many tuples to try, so those need a lock.
        let types = [PartType::I64, PartType::Uuid, PartType::ObjectId, PartType::String];
        let prefixed = |name: &str, (ty, is_caseless): (PartType, bool)| {
            let prefix = if is_caseless { prefix.to_ascii_lowercase() } else { prefix.into() };
            let caseless = is_caseless.then_some(("caseless", OptionValue::Flag));
            let options =
                [("prefix", OptionValue::Text(prefix))].into_iter().chain(caseless).collect();
            let given =
                FormOptions { format: Some(FormatKind::Sealed), options, ..FormOptions::default() };
            FormFlags { given, key: Some(KeyParts::one(ty)), max_key: None }.entry(name, false).ok()
        };
        let is_shaped = |&guess: &(PartType, bool)| {
            prefixed("_", guess).is_some_and(|entry| entry.__is_sealed_shaped(text))
        };
        let guesses =
            [false, true].into_iter().flat_map(|is_caseless| types.map(|ty| (ty, is_caseless)));
        let guesses: Vec<_> = guesses.filter(is_shaped).collect();
        let Some(&(_, is_caseless)) = guesses.first() else { return Vec::new() };
        let prefix = if is_caseless { prefix.to_ascii_lowercase() } else { prefix.into() };
        let opened = names.iter().find_map(|name| {
            let (key, legacy) =
                guesses.iter().find_map(|&guess| prefixed(&name.text, guess)?.decode(text).ok())?;
            let age = if legacy.is_none() { "" } else { ", under a retired secret" };
            Some((Likelihood::Checked, format!("sealed: {name} {}{age}", show(&key))))
        });
        let unopened = match &self.ring {
            Err(error) => format!("it cannot be opened: {error}"),
            Ok(()) if names.is_empty() => "give entity names to open it".into(),
            Ok(()) => "no name and secret given opens it".into(),
        };
        vec![opened.unwrap_or_else(|| {
            (Likelihood::Shaped, format!("sealed: prefix {prefix:?}; {unopened}"))
        })]
    }

    /// The formats that need no name.
    fn formats_without_name(&mut self, text: &str) {
        if let Some(key) = read("_", FormatKind::Raw, text, PartType::I64)
            .or_else(|| read("_", FormatKind::Raw, text, PartType::Uuid))
        {
            self.guesses.push((Likelihood::Shaped, format!("raw: {}", show(&key))));
        }
        self.guesses.extend(typeid(text));
        // About one text in a hundred reads as each of these.
        for (format, options) in
            [(FormatKind::Sqids, "the defaults"), (FormatKind::Hashids, "no salt")]
        {
            let key = read("_", format, text, PartType::U64);
            self.guesses.extend(key.map(|key| {
                (Likelihood::Possible, format!("{format}: {}, with {options}", show(&key)))
            }));
        }
        if let Some(Key::Text(key)) = read("_", FormatKind::Base64Url, text, PartType::String)
            && is_readable(&key)
        {
            let likelihood =
                if key.len() >= MIN_LIKELY_LEN { Likelihood::Shaped } else { Likelihood::Possible };
            self.guesses.push((likelihood, format!("base64url: {key:?}")));
        }
    }
}

fn from_part(part: &str, (likelihood, line): (Likelihood, String)) -> (Likelihood, String) {
    (likelihood, format!("{line} (from {part:?})"))
}

fn typeid(text: &str) -> Option<(Likelihood, String)> {
    let prefix =
        text.rsplit_once('_').map(|(prefix, _)| ("prefix", OptionValue::Text(prefix.into())));
    let given = FormOptions {
        format: Some(FormatKind::TypeId),
        options: prefix.into_iter().collect(),
        ..FormOptions::default()
    };
    let (key, _) =
        FormFlags { given, ..FormFlags::default() }.entry("_", false).ok()?.decode(text).ok()?;
    Some((Likelihood::Checked, format!("typeid: {}", show(&key))))
}

fn xor(text: &str, names: &[&EntityName]) -> Vec<(Likelihood, String)> {
    if names.is_empty() && is_xor_shaped(text) {
        let likelihood = Likelihood::Key { negative: false, magnitude: 0 };
        return vec![(likelihood, "xor: give entity names to see the key under each".into())];
    }
    let guesses = names.iter().filter_map(|name| {
        match read(&name.text, FormatKind::Xor, text, PartType::I64)? {
            Key::Integer(key) => Some((Likelihood::of_key(key), format!("xor: {name} {key}"))),
            _ => None,
        }
    });
    guesses.collect()
}

/// An entity with this name, format and key type, and no other options.
fn default_entry(name: &str, format: FormatKind, key: Option<PartType>) -> Result<Entry> {
    let given = FormOptions { format: Some(format), ..FormOptions::default() };
    FormFlags { given, key: key.map(KeyParts::one), max_key: None }.entry(name, false)
}

fn read(name: &str, format: FormatKind, text: &str, key: PartType) -> Option<Key> {
    Some(default_entry(name, format, Some(key)).ok()?.decode(text).ok()?.0)
}

fn show(key: &Key) -> String {
    key.with_text(
        |text| if matches!(key, Key::Text(_)) { format!("{text:?}") } else { text.into() },
    )
}

fn is_readable(text: &str) -> bool {
    !text.is_empty() && !text.chars().any(char::is_control)
}
