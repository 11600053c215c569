//! What this crate assumes of serde's internals and of `type_name`. Neither promises any of it, so
//! it is all checked once, and patches and filters refuse to run if a check fails.

use std::any::type_name;
use std::fmt::{self, Display};
use std::string::{String, ToString};
use std::sync::OnceLock;

use serde::Deserialize;
use serde::de::{Error as _, IgnoredAny};
use serde_json::json;

use super::discover::discover;
use super::known::Scalar;
use super::model::JsonShape;
use super::tracer::{Answer, ReadFn, Request, TraceResult, read};

impl Answer {
    /// Whether serde or its derive wrote the visitor. A `remote` derive does not count, as
    /// hand-written code wraps it.
    pub(super) fn is_serde_visitor(&self) -> bool {
        is_in_serde(self.visitor) || self.visitor.contains("::_::<impl serde")
    }

    /// Whether no hand-written code sees the value here.
    pub(super) fn is_direct(&self) -> bool {
        self.ty == self.value && self.is_serde_visitor()
    }

    /// Whether serde sets the value aside to read it later, or drops it.
    pub(super) fn is_buffer(&self) -> bool {
        // Serde's buffer type is private, and its path has changed between versions. But the only
        // other type that serde itself reads into is `IgnoredAny`.
        let is_content = is_in_serde(self.value) && self.value != type_name::<IgnoredAny>();
        self.request == Request::Ignored || is_content && ["", self.value].contains(&self.ty)
    }
}

impl TraceResult {
    pub(super) fn is_wrong_type(&self) -> bool {
        self.error.starts_with("invalid type")
    }

    pub(super) fn lacks_member(&self) -> bool {
        self.error.starts_with("missing field")
    }

    /// Whether a struct met twice the member whose real name is `name`.
    pub(super) fn is_duplicate(&self, name: &'static str) -> bool {
        self.error == serde_json::Error::duplicate_field(name).to_string()
    }
}

fn is_in_serde(ty: &str) -> bool {
    ["serde::", "serde_core::"].iter().any(|path| ty.starts_with(path))
}

/// An assumption that does not hold in this build, by what it lets the crate recognise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Broken(&'static str);

impl Display for Broken {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "with the server's versions of serde and Rust, encoded-id cannot recognise {}; \
             update encoded-id",
            self.0
        )
    }
}

pub(crate) fn check() -> Result<(), Broken> {
    static CHECKED: OnceLock<Result<(), Broken>> = OnceLock::new();
    *CHECKED.get_or_init(|| check_samples(read::<Plain>, read::<Flattening>, read::<Untagged>))
}

#[derive(Deserialize)]
#[expect(dead_code)]
struct Plain {
    #[serde(alias = "alias")]
    first: bool,
    second: Option<String>,
}

#[derive(Deserialize)]
#[expect(dead_code)]
struct Flattening {
    own: bool,
    #[serde(flatten)]
    rest: Plain,
}

#[derive(Deserialize)]
#[serde(untagged)]
#[expect(dead_code)]
enum Untagged {
    Text(String),
    Object(Plain),
}

fn check_samples(plain: ReadFn, flattening: ReadFn, untagged: ReadFn) -> Result<(), Broken> {
    let require = |holds: bool, what| holds.then_some(()).ok_or(Broken(what));
    let opaque = |reader| match discover(reader, None) {
        JsonShape::Opaque(opaque) => Some(*opaque),
        _ => None,
    };

    let plain = discover(plain, None);
    let field = |name| plain.member(name).and_then(|member| member.field);
    let has_fields = field("first").is_some() && field("first") != field("second");
    require(has_fields, "the fields of a derived struct")?;
    let real_name = plain.member("alias").map(|member| member.real_name);
    require(field("alias") == field("first") && real_name == Some("first"), "an alias")?;
    require(plain.at("second").scalar() == Some(Scalar::Text), "an `Option` of a `String`")?;

    let flattening = opaque(flattening);
    let has_own_member = flattening.is_some_and(|opaque| {
        opaque.member("own").is_some()
            && opaque.member("first").is_none()
            && opaque.first_member() == Some("own")
    });
    require(has_own_member, "a flattened member")?;
    let refuses_number = flattening.is_some_and(|opaque| opaque.give(&json!(1)).is_wrong_type());
    require(refuses_number, "a value of the wrong type")?;
    let lacks_member = flattening.is_some_and(|opaque| opaque.give(&json!({})).lacks_member());
    require(lacks_member, "a missing member")?;
    require(opaque(untagged).is_some_and(|opaque| opaque.is_compound()), "an untagged enum")
}

#[cfg(test)]
mod tests {
    use serde::Deserializer;

    use super::*;

    /// Reads as a derived struct would, if serde named its visitors in another way.
    struct Renamed;

    impl<'de> Deserialize<'de> for Renamed {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            struct Visitor;
            impl<'de> serde::de::Visitor<'de> for Visitor {
                type Value = Renamed;
                fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                    f.write_str("a struct")
                }
            }
            deserializer.deserialize_struct("Plain", &["alias", "first", "second"], Visitor)
        }
    }

    #[test]
    fn they_hold_in_this_build() {
        assert_eq!(check(), Ok(()));
    }

    #[test]
    fn one_that_breaks_is_named() {
        let [plain, flattening, untagged, renamed]: [ReadFn; 4] =
            [read::<Plain>, read::<Flattening>, read::<Untagged>, read::<Renamed>];
        for (checked, what) in [
            (check_samples(renamed, flattening, untagged), "the fields of a derived struct"),
            (check_samples(plain, renamed, untagged), "a flattened member"),
            (check_samples(plain, flattening, renamed), "an untagged enum"),
        ] {
            assert_eq!(checked, Err(Broken(what)));
        }
    }
}
