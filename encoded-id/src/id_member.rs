//! The name that an entity's id has in its JSON.

/// The member of an entity's JSON that holds its id.
#[derive(Clone, Copy)]
pub struct IdMember {
    /// The member's name, and that of its `Plaintext` companion.
    pub names: &'static [&'static str; 2],
    pub aliases: &'static [&'static str],
    /// Whether serde leaves the pk out, so that an expanded reference has to add it.
    pub skipped: bool,
}

impl IdMember {
    pub const fn name(self) -> &'static str {
        self.names[0]
    }

    pub const fn companion(self) -> &'static str {
        self.names[1]
    }

    /// Whether `name` is an alias of the member, or its name in another letter case. Such a name
    /// counts only in an object that lacks the exact one.
    #[cfg(all(feature = "serde", feature = "alloc"))]
    pub(crate) fn also_goes_by(self, name: &str) -> bool {
        same_but_for_case(name, self.name()) || self.aliases.contains(&name)
    }
}

/// Whether two names are the same but for letter case.
#[cfg(any(all(feature = "serde", feature = "alloc"), feature = "odata"))]
pub(crate) fn same_but_for_case(a: &str, b: &str) -> bool {
    // Through upper case first, so that `σ` and `ς` compare equal.
    fn folded(name: &str) -> impl Iterator<Item = char> {
        name.chars().flat_map(char::to_uppercase).flat_map(char::to_lowercase)
    }
    if a.is_ascii() && b.is_ascii() { a.eq_ignore_ascii_case(b) } else { folded(a).eq(folded(b)) }
}
