//! Finds ids in any text, by their prefix or their template.

mod escapes;
mod pattern;
mod previous;
mod words;

use std::ops::Range;

use aho_corasick::{AhoCorasick, AhoCorasickKind, Input, MatchKind};
use encoded_id::catalog::{Entry, Key};
use encoded_id_core::encoded::MAX_LEN;

use self::escapes::Unescaped;
pub use self::escapes::colour;
pub use self::pattern::Pattern;
pub use self::previous::LOOK_BACK;
use self::previous::Previous;
pub use self::words::words_with_underscore;
use crate::Result;

/// How many bytes an id can take in a text. An escape is up to six times as long as its character.
pub const MAX_SPAN: usize = 8 * MAX_LEN;

pub struct Finder {
    pub patterns: Vec<Pattern>,
    /// The ids that it cannot look for, in words.
    pub left_out: Vec<String>,
    starts: AhoCorasick,
}

pub struct Found<'a> {
    pub span: Range<usize>,
    /// Without escapes and colours.
    pub id: String,
    pub meaning: Meaning<'a>,
}

pub enum Meaning<'a> {
    /// One for each entity that reads the id, which is more than one only if their ids overlap.
    Rows(Vec<(&'a Pattern, Key)>),
    /// It looks like this pattern's id, but its key cannot be told.
    Unopened(&'a Pattern),
}

impl Finder {
    pub fn new(entries: impl IntoIterator<Item = Entry>) -> Result<Self> {
        let (mut patterns, mut left_out) = (Vec::new(), Vec::new());
        for entry in entries {
            for (index, (form, keys)) in entry.__forms().enumerate() {
                let age = if index == 0 { "" } else { "older " };
                match Pattern::new(entry, form, keys) {
                    Some(pattern) => patterns.push(pattern),
                    None => {
                        left_out.push(format!("{:?} ({age}{})", entry.name(), form.format.kind()))
                    }
                }
            }
        }
        left_out.dedup();
        let starts = AhoCorasick::builder()
            .kind(Some(AhoCorasickKind::DFA))
            .match_kind(MatchKind::LeftmostFirst)
            .ascii_case_insensitive(patterns.iter().any(Pattern::is_caseless))
            .build(patterns.iter().flat_map(Pattern::starts))?;
        Ok(Self { patterns, left_out, starts })
    }

    /// The first id that starts in `within`. It moves the start of `within` past what it has searched.
    ///
    /// `text` must have `LOOK_BACK` bytes before that range, and after it a line break or `MAX_SPAN`
    /// bytes, unless there are no more.
    pub fn next(&self, text: &[u8], within: &mut Range<usize>) -> Option<Found<'_>> {
        let limit = text.len().min(within.end + self.starts.max_pattern_len());
        while within.start < within.end {
            let start = self.starts.find(Input::new(text).range(within.start..limit));
            let Some(start) = start.map(|start| start.start()).filter(|&at| at < within.end) else {
                within.start = within.end;
                break;
            };
            within.start = start + 1;
            if let Some(found) = self.read(text, start, &mut within.start) {
                within.start = found.span.end;
                return Some(found);
            }
        }
        None
    }

    /// The longest id at `start`. It moves `resume` past any prefix that is there, so that a damaged
    /// `line-item-…` is not read as an `item-…`.
    fn read(&self, text: &[u8], start: usize, resume: &mut usize) -> Option<Found<'_>> {
        let (previous, end) = (Previous::at(text, start), text.len().min(start + MAX_SPAN));
        let mut matches = Vec::new();
        for pattern in &self.patterns {
            if !pattern.can_start_with(text[start]) || !pattern.can_follow(previous) {
                continue;
            }
            for percent_depth in pattern.percent_depths() {
                let mut chars = Unescaped::new(&text[start..end], percent_depth);
                if let Some(prefix) = pattern.read_prefix(&mut chars) {
                    // Its last character may start the next template, as in `/users//users/7`.
                    *resume = (*resume + 1).max(end - chars.rest.len()) - 1;
                    matches.extend(
                        pattern.read_rest(prefix, &mut chars).map(|found| (pattern, found)),
                    );
                }
            }
        }

        let best = matches.iter().map(|(_, found)| found.rank()).min()?;
        matches.retain(|(_, found)| found.rank() == best);
        matches.dedup_by_key(|(pattern, _)| pattern.entry.name());
        let (first, id) = (matches[0].0, std::mem::take(&mut matches[0].1.id));
        let rows = matches.into_iter().map(|(pattern, found)| Some((pattern, found.key?)));
        let meaning = rows.collect::<Option<_>>().map_or(Meaning::Unopened(first), Meaning::Rows);
        Some(Found { span: start..end - best.1, id, meaning })
    }
}
