//! The words that a Sqids id may not spell, as the `sqids` crate matches them.

use std::sync::LazyLock;
use std::vec::Vec;

use aho_corasick::Anchored;
use aho_corasick::automaton::{Automaton, StateID};
use aho_corasick::dfa::DFA;

use crate::format::shared::numeric::text::Body;

pub(super) struct Blocklist {
    automaton: DFA,
    start: StateID,
    /// Where in an id each word is blocked, by the word's number in the automaton.
    places: Vec<WordPosition>,
}

#[derive(Clone, Copy)]
enum WordPosition {
    /// A word of three characters.
    WholeId,
    /// A word with a digit.
    EitherEnd,
    Anywhere,
}

/// One list serves every alphabet, as a word with a character from outside it never matches.
pub(super) static BLOCKLIST: LazyLock<Blocklist> = LazyLock::new(|| {
    let words: Vec<_> =
        sqids::default_blocklist().into_iter().filter(|word| word.len() >= 3).collect();
    let places = words.iter().map(|word| match word.len() {
        3 => WordPosition::WholeId,
        _ if word.bytes().any(|byte| byte.is_ascii_digit()) => WordPosition::EitherEnd,
        _ => WordPosition::Anywhere,
    });
    let automaton = DFA::builder().ascii_case_insensitive(true).prefilter(false).build(&words);
    let automaton = automaton.expect("the words are few and short");
    let start = automaton.start_state(Anchored::No).expect("unanchored searches are the default");
    Blocklist { automaton, start, places: places.collect() }
});

impl Blocklist {
    #[inline(always)]
    pub(super) fn blocks(&self, body: Body) -> bool {
        let len = body.iter().map(|part| part.len()).sum();
        let (mut state, mut end) = (self.start, 0);
        for part in body {
            for &byte in part {
                (state, end) = (self.automaton.next_state(Anchored::No, state, byte), end + 1);
                if self.automaton.is_match(state) && self.is_blocked_here(state, end, len) {
                    return true;
                }
            }
        }
        false
    }

    /// Whether any word that ends at `end`, in an id of `len` bytes, is in a position where it is
    /// blocked.
    #[cold]
    fn is_blocked_here(&self, state: StateID, end: usize, len: usize) -> bool {
        (0..self.automaton.match_len(state)).any(|index| {
            let word = self.automaton.match_pattern(state, index);
            let (is_first, is_last) = (self.automaton.pattern_len(word) == end, end == len);
            match self.places[word.as_usize()] {
                WordPosition::WholeId => is_first && is_last,
                WordPosition::EitherEnd => is_first || is_last,
                WordPosition::Anywhere => true,
            }
        })
    }
}
