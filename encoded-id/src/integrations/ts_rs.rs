//! TypeScript types in which each entity's id is a string with a brand of its own.
//!
//! The types are written inline, so they need no file or import. TypeScript treats two equal brands
//! as one type.

use std::format;
use std::string::String;

use serde_json::Value;
use ts_rs::{Config, TS};

use crate::{Entity, Id, Plaintext, Ref};

fn branded<E: Entity>() -> String {
    format!("(string & {{ readonly __entity: {} }})", Value::from(E::NAME))
}

fn reference<E: Entity>() -> String {
    format!("{{ {}: {}, }}", Value::from(E::__ID_MEMBER.name()), branded::<E>())
}

fn with_companion<E: Entity>() -> String {
    let [member, companion] = E::__ID_MEMBER.names.map(Value::from);
    format!("{{ {member}: {}, {companion}: string, }}", branded::<E>())
}

macro_rules! written_in_place {
    ($($ty:ident => $text:ident),*) => {$(
        impl<E: Entity> TS for $ty<E> {
            type WithoutGenerics = Self;
            type OptionInnerType = Self;

            fn name(_: &Config) -> String {
                $text::<E>()
            }

            fn inline(_: &Config) -> String {
                $text::<E>()
            }

            fn inline_flattened(_: &Config) -> String {
                $text::<E>()
            }
        }
    )*};
}

written_in_place!(Id => branded, Ref => reference, Plaintext => with_companion);
