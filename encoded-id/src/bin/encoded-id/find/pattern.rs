//! One form of one entity, as something to look for.

use std::char::REPLACEMENT_CHARACTER;
use std::ops::RangeInclusive;

use encoded_id::ErrorKind;
use encoded_id::catalog::{Entry, Key};
use encoded_id::migration::FormatKind;
use encoded_id_core::encoded::MAX_LEN;
use encoded_id_core::form::Form;
use encoded_id_core::format::{Cause, Format};
use encoded_id_core::key::{KeyKind, KeyRange};
use encoded_id_core::text_shape::TextShape;

use super::escapes::{MAX_PERCENT_DEPTH, Unescaped};
use super::previous::Previous;
use super::words::{ends_string_key, is_word};

pub struct Pattern {
    pub entry: Entry,
    form: &'static Form,
    keys: KeyRange,
    /// The shape of its longest ids.
    shape: TextShape,
    /// The prefix with its separator, or a template up to its first `{}`.
    before: String,
    /// The rest of a template, without each `{}`.
    literals: String,
}

/// A text that has a pattern's shape.
pub struct Match {
    pub id: String,
    /// How much of the text follows it.
    pub rest_len: usize,
    /// `None` if no secret or salt at hand opens it, or if its end cannot be told.
    pub key: Option<Key>,
}

impl Match {
    /// Of several at one place, the least is the id: the longest that opens.
    pub fn rank(&self) -> (bool, usize) {
        (self.key.is_none(), self.rest_len)
    }
}

impl Pattern {
    /// `None` if the form's ids do not say what they are.
    pub fn new(entry: Entry, form: &'static Form, keys: KeyRange) -> Option<Self> {
        let shape = (0..).map_while(|index| form.format.shape(keys, index)).last()?;
        let (before, after) = (shape.frame.before.concat(), shape.frame.after);
        let literals = form.format.separators().0.replace("{}", "") + after;
        let is_framed = !(before.is_empty() && after.is_empty());
        // A text is searched a line at a time.
        let is_one_line = !before.contains(['\n', '\r']) && !literals.contains(['\n', '\r']);
        (form.format.kind() != FormatKind::Global && is_framed && is_one_line).then_some(Self {
            entry,
            form,
            keys,
            shape,
            before,
            literals,
        })
    }

    pub fn format(&self) -> FormatKind {
        self.form.format.kind()
    }

    pub fn is_caseless(&self) -> bool {
        self.shape.caseless
    }

    /// Whether any text can be part of the key, so that nothing shows where an id ends.
    pub fn has_open_end(&self) -> bool {
        self.format() == FormatKind::Raw && self.keys.parts.count(KeyKind::String) > 0
    }

    pub fn lacks_salt(&self) -> bool {
        let digit = ('!'..='~').find(|&c| self.shape.body.has(c)).map(String::from);
        let body = digit.unwrap_or_default().repeat(self.shape.len.0 - self.before.len());
        let read = self.form.format.read(&(self.before.clone() + &body), self.keys, None);
        read.err() == Some(Cause::NoSalt)
    }

    /// A warning for an `id` that has this pattern's shape.
    pub fn unopened(&self, id: &str) -> String {
        let (format, name) = (self.format(), self.entry.name());
        let fault = match self.has_open_end() {
            true => "is too long, or goes on in bytes that are not UTF-8",
            false => "does not open",
        };
        format!("{id:.200} looks like a {format} id of {name:?}, but {fault}")
    }

    /// Every id starts with one of these, however it is escaped or coloured.
    pub fn starts(&self) -> Vec<Vec<u8>> {
        let before = self.before.as_bytes();
        let (letters, rest) =
            before.split_at(before.iter().take_while(|byte| byte.is_ascii_alphanumeric()).count());
        let next_bytes = match (letters, rest) {
            ([], []) => {
                let is_digit = |c: char| self.shape.body.has(c) && c != '%' && !ends_string_key(c);
                let is_letter = |&byte: &u8| byte >= 0xc2 && self.has_open_end();
                (b'!'..=u8::MAX)
                    .filter(|byte| is_digit(char::from(*byte)) || is_letter(byte))
                    .collect()
            }
            (_, []) => return vec![letters.into()],
            ([], [next, ..]) => vec![*next, b'%', b'\\'],
            (_, [next, ..]) => vec![*next, b'%', b'\\', 0x1b],
        };
        next_bytes.into_iter().map(|next| [letters, &[next]].concat()).collect()
    }

    /// A quick test, before `can_follow` and `read`.
    pub fn can_start_with(&self, byte: u8) -> bool {
        let first = self.before.bytes().next().filter(u8::is_ascii_alphanumeric);
        first.is_none_or(|first| first.eq_ignore_ascii_case(&byte))
    }

    /// A new colour inside a word is no gap. It counts as one only for a sealed id, which has a check.
    fn is_parted_by_colour(&self) -> bool {
        self.format() == FormatKind::Sealed
    }

    pub fn can_follow(&self, Previous { char: previous, is_recoloured }: Previous) -> bool {
        match self.before.chars().next() {
            _ if is_recoloured && self.is_parted_by_colour() => true,
            Some(first) => !(is_word(first) && is_word(previous)),
            None if self.keys.parts.is(KeyKind::String) => {
                previous != '\\' && ends_string_key(previous)
            }
            // The `20` of `%20` and the `n` of `\n` are no part of a key.
            None => !is_word(previous) && !matches!(previous, '%' | '\\'),
        }
    }

    /// If its ids can have a `%` of their own, each depth of percent-encoding has to be tried.
    pub fn percent_depths(&self) -> RangeInclusive<usize> {
        let is_digit = self.shape.body.has('%') && !self.has_open_end();
        let has_own = is_digit || self.before.contains('%') || self.literals.contains('%');
        (if has_own { 0 } else { MAX_PERCENT_DEPTH })..=MAX_PERCENT_DEPTH
    }

    /// Reads what comes before the key, and returns it as it is spelled.
    pub fn read_prefix(&self, text: &mut Unescaped<'_>) -> Option<String> {
        let is_same =
            |c: char, own| c == own || self.is_caseless() && c.to_ascii_lowercase() == own;
        let mut id = String::with_capacity(64);
        for own in self.before.chars() {
            id.push(text.next().filter(|&c| is_same(c, own))?);
        }
        Some(id)
    }

    /// Reads on from `read_prefix`, which gave `id`, and returns the longest id that ends a word.
    pub fn read_rest(&self, mut id: String, text: &mut Unescaped<'_>) -> Option<Match> {
        let (after, has_open_end) = (self.shape.frame.after, self.has_open_end());
        let mut delimiters = self.literals.chars().filter(|&c| ends_string_key(c)).peekable();
        let mut ends = Vec::new();
        let (rest_len, is_cut_off) = loop {
            let rest_len = text.rest.len();
            if id.len() > self.shape.len.1.min(MAX_LEN) {
                break (rest_len, true);
            }
            let is_parted = text.is_at_colour() && self.is_parted_by_colour();
            let next = text.next();
            let ends_word =
                is_parted || !next.is_some_and(is_word) || after.ends_with(|c| !is_word(c));
            let ends_sentence = has_open_end && after.is_empty() && id.ends_with(['.', ':', '!']);
            if ends_word && !ends_sentence && (after.is_empty() || id.ends_with(after)) {
                ends.push((id.len(), rest_len));
            }
            let is_part = |&c: &char| match has_open_end {
                true => !ends_string_key(c) || delimiters.next_if_eq(&c).is_some(),
                false => self.shape.body.has(c) || self.literals.contains(c),
            };
            match next.filter(is_part) {
                Some(next) => id.push(next),
                None => break (rest_len, next == Some(REPLACEMENT_CHARACTER)),
            }
        };
        if has_open_end && after.is_empty() && is_cut_off {
            return Some(Match { id, rest_len, key: None });
        }
        // Every start of a string key is a key too, but another row's.
        let longest_first = ends.into_iter().rev().take(if has_open_end { 1 } else { usize::MAX });
        let matches = longest_first.filter_map(|(len, rest_len)| self.decode(&id[..len], rest_len));
        matches.min_by_key(Match::rank)
    }

    fn decode(&self, id: &str, rest_len: usize) -> Option<Match> {
        let key = match self.entry.decode(id) {
            // Another of the entity's forms may read it, and a bare `raw` reads any word.
            Ok((key, legacy)) => {
                let format = legacy.map(|legacy| legacy.format()).or(self.entry.formats().next());
                Some((format == Some(self.format())).then_some(key)?)
            }
            Err(error) if error.kind() == ErrorKind::NoSalt => None,
            Err(_) => match self.form.format {
                Format::Sealed(sealed) if sealed.claims(id, self.keys) => None,
                _ => return None,
            },
        };
        Some(Match { id: id.into(), rest_len, key })
    }
}
