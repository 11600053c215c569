//! Rewrites the ids in a filter, and refuses every other use of one.

use std::cell::OnceCell;
use std::format;
use std::ops::Range;
use std::string::{String, ToString};
use std::vec::Vec;

use super::columns::{self, Columns};
use super::error::{Error, Fault};
use super::key;
use super::place::{Column, Place};
use super::syntax::{self, Expr, LiteralKind, Name, Node, Operator, Segment, Suffix};
use crate::entity::Entity;
use crate::fields::Table;
use crate::fields::classify::table;
use crate::id_member::same_but_for_case;
use crate::key::KeyValue;

/// The filter over columns and keys, for an OData engine downstream.
///
/// `Id eq 'h1am9g' and Address/Id in ('II_vVw')` becomes `SchemeId eq 42 and AddressId in (1)`.
/// Every other byte stays, unknown properties included. The result holds keys, so it is not for a
/// response or a log.
///
/// # Errors
///
/// If the text is not OData, is over 64 KiB or 64 levels, or uses an id or a key's column for
/// anything but `eq`, `ne` and `in` against public ids and null.
pub fn rewrite_filter<E: Entity>(filter: &str) -> Result<String, Error> {
    rewrite(table::<E>(), filter)
}

fn rewrite(root: Table, filter: &str) -> Result<String, Error> {
    let mut rewriter = Rewriter {
        root,
        this: None,
        variables: Vec::new(),
        columns: OnceCell::new(),
        edits: Vec::new(),
    };
    rewriter.visit(&syntax::parse(filter)?)?;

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
    root: Table,
    /// What `$this` and a path without a variable start from, inside a `$filter`.
    this: Option<Place>,
    variables: Vec<(Name<'a>, Place)>,
    columns: OnceCell<Columns>,
    edits: Vec<(Range<usize>, String)>,
}

impl<'a> Rewriter<'a> {
    /// Visits an expression in a position where it must not be an id.
    fn visit(&mut self, expr: &Expr<'a>) -> Result<(), Error> {
        match self.operand(expr)? {
            Some(place) => Err(place.misuse(expr.span.start)),
            None => Ok(()),
        }
    }

    /// Visits an expression. If it is an id or a row, the caller has to settle or refuse it.
    fn operand(&mut self, expr: &Expr<'a>) -> Result<Option<Place>, Error> {
        match &expr.node {
            Node::Literal(_) => {}
            Node::Path(segments) => return self.path(segments, expr.span.clone()),
            Node::Not(operand) | Node::Negate(operand) => self.visit(operand)?,
            // Asking for a row's type says nothing of its key.
            Node::Call(name, items)
                if name.eq_ignore_ascii_case("isof")
                    && let [subject, ty] = items.as_slice() =>
            {
                if !matches!(self.operand(subject)?, None | Some(Place::Row(_))) {
                    return Err(Fault::IdUse.at(subject.span.start));
                }
                self.visit(ty)?;
            }
            Node::Call(_, items) | Node::List(items) => {
                items.iter().try_for_each(|item| self.visit(item))?
            }
            Node::Object(members) => {
                for (name, value) in members {
                    let text = name.string()?.unwrap_or_default();
                    // `@odata.id` and `Address@odata.bind` name a row by its key.
                    if text.contains('@') {
                        return Err(Fault::KeyColumn.at(name.at));
                    }
                    self.refuse_key_column(Name { text: &text, at: name.at })?;
                    self.visit(value)?;
                }
            }
            Node::Chain(first, rest) => {
                let others = match rest.as_slice() {
                    [(Operator::Eq | Operator::Ne, second), others @ ..] => {
                        self.equality(first, second).map(|()| others)
                    }
                    [(Operator::In, second), others @ ..] => {
                        self.membership(first, second).map(|()| others)
                    }
                    others => self.visit(first).map(|()| others),
                };
                others?.iter().try_for_each(|(_, operand)| self.visit(operand))?;
            }
        }
        Ok(None)
    }

    fn equality(&mut self, left: &Expr<'a>, right: &Expr<'a>) -> Result<(), Error> {
        let (place, path, value) = match (self.operand(left)?, self.operand(right)?) {
            (None, None) => match (&left.node, &right.node) {
                (Node::Path(path), Node::Object(_)) if self.is_root(path) => {
                    (Place::Row(self.root), left, right)
                }
                (Node::Object(_), Node::Path(path)) if self.is_root(path) => {
                    (Place::Row(self.root), right, left)
                }
                _ => return Ok(()),
            },
            (Some(place), _) => (place, left, right),
            (None, Some(place)) => (place, right, left),
        };
        match (place, &value.node) {
            // A comparison of whole rows. It names no id, or it is refused.
            (Place::Row(table) | Place::Reference(table, _), Node::Object(members)) => {
                members.iter().try_for_each(|(name, _)| {
                    let text = name.string()?.unwrap_or_default();
                    match self.step(Place::Row(table), Name { text: &text, at: name.at })? {
                        place if place.is_free() && !matches!(place, Place::Companion(_)) => Ok(()),
                        place => Err(place.misuse(name.at)),
                    }
                })
            }
            (Place::Row(_) | Place::List(_) | Place::Value(_), _)
                if value.is(LiteralKind::Null) =>
            {
                Ok(())
            }
            _ => self.settle(place, path, [value]),
        }
    }

    fn membership(&mut self, left: &Expr<'a>, right: &Expr<'a>) -> Result<(), Error> {
        match (self.operand(left)?, self.operand(right)?, &right.node) {
            (None, None, _) => Ok(()),
            (Some(place), _, Node::List(items)) => self.settle(place, left, items),
            (None, Some(list @ Place::List(_)), _) => {
                self.settle(list.item().unwrap_or(list), right, [left])
            }
            (Some(place @ Place::Value(_)), ..) => Err(place.misuse(left.span.start)),
            (Some(_), ..) => Err(Fault::NotAnIdLiteral.at(right.span.start)),
            (None, Some(place), _) => Err(place.misuse(right.span.start)),
        }
    }

    /// Rewrites the id at `path` to its column, and the `values` it is compared with to keys.
    fn settle<'e>(
        &mut self,
        place: Place,
        path: &Expr<'_>,
        values: impl IntoIterator<Item = &'e Expr<'e>>,
    ) -> Result<(), Error> {
        let (target, column) = match place {
            Place::Key(target, column) => (target, column),
            Place::Reference(target, column) => (target, Some(column)),
            _ => return Err(place.misuse(path.span.start)),
        };
        self.rename(column, path.span.clone())?;
        for value in values {
            if let Some(parsed) = key::id(target, value)? {
                let json = value.is(LiteralKind::JsonString);
                self.edits.push((value.span.clone(), key_literal(parsed.key, json)));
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
            return Err(Fault::KeyColumn.at(variable.at));
        }
        self.edits.push((column.at..path.end, column.name.into()));
        Ok(())
    }

    fn path(
        &mut self,
        segments: &[Segment<'a>],
        span: Range<usize>,
    ) -> Result<Option<Place>, Error> {
        // A type's name, as in `cast(Price,Edm.String)`. A lax engine might take it for a path.
        if let [Segment { name, suffix: Suffix::None }] = segments
            && let Some((_, text)) =
                name.text.rsplit_once('.').filter(|_| !name.text.starts_with(['@', '$']))
        {
            return self.refuse_key_column(Name { text, ..*name }).map(|()| None);
        }
        let (mut place, rest) = self.origin(segments)?;
        // Alone, `$it` is for an engine that filters plain values. A list's row stands for its key.
        if self.is_root(segments) {
            return Ok(None);
        }
        for segment in rest {
            place = self.segment(place, segment)?;
            if let Place::List(list) = &mut place {
                let end = segment.name.at + segment.name.text.len();
                self.rename(list.column.take(), span.start..end)?;
            }
        }
        if let Place::Companion(column) = place {
            self.rename(Some(column), span)?;
        }
        Ok((!place.is_free()).then_some(place))
    }

    fn is_root(&self, path: &[Segment<'_>]) -> bool {
        matches!(path, [Segment { name, .. }] if name.is("$it") || name.is("$this") && self.this.is_none())
    }

    /// Where a path starts, and the segments that lead on from there.
    fn origin<'s>(&self, segments: &'s [Segment<'a>]) -> Result<(Place, &'s [Segment<'a>]), Error> {
        let this = self.this.unwrap_or(Place::Row(self.root));
        let [Segment { name, suffix }, rest @ ..] = segments else {
            return Ok((this, segments));
        };
        let variable = self.variables.iter().rfind(|(variable, _)| variable.text == name.text);
        let place = match variable {
            Some(&(_, place)) => place,
            None if name.is("$it") => Place::Row(self.root),
            None if name.is("$this") => this,
            // An engine that ignores case would take this for the variable, and so for a key.
            None if self.variables.iter().any(|(variable, place)| {
                !place.is_free()
                    && !matches!(place, Place::Row(_))
                    && same_but_for_case(variable.text, name.text)
            }) =>
            {
                return Err(Fault::IdUse.at(name.at));
            }
            // No table says what the entities under `$root` are.
            None if name.text.starts_with('$') => {
                return Err(
                    Fault::Unsupported("a path from anything but `$it` or `$this`").at(name.at)
                );
            }
            // An engine could look for a name that a plain item lacks in the rows around it.
            None if this.is_free() => return Ok((Place::Unknown, segments)),
            None => return Ok((this, segments)),
        };
        match suffix {
            Suffix::None => Ok((place, rest)),
            _ => Err(Fault::IdUse.at(name.at)),
        }
    }

    fn segment(
        &mut self,
        place: Place,
        &Segment { name, ref suffix }: &Segment<'a>,
    ) -> Result<Place, Error> {
        let item = || place.item().ok_or_else(|| Fault::IdUse.at(name.at));
        match suffix {
            Suffix::None => self.step(place, name),
            Suffix::Lambda(None) => item().map(|_| Place::Plain),
            Suffix::Lambda(Some((variable, body))) => {
                self.variables.push((*variable, item()?));
                self.visit(body)?;
                self.variables.pop();
                Ok(Place::Plain)
            }
            Suffix::Filter(body) => {
                let outer = self.this.replace(item()?);
                self.visit(body)?;
                self.this = outer;
                Ok(if name.is("$count") { Place::Plain } else { place })
            }
            Suffix::Arguments(arguments) => {
                for (parameter, value) in arguments {
                    parameter.map_or(Ok(()), |parameter| self.refuse_key_column(parameter))?;
                    self.visit(value)?;
                }
                match self.step(place, name)? {
                    place @ Place::Value(_) if !place.is_free() => Err(place.misuse(name.at)),
                    Place::Value(_) | Place::Plain | Place::Unknown => Ok(Place::Unknown),
                    // A qualified name is a function here, not a cast.
                    _ if name.text.contains('.') => Ok(Place::Unknown),
                    _ => Err(Fault::KeyColumn.at(name.at)),
                }
            }
        }
    }

    fn step(&self, place: Place, name: Name<'_>) -> Result<Place, Error> {
        let next = place.step(name)?;
        // A name that is left as it is means a column downstream, whatever it means to clients.
        let fault = match (place, next) {
            (Place::Unknown, _) => self.columns().guarded(name.text),
            (Place::Row(table) | Place::Reference(table, _), Place::Unknown) => {
                self.refuse_key_column(name)?;
                columns::guarded(table, name.text, true)
            }
            (Place::Row(table) | Place::Reference(table, _), _) if next.is_free() => {
                columns::guarded(table, name.text, false)
            }
            _ => None,
        };
        fault.map_or(Ok(next), |fault| Err(fault.at(name.at)))
    }

    /// For a name that no table explains. It could belong to any entity that the root leads to.
    fn refuse_key_column(&self, name: Name<'_>) -> Result<(), Error> {
        if self.columns().has_key(name.text) { Err(Fault::KeyColumn.at(name.at)) } else { Ok(()) }
    }

    fn columns(&self) -> &Columns {
        self.columns.get_or_init(|| Columns::around(self.root))
    }
}

fn key_literal(key: KeyValue, json: bool) -> String {
    match key {
        KeyValue::Integer(key) => key.to_string(),
        KeyValue::Text(key) if json => serde_json::Value::from(key).to_string(),
        KeyValue::Text(key) => format!("'{}'", key.replace('\'', "''")),
        KeyValue::Uuid(key) if json => format!("\"{key}\""),
        KeyValue::Uuid(key) => key.to_string(),
    }
}
