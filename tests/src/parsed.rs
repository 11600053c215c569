//! Types that parse a string, and so do not say what they hold.

use encoded_id::{Entity, Id};
use serde::{Deserialize, Serialize};

use crate::model::Company;

/// Declares a newtype of `String` that takes the texts for which `$is_valid` holds.
#[macro_export]
macro_rules! validated {
    ($($name:ident: $is_valid:expr;)*) => {$(
        #[derive(serde::Serialize, serde::Deserialize, Clone, Debug, PartialEq)]
        #[serde(try_from = "String")]
        pub struct $name(pub String);

        impl TryFrom<String> for $name {
            type Error = &'static str;

            fn try_from(text: String) -> Result<Self, &'static str> {
                let is_valid: fn(&str) -> bool = $is_valid;
                is_valid(&text).then_some(Self(text)).ok_or(stringify!($name))
            }
        }
    )*};
}

validated! {
    Phone: |text| text.chars().all(|c| c.is_ascii_digit() || c == '+');
    UserName: |text| text.chars().all(|c| c.is_ascii_alphanumeric() || "._".contains(c));
    Slug: |text| text.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
    LongSlug: |text| text.len() >= 8 && Slug::try_from(String::from(text)).is_ok();
    Zip: |text| text.len() == 5 && text.chars().all(|c| c.is_ascii_digit());
    Sku: |text| text.starts_with("SKU-");
    Colour: |text| text.len() == 7 && text.starts_with('#');
}

/// An id that is read only after a check of the type's own, so that no other text reveals it.
#[derive(Serialize, Deserialize, Clone, Debug, PartialEq)]
#[serde(try_from = "String", into = "String")]
pub struct Prefixed(pub Id<Company>);

impl TryFrom<String> for Prefixed {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, &'static str> {
        text.strip_prefix("company:").and_then(|id| id.parse().ok()).map(Self).ok_or("no")
    }
}

impl From<Prefixed> for String {
    fn from(Prefixed(id): Prefixed) -> Self {
        format!("company:{id}")
    }
}

/// Keeps a `T`, which clients send and see as a string.
#[derive(Clone, Debug, PartialEq)]
pub struct Quoted<T>(pub T);

impl<T: ToString> Serialize for Quoted<T> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.to_string().serialize(serializer)
    }
}

impl<'de, T: std::str::FromStr> Deserialize<'de> for Quoted<T> {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let parsed = String::deserialize(deserializer)?.parse();
        parsed.map(Self).map_err(|_| serde::de::Error::custom("not of this type"))
    }
}

/// An id in a response, with no `Deserialize` to show that it is one.
#[derive(Serialize)]
#[serde(bound = "")]
pub struct WrittenId<E: Entity>(pub Id<E>);
