//! Rewrites the ids in a filter, and refuses every other use of one.

use std::cell::OnceCell;
use std::ops::Range;
use std::string::{String, ToString};
use std::vec::Vec;
use std::{format, ptr};

use super::columns::{self, Columns};
use super::error::{Error, FilterFault};
use super::key::{self, ColumnKey};
use super::place::{Column, FilterPlace};
use super::syntax::{self, Expr, Identifier, LiteralKind, Node, Operator, Segment, Suffix};
use super::usage::{self, Side};
use crate::entity::Entity;
use crate::fields::admit::ValueUse;
use crate::fields::probe::field_table;
use crate::fields::{FieldTable, assumptions};
use crate::id_member::same_but_for_case;

/// Rewrites a client's `$filter` as one over columns and keys, for an OData engine downstream.
///
/// Ids become keys and their paths become columns, so `Address/Id in ('II_vVw')` gives
/// `AddressId in (1)`. Every other byte stays. So do unknown properties, unless the struct is
/// marked `no_filter`. The result holds keys, so it is not for a response or a log.
///
/// ```
/// use encoded_id::{Entity, Id, odata};
///
/// #[derive(Entity, serde::Serialize)]
/// #[entity(pk = "scheme_id", name = "Scheme")]
/// struct Scheme {
///     #[serde(rename = "id")]
///     scheme_id: Id<Scheme>,
///     units: i32,
/// }
///
/// let filter = odata::rewrite_filter::<Scheme>("id eq 'h1am9g' and units gt 5")?;
/// assert_eq!(filter, "scheme_id eq 42 and units gt 5");
/// # Ok::<(), odata::Error>(())
/// ```
///
/// # Errors
///
/// If the text is not OData, is over 64 KiB or 64 levels, or uses an id or a key's column for
/// anything but `eq`, `ne` and `in` against public ids and null.
pub fn rewrite_filter<E: Entity>(filter: &str) -> Result<String, Error> {
    rewrite(field_table::<E>(), filter)
}

fn rewrite(root: FieldTable, filter: &str) -> Result<String, Error> {
    assumptions::check()?;
    let mut rewriter = Rewriter {
        root,
        this: None,
        variables: Vec::new(),
        columns: OnceCell::new(),
        edits: Vec::new(),
    };
    rewriter.condition(&syntax::parse(filter)?)?;

    rewriter.edits.sort_by_key(|(span, _)| span.start);
    let mut rewritten = String::with_capacity(filter.len());
    let mut kept_from = 0;
    for (span, text) in rewriter.edits {
        rewritten.extend([&filter[kept_from..span.start], &text]);
        kept_from = span.end;
    }
    Ok(rewritten + &filter[kept_from..])
}

struct Rewriter<'a> {
    root: FieldTable,
    /// What `$this` and a path without a variable start from, inside a `$filter`.
    this: Option<FilterPlace>,
    variables: Vec<(Identifier<'a>, FilterPlace)>,
    columns: OnceCell<Columns>,
    edits: Vec<(Range<usize>, String)>,
}

impl<'a> Rewriter<'a> {
    /// Visits an expression in a position where it must not be an id.
    fn visit(&mut self, expr: &Expr<'a>) -> Result<(), Error> {
        match self.operand(expr)? {
            place if place.is_unrestricted() => Ok(()),
            place => Err(place.misuse(expr.span.start)),
        }
    }

    /// Visits an expression that is used as a boolean.
    fn condition(&mut self, expr: &Expr<'a>) -> Result<(), Error> {
        match self.operand(expr)? {
            FilterPlace::Value(value) if value.may_be_plain() => Ok(()),
            place if place.is_unrestricted() => Ok(()),
            place => Err(place.misuse(expr.span.start)),
        }
    }

    /// Visits an expression. Unless the result is unrestricted, the caller has to check how it is
    /// used.
    fn operand(&mut self, expr: &Expr<'a>) -> Result<FilterPlace, Error> {
        match &expr.node {
            Node::Literal(_) => {}
            Node::Path(segments) => return self.path(segments, expr.span.clone()),
            Node::Not(operand) => self.condition(operand)?,
            Node::Negate(operand) => self.visit(operand)?,
            // Asking for a row's type says nothing of its key.
            Node::Call(name, items) if name.eq_ignore_ascii_case("isof") && items.len() == 2 => {
                let (subject, ty) = (&items[0], &items[1]);
                let place = self.operand(subject)?;
                if !(place.is_unrestricted() || matches!(place, FilterPlace::Row(_))) {
                    return Err(FilterFault::IdUse.at(subject.span.start));
                }
                self.type_name(ty)?;
            }
            Node::Call(name, arguments) => self.call(name, arguments)?,
            Node::List(items) => items.iter().try_for_each(|item| self.visit(item))?,
            Node::Object(members) => {
                for (name, value) in members {
                    let text = name.string()?.unwrap_or_default();
                    // `@odata.id` and `Address@odata.bind` name a row by its key.
                    if text.contains('@') {
                        return Err(FilterFault::KeyColumn.at(name.at));
                    }
                    self.refuse_key_column(Identifier { text: &text, at: name.at })?;
                    self.visit(value)?;
                }
            }
            Node::Chain(first, rest) => match rest.as_slice() {
                [(Operator::And | Operator::Or, _), ..] => {
                    self.condition(first)?;
                    rest.iter().try_for_each(|(_, operand)| self.condition(operand))?;
                }
                [(operator, second), others @ ..] => {
                    let sides = [(self.operand(first)?, &**first), (self.operand(second)?, second)];
                    match operator {
                        Operator::Eq | Operator::Ne => self.equality(sides)?,
                        Operator::In => self.membership(sides)?,
                        Operator::Additive | Operator::Multiplicative => usage::arithmetic(sides)?,
                        _ => usage::comparison(sides, ValueUse::Order)?,
                    }
                    others.iter().try_for_each(|(_, operand)| self.visit(operand))?;
                }
                [] => self.visit(first)?,
            },
        }
        Ok(FilterPlace::Plain)
    }

    fn call(&mut self, name: &str, arguments: &[Expr<'a>]) -> Result<(), Error> {
        let takes_type = ["cast", "isof"].iter().any(|known| known.eq_ignore_ascii_case(name));
        for (index, argument) in arguments.iter().enumerate() {
            if takes_type && index + 1 == arguments.len() {
                return self.type_name(argument);
            }
            let place = self.operand(argument)?;
            if !place.is_unrestricted() {
                usage::argument(place, name, arguments, index)?;
            }
        }
        Ok(())
    }

    /// Visits the type in `cast(Price,Edm.String)`. A lax engine might take it for a path.
    fn type_name(&mut self, expr: &Expr<'a>) -> Result<(), Error> {
        if let Node::Path(segments) = &expr.node
            && let Some(name) = after_dot(segments)
        {
            return self.refuse_key_column(name);
        }
        self.visit(expr)
    }

    fn equality(&mut self, sides: [Side<'_, 'a>; 2]) -> Result<(), Error> {
        let is_root =
            |expr: &Expr<'_>| matches!(&expr.node, Node::Path(path) if self.is_root(path));
        let (place, path, value) = match sides {
            [(place, path), (_, value)] | [(_, value), (place, path)]
                if !place.is_unrestricted() =>
            {
                (place, path, value)
            }
            [(_, path), (_, value)] | [(_, value), (_, path)]
                if is_root(path) && matches!(value.node, Node::Object(_)) =>
            {
                (FilterPlace::Row(self.root), path, value)
            }
            _ => return Ok(()),
        };
        match (place, &value.node) {
            // A row compared with an object. It is refused if the object names an id.
            (
                FilterPlace::Row(field_table) | FilterPlace::Reference(field_table, _),
                Node::Object(members),
            ) => members.iter().try_for_each(|(name, literal)| {
                let text = name.string()?.unwrap_or_default();
                match self
                    .step(FilterPlace::Row(field_table), Identifier { text: &text, at: name.at })?
                {
                    place
                        if place.is_unrestricted()
                            && !matches!(place, FilterPlace::Companion(_)) =>
                    {
                        Ok(())
                    }
                    place @ FilterPlace::Value(value) => {
                        let admitted = value.admit(name.at, literal, ValueUse::Equality);
                        admitted.ok_or_else(|| place.misuse(name.at))?.map(drop)
                    }
                    place => Err(place.misuse(name.at)),
                }
            }),
            (FilterPlace::Row(_) | FilterPlace::List(_), _) if value.is(LiteralKind::Null) => {
                Ok(())
            }
            (FilterPlace::Value(_), _) => usage::comparison(sides, ValueUse::Equality),
            _ => self.rewrite_id_comparison(place, path, [value]),
        }
    }

    fn membership(
        &mut self,
        [(subject, left), (list, right)]: [Side<'_, 'a>; 2],
    ) -> Result<(), Error> {
        match (subject, list, &right.node) {
            _ if subject.is_unrestricted() && list.is_unrestricted() => Ok(()),
            (FilterPlace::Value(_), _, Node::List(items)) => items.iter().try_for_each(|item| {
                usage::comparison([(subject, left), (FilterPlace::Plain, item)], ValueUse::Equality)
            }),
            (_, _, Node::List(items)) => self.rewrite_id_comparison(subject, left, items),
            (_, FilterPlace::List(_), _) if subject.is_unrestricted() => {
                self.rewrite_id_comparison(list.item().unwrap_or(list), right, [left])
            }
            _ if subject.is_unrestricted() || matches!(subject, FilterPlace::Value(_)) => {
                let item = list.item().unwrap_or(list);
                usage::comparison([(subject, left), (item, right)], ValueUse::Equality)
            }
            _ => Err(FilterFault::NotAnIdLiteral.at(right.span.start)),
        }
    }

    /// Rewrites the id at `path` to its column, and the `values` it is compared with to keys.
    fn rewrite_id_comparison<'e>(
        &mut self,
        place: FilterPlace,
        path: &Expr<'_>,
        values: impl IntoIterator<Item = &'e Expr<'e>>,
    ) -> Result<(), Error> {
        let (target, column) = match place {
            FilterPlace::Key(target, column) => (target, column),
            FilterPlace::Reference(target, column) => (target, Some(column)),
            _ => return Err(place.misuse(path.span.start)),
        };
        self.rename(column, path.span.clone())?;
        for value in values {
            if let Some(key) = key::column_key(target, value)? {
                let json = value.is(LiteralKind::JsonString);
                self.edits.push((value.span.clone(), key_literal(key, json)));
            }
        }
        Ok(())
    }

    /// Puts `column` in place of its part of `path`.
    fn rename(&mut self, column: Option<Column>, path: Range<usize>) -> Result<(), Error> {
        let Some(column) = column else { return Ok(()) };
        // At the start of a path, a variable of that name would capture it.
        let mut variables = self.variables.iter().filter(|_| column.at == path.start);
        if let Some((variable, _)) =
            variables.find(|(variable, _)| same_but_for_case(variable.text, column.name))
        {
            return Err(FilterFault::KeyColumn.at(variable.at));
        }
        self.edits.push((column.at..path.end, column.name.into()));
        Ok(())
    }

    fn path(&mut self, segments: &[Segment<'a>], span: Range<usize>) -> Result<FilterPlace, Error> {
        // A lax engine might take `t.salary` for a column.
        if let Some(name) = after_dot(segments) {
            self.refuse_if_closed(name)?;
            return self.step(FilterPlace::Unknown, name);
        }
        let (mut place, rest) = self.path_start(segments)?;
        // A bare `$it` is allowed, for an engine that filters plain values. A bare lambda variable
        // is not, as a row of a list stands for its key.
        if self.is_root(segments) {
            return Ok(FilterPlace::Plain);
        }
        let mut last_opaque = None;
        for (index, segment) in rest.iter().enumerate() {
            last_opaque = place.opaque().map(|opaque| (opaque, &rest[index..])).or(last_opaque);
            let (start, end) = (segment.name.at, segment.name.at + segment.name.text.len());
            if place.is_stored_reference_with(segment.name) {
                // A bare `id` inside `$filter` could be the enclosing row's.
                if start == span.start {
                    return Err(FilterFault::KeyColumn.at(start));
                }
                self.edits.push((start - "/".len()..end, String::new()));
            }
            place = self.segment(place, segment)?;
            if let FilterPlace::List(list) = &mut place {
                self.rename(list.column.take(), span.start..end)?;
            }
        }
        if let FilterPlace::Companion(column) = place {
            self.rename(Some(column), span)?;
        }
        Ok(match (place.with_stored_keys(), last_opaque) {
            (FilterPlace::Value(value), Some((opaque, path))) => {
                FilterPlace::Value(value.inside(opaque, path))
            }
            (place, _) => place,
        })
    }

    fn is_root(&self, path: &[Segment<'_>]) -> bool {
        matches!(path, [Segment { name, .. }] if name.is("$it") || name.is("$this") && self.this.is_none())
    }

    /// Where a path starts, and the segments that lead on from there.
    fn path_start<'s>(
        &self,
        segments: &'s [Segment<'a>],
    ) -> Result<(FilterPlace, &'s [Segment<'a>]), Error> {
        let this = self.this.unwrap_or(FilterPlace::Row(self.root));
        let [Segment { name, suffix }, rest @ ..] = segments else {
            return Ok((this, segments));
        };
        let variable = self.variables.iter().rfind(|(variable, _)| variable.text == name.text);
        let place = match variable {
            Some(&(_, place)) => place,
            None if name.is("$it") => FilterPlace::Row(self.root),
            None if name.is("$this") => this,
            // An engine that ignores case would take this for the variable, and so for a key.
            None if self.variables.iter().any(|(variable, place)| {
                !place.is_unrestricted()
                    && !matches!(place, FilterPlace::Row(_))
                    && same_but_for_case(variable.text, name.text)
            }) =>
            {
                return Err(FilterFault::IdUse.at(name.at));
            }
            // No field table says what the entities under `$root` are.
            None if name.text.starts_with('$') => {
                return Err(FilterFault::Unsupported("a path from anything but `$it` or `$this`")
                    .at(name.at));
            }
            None => return Ok((self.start_of_name(this, *name)?, segments)),
        };
        match suffix {
            Suffix::None => Ok((place, rest)),
            _ => Err(FilterFault::IdUse.at(name.at)),
        }
    }

    /// Where an engine looks for a bare `name`. If `this` is an item that lacks it, the engine
    /// could look in the enclosing rows.
    fn start_of_name(&self, this: FilterPlace, name: Identifier<'_>) -> Result<FilterPlace, Error> {
        let start = match this {
            FilterPlace::Value(item)
                if self.root.no_filter || !item.is_unrestricted() || item.may_be_entity() =>
            {
                FilterPlace::Value(item.for_name(name.text))
            }
            _ if this.is_unrestricted() => FilterPlace::Unknown,
            _ => this,
        };
        if start.is_unknown() {
            self.refuse_if_closed(name)?;
        }
        Ok(start)
    }

    /// Checks a name that could mean any column of the filtered row.
    fn refuse_if_closed(&self, name: Identifier<'_>) -> Result<(), Error> {
        if self.root.no_filter { Err(FilterFault::UnknownField.at(name.at)) } else { Ok(()) }
    }

    fn segment(
        &mut self,
        place: FilterPlace,
        &Segment { name, ref suffix }: &Segment<'a>,
    ) -> Result<FilterPlace, Error> {
        let item = || place.item().ok_or_else(|| FilterFault::IdUse.at(name.at));
        match suffix {
            Suffix::None => self.step(place, name),
            Suffix::Lambda(None) => item().map(|_| FilterPlace::Plain),
            Suffix::Lambda(Some((variable, body))) => {
                self.variables.push((*variable, item()?));
                self.condition(body)?;
                self.variables.pop();
                Ok(FilterPlace::Plain)
            }
            Suffix::Filter(body) => {
                let outer = self.this.replace(item()?);
                self.condition(body)?;
                self.this = outer;
                Ok(if name.is("$count") { FilterPlace::Plain } else { place })
            }
            Suffix::Arguments(arguments) => {
                for (parameter, value) in arguments {
                    parameter.map_or(Ok(()), |parameter| self.refuse_key_column(parameter))?;
                    self.visit(value)?;
                }
                match self.step(place, name)? {
                    place @ FilterPlace::Value(_) if !place.is_unrestricted() => {
                        Err(place.misuse(name.at))
                    }
                    FilterPlace::Value(_) | FilterPlace::Plain | FilterPlace::Unknown => {
                        Ok(FilterPlace::Unknown)
                    }
                    // A qualified name is a function here, not a cast.
                    FilterPlace::Row(row) if row.no_filter && name.text.contains('.') => {
                        Err(FilterFault::UnknownField.at(name.at))
                    }
                    _ if name.text.contains('.') => Ok(FilterPlace::Unknown),
                    _ => Err(FilterFault::KeyColumn.at(name.at)),
                }
            }
        }
    }

    fn step(&self, place: FilterPlace, name: Identifier<'_>) -> Result<FilterPlace, Error> {
        let next = place.step(name)?;
        // A name that is not rewritten means a column to the engine downstream, so check that
        // column too.
        let column = match place {
            _ if place.is_unknown() => self.columns().check_column(name.text),
            FilterPlace::Row(field_table) | FilterPlace::Reference(field_table, _)
                if next.is_unknown() =>
            {
                self.refuse_key_column(name)?;
                columns::check_column(field_table, name.text, true)
            }
            FilterPlace::Row(field_table) | FilterPlace::Reference(field_table, _)
                if next.is_unrestricted() || matches!(next, FilterPlace::Value(_)) =>
            {
                columns::check_column(field_table, name.text, false)
            }
            _ => Ok(None),
        };
        Ok(match (column.map_err(|fault| fault.at(name.at))?, next) {
            (Some(column), FilterPlace::Value(own)) if ptr::eq(column.field, own.field) => next,
            (Some(_), FilterPlace::Value(own)) if own.holds_ids() => next,
            (column, _) => column.map_or(next, FilterPlace::Value),
        })
    }

    /// Checks a name that no field table has. It could be a key column of any entity that the root
    /// leads to.
    fn refuse_key_column(&self, name: Identifier<'_>) -> Result<(), Error> {
        if self.columns().has_key(name.text) {
            Err(FilterFault::KeyColumn.at(name.at))
        } else {
            Ok(())
        }
    }

    fn columns(&self) -> &Columns {
        self.columns.get_or_init(|| Columns::reachable_from(self.root))
    }
}

/// The last part of a path that is one qualified name.
fn after_dot<'a>(segments: &[Segment<'a>]) -> Option<Identifier<'a>> {
    let [Segment { name, suffix: Suffix::None }] = segments else { return None };
    let (_, text) = name.text.rsplit_once('.').filter(|_| !name.text.starts_with(['@', '$']))?;
    Some(Identifier { text, ..*name })
}

fn key_literal(key: ColumnKey, json: bool) -> String {
    match key {
        ColumnKey::Integer(key) => key.to_string(),
        ColumnKey::Text(key) if json => serde_json::Value::from(key).to_string(),
        ColumnKey::Text(key) => format!("'{}'", key.replace('\'', "''")),
        ColumnKey::Uuid(key) if json => format!("\"{key}\""),
        ColumnKey::Uuid(key) => key.to_string(),
    }
}
