//! Help for a word that is not one of those expected.

/// The index of the candidate that `word` is most likely a typo of.
pub fn closest(word: &str, candidates: &[impl AsRef<str>]) -> Option<usize> {
    let word = word.to_lowercase();
    let distances =
        candidates.iter().map(|name| strsim::osa_distance(&word, &name.as_ref().to_lowercase()));
    let (index, distance) = distances.enumerate().min_by_key(|&(_, distance)| distance)?;
    (distance <= word.len().div_ceil(3)).then_some(index)
}

/// The remedy for a word that is none of the `candidates`.
pub fn choose(word: &str, candidates: &[impl AsRef<str>]) -> String {
    let all: Vec<_> = candidates.iter().map(|name| format!("`{}`", name.as_ref())).collect();
    match closest(word, candidates) {
        Some(index) if all.len() == 1 => format!("did you mean {}?", all[index]),
        Some(index) => format!("did you mean {}? the choices are {}", all[index], all.join(", ")),
        None => format!("use one of {}", all.join(", ")),
    }
}
