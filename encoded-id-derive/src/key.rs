//! What the spelling of a field's type gives away. The rest is left to the type checker.

pub(crate) use encoded_id_core::key::PartType;
use proc_macro2::{TokenStream, TokenTree};
use syn::{GenericArgument, Generics, PathArguments, PathSegment, Type, TypePath};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum WrittenType {
    Bare(PartType),
    Id,
    Plaintext,
    Optional,
    Unsupported,
    /// An alias, a type parameter, or a type of the user's.
    Unknown,
}

const UNSUPPORTED: &[&str] = &[
    "bool", "char", "f32", "f64", "i8", "i128", "isize", "u8", "u16", "u128", "usize", "Box",
    "Cow", "Ref", "Vec",
];

impl WrittenType {
    pub(crate) fn of(ty: &Type) -> Self {
        match ty {
            Type::Group(inner) => Self::of(&inner.elem),
            Type::Paren(inner) => Self::of(&inner.elem),
            Type::Path(path) if path.qself.is_none() => {
                path.path.segments.last().map_or(Self::Unknown, Self::of_name)
            }
            Type::Path(_) | Type::Macro(_) => Self::Unknown,
            _ => Self::Unsupported,
        }
    }

    fn of_name(segment: &PathSegment) -> Self {
        let name = segment.ident.to_string();
        let generic = !segment.arguments.is_none();
        // A service may have an `ObjectId` of its own, and two versions of bson have one.
        match PartType::ALL.iter().find(|&&key| key.name() == name && key != PartType::ObjectId) {
            Some(&key) => Self::Bare(key),
            None if name == "Id" && generic => Self::Id,
            None if name == "Plaintext" && generic => Self::Plaintext,
            None if name == "Option" && generic => Self::Optional,
            None if UNSUPPORTED.contains(&name.as_str())
                && (generic || name.starts_with(char::is_lowercase)) =>
            {
                Self::Unsupported
            }
            None => Self::Unknown,
        }
    }

    /// The key type when there is no `key = "..."`, if the spelling tells.
    pub(crate) fn default_key(self) -> Option<PartType> {
        match self {
            Self::Bare(key) => Some(key),
            Self::Plaintext => Some(PartType::String),
            Self::Id | Self::Optional | Self::Unsupported => Some(PartType::I32),
            Self::Unknown => None,
        }
    }
}

/// One part of a key, as it is written.
#[derive(Clone)]
pub(crate) enum WrittenPart {
    Known(PartType),
    /// An id, an id type, an alias or an `ObjectId`.
    Other(Box<Type>),
}

impl WrittenPart {
    pub(crate) fn of(ty: &Type) -> Self {
        match WrittenType::of(ty) {
            WrittenType::Bare(ty) => Self::Known(ty),
            _ => Self::Other(ty.clone().into()),
        }
    }

    pub(crate) fn known(&self) -> Option<PartType> {
        if let Self::Known(ty) = self { Some(*ty) } else { None }
    }

    pub(crate) fn other(&self) -> Option<&Type> {
        if let Self::Other(ty) = self { Some(ty) } else { None }
    }
}

/// Whether the type is spelled as a number, a `bool` or a `String`, or an `Option` of one.
///
/// This only saves compile time. A user's type that has one of these names is taken for the
/// primitive, and is not inspected.
pub(crate) fn is_primitive(ty: &Type) -> bool {
    const PRIMITIVES: &[&str] =
        &["String", "bool", "f32", "f64", "i8", "i16", "i32", "i64", "u8", "u16", "u32", "u64"];
    let Type::Path(TypePath { qself: None, path, .. }) = ty else { return false };
    match path.get_ident() {
        Some(name) => PRIMITIVES.iter().any(|primitive| name == primitive),
        None => path.segments.len() == 1 && inside(ty, &["Option"]).is_some_and(is_primitive),
    }
}

/// Whether the type is spelled as one that always reads what it wrote: a primitive, an id, a
/// `Uuid`, or an `Option` or `Vec` of those. Like [`is_primitive`], this only saves the compiler work.
pub(crate) fn reads_back(ty: &Type) -> bool {
    is_primitive(ty)
        || is_named(ty, &["Id", "Ref", "Uuid"])
        || inside(ty, &["Option", "Vec"]).is_some_and(reads_back)
}

/// Whether the type's path ends in one of `names`.
pub(crate) fn is_named(ty: &Type, names: &[&str]) -> bool {
    last_segment(ty).is_some_and(|last| names.iter().any(|name| last.ident == name))
}

/// The `T` of a type that is spelled as `Name<T>`, for one of `names`.
pub(crate) fn inside<'a>(ty: &'a Type, names: &[&str]) -> Option<&'a Type> {
    first_argument(last_segment(ty).filter(|_| is_named(ty, names))?)
}

pub(crate) fn first_argument(segment: &PathSegment) -> Option<&Type> {
    let PathArguments::AngleBracketed(generics) = &segment.arguments else { return None };
    if let GenericArgument::Type(ty) = generics.args.first()? { Some(ty) } else { None }
}

pub(crate) fn last_segment(ty: &Type) -> Option<&PathSegment> {
    if let Type::Path(ty) = ty { ty.path.segments.last() } else { None }
}

/// Whether `tokens` mention `Self` or one of the `generics`, and so are valid only inside the impl.
pub(crate) fn mentions(tokens: TokenStream, generics: &Generics) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Group(group) => mentions(group.stream(), generics),
        TokenTree::Ident(name) => {
            name == "Self"
                || generics.type_params().any(|param| param.ident == name)
                || generics.const_params().any(|param| param.ident == name)
                || generics.lifetimes().any(|param| param.lifetime.ident == name)
        }
        TokenTree::Punct(_) | TokenTree::Literal(_) => false,
    })
}
