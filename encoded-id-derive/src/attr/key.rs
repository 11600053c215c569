//! The values of `pk` and `key`, each of which may be a tuple.

use encoded_id_lock::declaration::check_part_count;
use syn::Type;

use super::item::{Item, ItemValue};
use super::slot::ParsedOption;
use crate::key::{PartType, WrittenPart, is_named};

pub(super) const SEVERAL_FIELDS: &str =
    "name the fields of a composite key in one string, as in `pk = \"order_id, line_no\"`";

impl Item {
    pub(super) fn field_names(&self) -> ParsedOption<Vec<String>> {
        if let ItemValue::List(tokens) | ItemValue::Tokens(tokens) = &self.value
            && tokens.to_string().contains(',')
        {
            return Err((self.span, SEVERAL_FIELDS.into()));
        }
        let (text, span) = self.text()?;
        if !text.contains(',') {
            return match text.split([' ', '+']).filter(|name| !name.is_empty()).count() {
                1 => Ok((vec![text.trim_start_matches("r#").into()], span)),
                _ => Err((span, SEVERAL_FIELDS.into())),
            };
        }
        if text.contains(['(', '[']) {
            return Err((span, SEVERAL_FIELDS.into()));
        }
        let names = text.trim().split_terminator(',');
        let names: Vec<String> =
            names.map(|name| name.trim().trim_start_matches("r#").into()).collect();
        check_part_count(names.len()).map_err(|message| (span, message))?;
        match names.iter().enumerate().find(|&(index, name)| names[..index].contains(name)) {
            Some((_, name)) => {
                Err((span, format!("`pk` names `{name}` twice; name each field once")))
            }
            None => Ok((names, span)),
        }
    }

    pub(super) fn key_type(&self) -> ParsedOption<Vec<WrittenPart>> {
        let (text, span) = self.text()?;
        let part = |ty: &Type| match ty {
            Type::Path(path) if path.path.is_ident("ObjectId") => {
                WrittenPart::Known(PartType::ObjectId)
            }
            ty => WrittenPart::of(ty),
        };
        let parts: Vec<_> = match self.string().map(|string| string.parse()) {
            Some(Ok(Type::Tuple(tuple))) => tuple.elems.iter().map(part).collect(),
            Some(Ok(Type::Paren(inner))) => vec![part(&inner.elem)],
            // A path says which version of bson is meant.
            Some(Ok(ty)) if is_named(&ty, &["ObjectId"]) => return Ok((vec![part(&ty)], span)),
            _ if text.contains(',') => {
                return Err((
                    span,
                    "write a tuple as in Rust, such as `key = \"(i64, String)\"`".into(),
                ));
            }
            _ => {
                let (ty, span) = self.one_of(PartType::ALL.iter().map(|&ty| (ty.name(), ty)))?;
                return Ok((vec![WrittenPart::Known(ty)], span));
            }
        };
        check_part_count(parts.len()).map_err(|message| (span, message))?;
        Ok((parts, span))
    }
}
