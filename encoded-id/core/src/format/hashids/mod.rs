//! Hashids, as npm's `hashids` 2.3 has them, for one key and at most one number before it.

#[cfg(feature = "hashids")]
mod lookup;

use core::fmt;

#[cfg(feature = "hashids")]
pub use self::lookup::has_lacked_salt;
use super::shared::numeric::{self, Layout, OptionText, PREFIX, SEPARATOR, digit_count};
use super::shared::wire::WireFormat;
#[cfg(feature = "hashids")]
use super::{Cause, Decoded, shared::numeric::numbers, shared::numeric::text};
use crate::key::{KeyKind, KeyRange, PartType};
use crate::message::same_text;
use crate::spec::{FormatOption, FormatSpec, OptionKind, OptionRole, Settings, Tuples};
use crate::text_shape::{Chars, TextShape};
#[cfg(feature = "hashids")]
use crate::{encoded::Encoded, key::KeyRef};

/// A program that has only the lock looks for salts in every variable whose name starts with this.
pub const SALT_VARIABLE: &str = "ENCODED_ID_SALT";

const DEFAULT_ALPHABET: &str = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ1234567890";
const DEFAULT_SEPS: &str = "cfhistuCFHISTU";

const SALT: FormatOption = FormatOption {
    name: "salt",
    help: "The salt, or its start",
    kind: OptionKind::Salt,
    role: OptionRole::Meaning,
};

const SALT_ENV: FormatOption = FormatOption {
    name: "salt_env",
    help: "The variable that has the salt, or its end",
    kind: OptionKind::Text(|text| {
        let is_name = text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if is_name {
            Ok(())
        } else {
            Err("give the name of a variable, in letters, digits and `_`")
        }
    }),
    role: OptionRole::Meaning,
};

const MIN_LENGTH: FormatOption = numeric::min_length(4_096);

const ALPHABET: FormatOption = numeric::alphabet(|text| {
    let is_valid = text.bytes().all(|byte| byte.is_ascii_graphic())
        && Chars::of(text.as_bytes()).count() >= 16;
    if is_valid { Ok(()) } else { Err("use 16 or more different ASCII characters, and no spaces") }
});

const SEPS: FormatOption = FormatOption {
    name: "seps",
    help: "The characters that part two numbers, in place of cfhistuCFHISTU",
    kind: OptionKind::Adjustment {
        of: ALPHABET.name,
        default: DEFAULT_SEPS,
        rule: |text, alphabet| {
            let is_ascii = text.bytes().all(|byte| byte.is_ascii_graphic());
            if !is_ascii || Chars::of(text.as_bytes()).count() != text.len() {
                Err("use ASCII characters, each once, and no spaces")
            } else if AlphabetSplit::of(alphabet.unwrap_or(DEFAULT_ALPHABET), text).digits < 2 {
                Err("leave at least 2 characters of the alphabet out of it")
            } else {
                Ok(())
            }
        },
    },
    role: OptionRole::Meaning,
};

const LEAD: FormatOption = FormatOption {
    name: "lead",
    help: "A constant number before the key",
    kind: OptionKind::Integer(u64::MAX),
    role: OptionRole::Meaning,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Hashids {
    layout: Layout,
    parameters: Parameters,
    hash: u32,
    /// The least and greatest length that any number has.
    any_length: (usize, usize),
}

/// Everything that a `HashidsLookup` is built from.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Parameters {
    alphabet: OptionText,
    seps: OptionText,
    min_length: usize,
    salt: OptionText,
    /// The salt's hash from the lock, if no environment variable has a salt that matches it.
    salt_hash: Option<u64>,
    salt_env: OptionText,
    /// The value of `salt_env`, if the salts were passed in and the environment is not to be read.
    given_end: Option<OptionText>,
    lead: Option<u64>,
}

/// How many of an alphabet's characters become separators, guards and digits.
struct AlphabetSplit {
    /// Separators beyond those in `seps`.
    extra_separators: usize,
    guards: usize,
    /// True if too few digits are left to spare any for guards.
    guards_from_separators: bool,
    digits: usize,
}

impl AlphabetSplit {
    const fn of(alphabet: &str, seps: &str) -> Self {
        let alphabet = Chars::of(alphabet.as_bytes());
        let others = alphabet.count() - alphabet.within(Chars::of(seps.as_bytes())).count();
        // Hashids wants a separator for every 3.5 other characters, and a guard for every 12 that
        // are then left.
        let extra_separators = (others * 2).div_ceil(7).saturating_sub(alphabet.count() - others);
        let left = others - extra_separators;
        let (guards, guards_from_separators) = (left.div_ceil(12), left < 3);
        Self {
            extra_separators,
            guards,
            guards_from_separators,
            digits: if guards_from_separators { left } else { left - guards },
        }
    }
}

/// How many characters of a salt the ids can depend on. A shuffle takes one for each character
/// that it shuffles, but its last three steps come out the same for any salt.
pub fn used_salt_len(alphabet: Option<&str>, seps: Option<&str>, is_padded: bool) -> usize {
    let alphabet = alphabet.unwrap_or(DEFAULT_ALPHABET);
    let seps = seps.unwrap_or(DEFAULT_SEPS);
    let split = AlphabetSplit::of(alphabet, seps);
    let digits = split.digits + if split.guards_from_separators { 0 } else { split.guards };
    let used = digits.max(seps.matches(|c| alphabet.contains(c)).count()).saturating_sub(3);
    // The last steps only put the guards in order, and those are for padding.
    if is_padded || split.guards <= 3 { used } else { used.min(split.digits) }
}

/// All that counts of an `alphabet` and `seps`: the separators that the alphabet has, and its other
/// characters without repeats. Both are in order.
pub fn separators_and_others<'a>(
    alphabet: Option<&'a str>,
    seps: Option<&'a str>,
) -> (impl Iterator<Item = u8> + 'a, impl Iterator<Item = u8> + 'a) {
    let all = alphabet.unwrap_or(DEFAULT_ALPHABET).as_bytes();
    let seps = seps.unwrap_or(DEFAULT_SEPS).as_bytes();
    let is_other = move |&(index, c): &(usize, &u8)| !seps.contains(c) && !all[..index].contains(c);
    let others = all.iter().enumerate().filter(is_other).map(|(_, &c)| c);
    (seps.iter().copied().filter(|c| all.contains(c)), others)
}

/// The length of the shortest id without padding.
pub fn shortest(alphabet: Option<&str>, seps: Option<&str>, lead: Option<u64>) -> usize {
    let split =
        AlphabetSplit::of(alphabet.unwrap_or(DEFAULT_ALPHABET), seps.unwrap_or(DEFAULT_SEPS));
    head_len(lead, split.digits) + 1
}

/// How many characters precede the key. One picks the order of the digits, and a separator follows
/// the lead.
const fn head_len(lead: Option<u64>, base: usize) -> usize {
    match lead {
        Some(lead) => digit_count(lead, base) + 2,
        None => 1,
    }
}

impl Hashids {
    pub(super) const fn new(settings: &Settings<'_>) -> Self {
        let layout = Layout::new(settings, DEFAULT_ALPHABET, [&ALPHABET, &MIN_LENGTH]);
        let parameters = Parameters {
            alphabet: OptionText(layout.alphabet),
            seps: OptionText(settings.text(&SEPS)),
            min_length: layout.min_length,
            salt: OptionText(settings.text(&SALT)),
            salt_hash: settings.salt_hash(&SALT),
            salt_env: OptionText(settings.text(&SALT_ENV)),
            given_end: None,
            lead: settings.integer(&LEAD),
        };
        let hash = numeric::hash(layout.min_length as u32, parameters.salt.0);
        let hash = numeric::hash(hash, parameters.salt_env.0);
        let this = Self { layout, parameters, hash, any_length: (0, 0) };
        Self { any_length: this.lengths(numeric::ALL_KEYS), ..this }
    }

    /// The same format, for a program that passes its salts in. `end` is the value of `salt_env`,
    /// or empty if there is none.
    #[must_use]
    pub fn with_given_end(mut self, end: &'static str) -> Self {
        self.parameters.given_end = Some(OptionText(end));
        Self { hash: numeric::hash(self.hash, end), ..self }
    }

    const fn lengths(&self, keys: KeyRange) -> (usize, usize) {
        let base = AlphabetSplit::of(self.layout.alphabet, self.parameters.seps.0).digits;
        self.layout.lengths(head_len(self.parameters.lead, base), base, keys)
    }

    pub(super) const fn shape(&self, keys: KeyRange, index: usize) -> Option<TextShape> {
        match (self.layout.shape(self.lengths(keys), index), self.parameters.lead) {
            (Some(shape), lead) if lead.is_some() || numeric::number_count(keys.parts) > 1 => {
                Some(TextShape { needs: self.separators(), ..shape })
            }
            (shape, _) => shape,
        }
    }

    /// The characters that can part two numbers. The salt only changes their order.
    const fn separators(&self) -> Chars {
        let (alphabet, seps) = (self.layout.alphabet, self.parameters.seps.0);
        let mut found = Chars::of(seps.as_bytes()).within(self.layout.digits);
        let (count, mut rest) = (
            found.count() + AlphabetSplit::of(alphabet, seps).extra_separators,
            alphabet.as_bytes(),
        );
        while found.count() < count
            && let [first, tail @ ..] = rest
        {
            (found, rest) = (found.with(&[*first]), tail);
        }
        found
    }

    /// Whether every text that both read is the same key to both. `lead` may differ, as no text has
    /// two different leads.
    pub(crate) const fn agrees_with(&self, other: &Self) -> bool {
        // No `..`, so that a new option does not compile until it is handled here.
        let Self { layout, parameters, hash: _, any_length: _ } = self;
        let Parameters {
            seps,
            salt,
            salt_hash,
            salt_env,
            given_end: _,
            alphabet: _,
            min_length: _,
            lead: _,
        } = parameters;
        let same_salt_hash = match (*salt_hash, other.parameters.salt_hash) {
            (Some(a), Some(b)) => a == b,
            (a, b) => a.is_none() && b.is_none(),
        };
        layout.reads_same_numbers(&other.layout)
            && same_text(seps.0, other.parameters.seps.0)
            && same_salt_hash
            && same_text(salt.0, other.parameters.salt.0)
            && same_text(salt_env.0, other.parameters.salt_env.0)
    }

    /// Says why there is no salt to use, and what to set, without showing any salt.
    /// `is_offered(hash)` says whether a salt in the environment has that hash, or is `None` if the
    /// environment has no salts.
    pub fn explain_salt(
        &self,
        is_offered: fn(u64) -> Option<bool>,
        f: &mut fmt::Formatter<'_>,
    ) -> fmt::Result {
        let missing = super::Cause::NoSalt;
        let variable = self.parameters.salt_env.0;
        let hash = match (self.parameters.salt_hash, self.parameters.given_end) {
            (None, None) => return write!(f, "{missing}; set {variable}"),
            (None, Some(_)) => {
                return write!(f, "{missing}; the catalog got no value for {variable}");
            }
            (Some(_), Some(_)) => {
                return write!(
                    f,
                    "{missing}; the catalog got no salt with the hash that is in the lock"
                );
            }
            (Some(hash), None) => hash,
        };
        match is_offered(hash) {
            None => write!(f, "{missing}; the lock does not hold it, so ")?,
            Some(false) => {
                f.write_str("its salt is set, but is not the one whose hash is in the lock; ")?;
            }
            Some(true) => {
                return f.write_str("its salt was set after the lock was read; read it again");
            }
        }
        write!(f, "set {SALT_VARIABLE} to the entity's `salt`")
    }
}

impl WireFormat for Hashids {
    const SPEC: FormatSpec = FormatSpec {
        name: "hashids",
        options: &[SALT, SALT_ENV, ALPHABET, SEPS, MIN_LENGTH, LEAD, PREFIX, SEPARATOR],
        keys: &[KeyKind::Integer, KeyKind::ObjectId],
        tuples: Tuples::OfIntegers,
        default_key: PartType::I64,
        feature: Some("hashids"),
        label: None,
        hides_key: true,
    };

    #[cfg(feature = "hashids")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn write(&self, key: KeyRef<'_>) -> Result<Encoded, Cause> {
        if !matches!(key, KeyRef::Integer(_)) {
            return self.write_several(key);
        }
        let (numbers, buffer) = ([numbers::number(key)?], &mut [0; text::MAX_DIGITS]);
        Ok(self.layout.id(self.lookup(1)?.write(&self.parameters, &numbers, buffer)))
    }

    #[cfg(feature = "hashids")]
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn read(&self, text: &str, keys: KeyRange) -> Result<Decoded, Cause> {
        if !keys.parts.is_integer() {
            return self.read_several(text, keys).map(Decoded::from);
        }
        let mut numbers = [0];
        self.layout.read(
            text,
            self.any_length,
            #[inline(always)]
            |body| {
                self.lookup(1)?.read(
                    &self.parameters,
                    body,
                    &mut numbers,
                    &mut [0; text::MAX_DIGITS],
                )
            },
        )?;
        numbers::key(numbers[0], keys).map(Decoded::from)
    }

    fn describe(&self, _: KeyRange, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.layout.describe("Hashids", f)
    }

    fn pattern(&self, keys: KeyRange, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.layout.pattern(self.lengths(keys), f)
    }
}

#[cfg(feature = "hashids")]
impl Hashids {
    fn write_several(&self, key: KeyRef<'_>) -> Result<Encoded, Cause> {
        let (numbers, buffer) = (&mut numbers::Numbers::default(), &mut [0; text::MAX_SEVERAL]);
        let numbers = numbers::several(key, numbers)?;
        Ok(self.layout.id(self.lookup(numbers.len())?.write(&self.parameters, numbers, buffer)))
    }

    fn read_several(&self, text: &str, keys: KeyRange) -> Result<crate::key::KeyValue, Cause> {
        let count = numeric::number_count(keys.parts);
        let numbers = &mut numbers::Numbers::default()[..count];
        self.layout.read(text, text::several_lengths(self.any_length, count), |body| {
            self.lookup(count)?.read(&self.parameters, body, numbers, &mut [0; text::MAX_SEVERAL])
        })?;
        numbers::key_of_several(numbers, keys)
    }
}
