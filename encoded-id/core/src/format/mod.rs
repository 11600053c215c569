//! The wire formats. Each is a plain value that knows nothing of entities, in a file of its own.

mod base64url;
pub mod global;
pub mod hashids;
pub mod raw;
mod sealed;
pub(crate) mod shared;
pub mod sqids;
mod typeid;
pub mod xor;

use core::fmt::{self, Display};

#[cfg(feature = "sealed")]
pub use self::sealed::ring::{KeyringError, KeyringGuard, Ring};
pub use self::shared::cause::{Cause, is_number};
pub use self::shared::template::{Separators, TEMPLATE};
pub use self::shared::wire::Decoded;
use self::shared::wire::WireFormat;
use crate::encoded::{Encoded, MAX_LEN};
use crate::frame::Frame;
use crate::key::{KeyRange, KeyRef};
use crate::spec::{FormatSpec, Settings};
use crate::text_shape::TextShape;

/// Without the `sealed` feature there is no ring to pass.
#[cfg(not(feature = "sealed"))]
pub enum Ring {}

macro_rules! formats {
    ($($(#[$doc:meta])* $module:ident::$format:ident,)*) => {
        /// A format with its options.
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum Format {
            $($format($module::$format),)*
        }

        /// One of the wire formats. It displays as it is written in `format = "..."`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum FormatKind {
            $($(#[$doc])* $format,)*
        }

        #[doc(hidden)]
        impl FormatKind {
            pub const ALL: &[Self] = &[$(Self::$format),*];

            #[inline]
            pub const fn spec(self) -> &'static FormatSpec {
                match self {
                    $(Self::$format => &<$module::$format as WireFormat>::SPEC,)*
                }
            }
        }

        // `read` and `write` are always inlined: an entity's format is a constant, so only its
        // arm is left.
        impl Format {
            pub const fn new(kind: FormatKind, settings: Settings<'_>) -> Self {
                match kind {
                    $(FormatKind::$format => Self::$format($module::$format::new(&settings)),)*
                }
            }

            #[inline]
            pub const fn kind(&self) -> FormatKind {
                match self {
                    $(Self::$format(_) => FormatKind::$format,)*
                }
            }

            /// Shape number `index` of its ids, from 0, or `None` past the last.
            pub const fn shape(&self, keys: KeyRange, index: usize) -> Option<TextShape> {
                match self {
                    $(Self::$format(format) => format.shape(keys, index),)*
                }
            }

            /// The id of `key`. A `ring` of `None` means the installed one.
            // Where the format is no constant, inlining copies every format. On wasm, size matters more.
            #[cfg_attr(not(target_family = "wasm"), inline(always))]
            #[cfg_attr(not(feature = "sealed"), expect(unused_variables))]
            pub fn write(&self, key: KeyRef<'_>, keys: KeyRange, ring: Option<&Ring>) -> Result<Encoded, Cause> {
                check_key(key, keys)?;
                #[cfg(feature = "sealed")]
                if let Self::Sealed(sealed) = self {
                    return sealed.seal(key, keys, ring);
                }
                match self {
                    $(Self::$format(format) => format.write(key),)*
                }
            }

            /// The key in `text`. A `ring` of `None` means the installed one.
            #[cfg_attr(not(target_family = "wasm"), inline(always))]
            #[cfg_attr(not(feature = "sealed"), expect(unused_variables))]
            pub fn read(&self, text: &str, keys: KeyRange, ring: Option<&Ring>) -> Result<Decoded, Cause> {
                #[cfg(feature = "sealed")]
                if let Self::Sealed(sealed) = self {
                    return sealed.open(text, keys, ring);
                }
                match self {
                    $(Self::$format(format) => format.read(text, keys),)*
                }
            }

            /// Completes the words "expected ...".
            pub fn describe(&self, keys: KeyRange, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self {
                    $(Self::$format(format) => format.describe(keys, f),)*
                }
            }

            /// A regular expression that matches all that it reads.
            pub fn pattern(&self, keys: KeyRange, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                match self {
                    $(Self::$format(format) => format.pattern(keys, f),)*
                }
            }
        }
    };
}

formats! {
    /// Formation's obfuscated integers.
    xor::Xor,
    /// Encrypted keys.
    sealed::Sealed,
    /// Microsoft Graph's encoded keys.
    base64url::Base64Url,
    /// Relay's and Reaction Commerce's opaque ids.
    global::Global,
    /// The key itself.
    raw::Raw,
    /// TypeIDs.
    typeid::TypeId,
    /// The ids of Hashids.
    hashids::Hashids,
    /// The ids of Sqids.
    sqids::Sqids,
}

impl Format {
    /// The key's text alone, with the separators that this format puts between a tuple's parts.
    #[inline]
    pub const fn key_text(&self) -> Self {
        Self::Raw(raw::Raw { template: None, separators: self.separators() })
    }

    #[inline]
    pub const fn separators(&self) -> Separators {
        match self {
            Self::Global(global) => global.separators,
            Self::Raw(raw) => raw.separators,
            _ => Separators::COLONS,
        }
    }

    #[inline]
    pub const fn template(&self) -> Option<Frame> {
        match self {
            Self::Global(global) if global.is_template => Some(global.frame),
            Self::Raw(raw) => raw.template,
            _ => None,
        }
    }

    /// Whether an id is the key and nothing more.
    #[inline]
    pub const fn is_bare(&self) -> bool {
        matches!(self, Self::Raw(raw::Raw { template: None, .. }))
    }
}

#[inline(always)]
fn check_key(key: KeyRef<'_>, keys: KeyRange) -> Result<(), Cause> {
    match key {
        KeyRef::Text("") => Err(Cause::KeyEmpty),
        KeyRef::Tuple(_) => {
            let mut parts = key.parts().zip(keys.parts.types());
            parts.try_for_each(|(part, &ty)| {
                check_part(part, KeyRange::of(ty), Cause::PartOutOfRange)
            })
        }
        part => check_part(part, keys, Cause::KeyOutOfRange),
    }
}

#[inline(always)]
fn check_part(part: KeyRef<'_>, keys: KeyRange, out_of_range: Cause) -> Result<(), Cause> {
    match part {
        KeyRef::Integer(key) if !keys.contains(key) => Err(out_of_range),
        KeyRef::Text(key) if key.len() > MAX_LEN => Err(Cause::KeyTooLong),
        KeyRef::Integer(_) | KeyRef::Text(_) | KeyRef::ObjectId(_) => Ok(()),
        #[cfg(feature = "uuid")]
        KeyRef::Uuid(_) => Ok(()),
        KeyRef::Tuple(_) => Err(Cause::KeyOfAnotherType),
    }
}

impl Display for FormatKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.spec().name)
    }
}
