//! Whether a collection keeps its items where they were put.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Kept,
    /// A set, which arranges its items itself, but always in the same way.
    Fixed,
    /// A hash set or a heap, whose order differs from one request to the next.
    Random,
}

impl Order {
    /// Serde treats every collection alike, so only the name of its type tells.
    pub(crate) fn of(ty: &str) -> Self {
        let name = ty.split('<').next().unwrap_or(ty);
        if ["HashSet", "DashSet", "Heap"].iter().any(|end| name.ends_with(end)) {
            Self::Random
        } else if name.ends_with("Set") {
            Self::Fixed
        } else {
            Self::Kept
        }
    }
}
