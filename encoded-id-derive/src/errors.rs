//! Gathers mistakes, so that one build reports them all.

use std::fmt::Display;

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;

#[derive(Default)]
pub(crate) struct Errors(Vec<syn::Error>);

impl Errors {
    pub(crate) fn at(&mut self, span: Span, message: impl Display) {
        self.0.push(syn::Error::new(span, message));
    }

    /// Underlines all of `tokens`, where a span would cover only the first.
    pub(crate) fn under(&mut self, tokens: impl ToTokens, message: impl Display) {
        self.0.push(syn::Error::new_spanned(tokens, message));
    }

    pub(crate) fn count(&self) -> usize {
        self.0.len()
    }
}

impl ToTokens for Errors {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.0.iter().map(syn::Error::to_compile_error));
    }
}

/// The index of the candidate that `word` is most likely a slip for.
pub(crate) fn closest(word: &str, candidates: &[impl AsRef<str>]) -> Option<usize> {
    let word = word.to_lowercase();
    let distances =
        candidates.iter().map(|name| strsim::osa_distance(&word, &name.as_ref().to_lowercase()));
    let (index, distance) = distances.enumerate().min_by_key(|&(_, distance)| distance)?;
    (distance <= word.len().div_ceil(3)).then_some(index)
}

/// The remedy for a word that is none of the `candidates`.
pub(crate) fn choose(word: &str, candidates: &[impl AsRef<str>]) -> String {
    let all: Vec<_> = candidates.iter().map(|name| format!("`{}`", name.as_ref())).collect();
    match closest(word, candidates) {
        Some(index) if all.len() == 1 => format!("did you mean {}?", all[index]),
        Some(index) => format!("did you mean {}? the choices are {}", all[index], all.join(", ")),
        None => format!("use one of {}", all.join(", ")),
    }
}
