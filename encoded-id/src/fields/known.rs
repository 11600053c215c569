//! Other crates' types that we know by their paths, as we depend on none of those crates.

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scalar {
    Text,
    Integer,
    Float32,
    Float64,
    Boolean,
    Guid,
    /// A number that is kept exactly, and often written as a string.
    Decimal,
    Date,
    Instant,
    /// A date and time with no zone.
    DateTime,
    /// An enum whose variants hold nothing.
    Enum,
    /// Some other value that holds no key, such as a time of day or an IP address.
    Other,
}

/// The first path that a type's name starts with decides.
const SCALARS: &[(&str, Scalar)] = &[
    ("alloc::string::String", Scalar::Text),
    ("alloc::boxed::Box<str>", Scalar::Text),
    ("alloc::sync::Arc<str>", Scalar::Text),
    ("&str", Scalar::Text),
    ("secrecy::SecretBox<str>", Scalar::Text),
    ("secrecy::Secret<alloc::string::String>", Scalar::Text),
    ("std::path::", Scalar::Text),
    ("url::Url", Scalar::Text),
    ("uuid::Uuid", Scalar::Guid),
    ("bigdecimal::", Scalar::Decimal),
    ("rust_decimal::", Scalar::Decimal),
    ("chrono::naive::date::", Scalar::Date),
    ("jiff::civil::date::", Scalar::Date),
    ("time::date::", Scalar::Date),
    ("chrono::datetime::", Scalar::Instant),
    ("jiff::timestamp::", Scalar::Instant),
    ("time::offset_date_time::", Scalar::Instant),
    ("chrono::naive::datetime::", Scalar::DateTime),
    ("jiff::civil::datetime::", Scalar::DateTime),
    ("time::primitive_date_time::", Scalar::DateTime),
    ("chrono::", Scalar::Other),
    ("jiff::", Scalar::Other),
    ("time::", Scalar::Other),
    ("core::net::", Scalar::Other),
    ("serde_json::number::", Scalar::Other),
];

impl Scalar {
    #[cfg(feature = "odata")]
    pub(crate) fn is_never_number(self) -> bool {
        matches!(
            self,
            Self::Text | Self::Enum | Self::Date | Self::Instant | Self::DateTime | Self::Boolean
        )
    }

    /// What the type with this [`type_name`](core::any::type_name) is.
    pub(super) fn of(ty: &str) -> Option<Self> {
        SCALARS.iter().find(|(path, _)| ty.starts_with(path)).map(|&(_, scalar)| scalar)
    }
}

/// Whether a list has its items in the same places each time that it is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
    Stable,
    Random,
}

impl Order {
    pub(super) fn of(ty: &str) -> Self {
        const RANDOM: [&str; 6] = [
            "std::collections::hash::set::",
            "alloc::collections::binary_heap::",
            "hashbrown::set::",
            "dashmap::set::",
            "im::hash::set::",
            "imbl::hash::set::",
        ];
        let is_random = RANDOM.iter().any(|path| ty.trim_start_matches('&').starts_with(path));
        if is_random { Self::Random } else { Self::Stable }
    }
}

/// Whether this is a collection itself, and not a wrapper such as `Json` around one.
pub(super) fn is_list(ty: &str) -> bool {
    let ty = inside_option(ty).unwrap_or(ty);
    ["alloc::", "std::", "[", "indexmap::", "smallvec::"].iter().any(|path| ty.starts_with(path))
}

/// The name of `T`, given that of `Option<T>`.
pub(super) fn inside_option(ty: &str) -> Option<&str> {
    ty.strip_prefix("core::option::Option<")?.strip_suffix('>')
}

/// Whether the type is made only of known types, so that no code of the user's writes any of it.
#[cfg(feature = "patch")]
pub(super) fn is_all_known(ty: &str) -> bool {
    const CRATES: [&str; 5] = ["alloc::", "core::", "std::", "indexmap::", "serde_json::"];
    let mut paths = ty.split(|c| "<>()[],; &".contains(c)).filter(|path| path.contains("::"));
    paths.all(|path| CRATES.iter().any(|name| path.starts_with(name)) || Scalar::of(path).is_some())
}
