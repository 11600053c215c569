//! Ids in OData's literals and key predicates.

use std::string::String;

use super::error::{Error, FilterFault};
use super::syntax::{self, Expr, LiteralKind, Node};
use crate::codec::Parsed;
use crate::encoded::MAX_LEN;
use crate::entity::Entity;
use crate::fields::FieldTable;
use crate::fields::probe::field_table;
use crate::format::{Cause, raw};
use crate::id::Id;
use crate::id_member::same_but_for_case;
use crate::key::{KeyKind, KeyValue};

/// Reads an id from a URL segment, bare or as an OData key predicate.
///
/// Text in parentheses is always a predicate, so a `raw` string key that itself has them must be
/// quoted inside one.
///
/// ```
/// # use encoded_id::{Entity, Id};
/// # #[derive(Entity)]
/// # #[entity(name = "Scheme")]
/// # enum Scheme {}
/// use encoded_id::odata::parse_key;
///
/// for text in ["h1am9g", "('h1am9g')", "(id='h1am9g')"] {
///     assert_eq!(parse_key::<Scheme>(text)?.db_id(), 42);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the predicate is malformed or names another member, or if its value is not an id of `E`.
pub fn parse_key<E: Entity>(text: &str) -> Result<Id<E>, Error> {
    let field_table = field_table::<E>();
    let parsed = if text.starts_with('(') {
        predicate(field_table, text)?
    } else {
        field_table.codec.parse(text, None).map_err(|error| FilterFault::Id(error).at(0))?
    };
    Id::from_parsed(parsed).map_err(|error| FilterFault::Id(error).at(0))
}

/// Reads `('h1am9g')` or `(Id='h1am9g')`.
pub(crate) fn predicate(field_table: FieldTable, text: &str) -> Result<Parsed, Error> {
    // Room for the longest id with every character a doubled quote.
    if text.len() > 2 * MAX_LEN + field_table.id_member.name().len() + "(='')".len() {
        return Err(FilterFault::Id(field_table.codec.refusal(Cause::TooLong)).at(0));
    }
    match syntax::parse_predicate(text)? {
        (Some(name), _) if !same_but_for_case(name.text, field_table.id_member.name()) => {
            Err(FilterFault::Expected("the name of the id member").at(name.at))
        }
        (_, value) => id(field_table, &value)?
            .ok_or_else(|| FilterFault::Expected("an id").at(value.span.start)),
    }
}

/// A key as one column has it.
pub(super) enum ColumnKey {
    Integer(i128),
    /// An ObjectId too, as neither OData nor SQL has a type for one.
    Text(String),
    Uuid(uuid::Uuid),
}

/// Reads `value` as an id of `target`, to compare with a column. `None` if it is null.
pub(super) fn column_key(target: FieldTable, value: &Expr<'_>) -> Result<Option<ColumnKey>, Error> {
    let at = value.span.start;
    let Some(Parsed { key, .. }) = id(target, value)? else {
        return if target.codec.keys.parts.is_tuple() {
            Err(FilterFault::Tuple.at(at))
        } else {
            Ok(None)
        };
    };
    Ok(Some(match key {
        KeyValue::Integer(key) => ColumnKey::Integer(key),
        KeyValue::Text(key) => ColumnKey::Text(key),
        KeyValue::Uuid(key) => ColumnKey::Uuid(key),
        KeyValue::ObjectId(_) => {
            let hex = raw::text::write(key.view());
            ColumnKey::Text(
                hex.map_err(|cause| FilterFault::Id(target.codec.refusal(cause)).at(at))?.into(),
            )
        }
        KeyValue::Tuple(_) => return Err(FilterFault::Tuple.at(at)),
    }))
}

/// Reads `value` as an id of `target`. `None` if it is null.
fn id(target: FieldTable, value: &Expr<'_>) -> Result<Option<Parsed>, Error> {
    let (codec, at) = (target.codec, value.span.start);
    let Node::Literal(literal) = value.node else {
        return Err(FilterFault::NotAnIdLiteral.at(at));
    };
    let raw_guids =
        codec.keys.parts.is(KeyKind::Uuid) && codec.forms().any(|form| form.format.is_bare());
    let parsed = match (literal.string()?, literal.kind) {
        (Some(text), _) => codec.parse(&text, None),
        (None, LiteralKind::Null) => return Ok(None),
        (None, LiteralKind::Guid) if raw_guids => codec.parse(literal.text, None),
        (None, LiteralKind::Integer) if codec.reads_numbers() => match literal.text.parse() {
            Ok(number) => codec.parse_number(number),
            Err(_) => Err(codec.refusal(Cause::OutOfRange)),
        },
        (None, _) => return Err(FilterFault::NotAnIdLiteral.at(at)),
    };
    parsed.map(Some).map_err(|error| FilterFault::Id(error).at(at))
}
