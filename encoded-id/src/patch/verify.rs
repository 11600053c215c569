//! Checks that the changed fields hold what the patch said, and have lost nothing else.
//!
//! A type may spell a value in its own way, or mask it. Such a difference is told from a lost
//! value by experiment: reading something else in its place, and seeing what that does.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::string::{String, ToString};
use std::vec::Vec;
use std::{format, vec};

use json_patch::PatchOperation;
use json_patch::jsonptr::{Pointer, PointerBuf};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use super::compare::{Difference, Kind, differences};
use super::error::Fault;
use super::limits::Budget;
use super::read::{Source, read};
use super::step::Step;
use super::value::collapse;
use super::written::{is_empty, is_optional, write};
use crate::entity::Entity;
use crate::fields::scout::blank::NONSENSE;
use crate::fields::snapshot::{Snapshot, View};
use crate::fields::{Field, Shape};

/// Whether two entities have the same value in a field, if there is a way to tell.
pub(super) fn same_field<E: Entity>(a: &E, b: &E, index: usize) -> Option<bool> {
    let field = &E::__FIELDS[index];
    let by_json = || {
        let (a, b) = (a.__json(index)?, b.__json(index)?);
        Some(differences(&a, &b, field.own_shape(), PointerBuf::new(), true).next().is_none())
    };
    match a.__same(b, index) {
        // Its JSON has the last word where a writer could mask what `==` ignores.
        Some(true) if field.custom_writer => by_json().or(Some(true)),
        Some(same) => Some(same),
        None => by_json(),
    }
}

/// The JSON of `entity`, were it to take the `changed` fields of `other`.
fn show<E: Entity + Serialize>(
    entity: &mut E,
    other: &mut E,
    source: Source<'_>,
) -> Result<Snapshot, Fault> {
    source.changed.iter().for_each(|&index| entity.__swap(other, index));
    let shown = write(entity, View::Plain);
    source.changed.iter().for_each(|&index| entity.__swap(other, index));

    let mut shown = shown?;
    for field in source.changed.iter().map(|&index| &source.table.fields[index]) {
        if let Some(value) = shown.json.get_mut(field.name) {
            collapse(value, source.table.shape(field));
        }
    }
    Ok(shown)
}

pub(super) struct Verifier<'a, E> {
    pub(super) entity: &'a mut E,
    /// What was read from `source`.
    pub(super) patched: &'a mut E,
    pub(super) source: Source<'a>,
    pub(super) steps: &'a [Step<'a>],
    pub(super) budget: &'a mut Budget,
    pub(super) named: OnceCell<Named>,
}

/// The members that operations name themselves, each by its field's name and its own.
#[derive(Default)]
pub(super) struct Named {
    removed: BTreeSet<[String; 2]>,
    written: BTreeSet<[String; 2]>,
}

/// What came of reading another value at some path.
struct Trial<E> {
    read: E,
    /// What is shown at that path.
    shown: Option<Value>,
}

impl<E: Entity + Serialize + DeserializeOwned> Verifier<'_, E> {
    pub(super) fn verify(mut self) -> Result<(), (Option<usize>, Fault)> {
        let shown = show(self.entity, self.patched, self.source).map_err(|fault| (None, fault))?;
        let mut changed = self.source.changed.iter();
        changed
            .try_for_each(|&index| self.field(index, &shown).map_err(|fault| (Some(index), fault)))
    }

    fn field(&mut self, index: usize, snapshot: &Snapshot) -> Result<(), Fault> {
        let Source { table, before, document, .. } = self.source;
        let field = &table.fields[index];
        let (said, shown) = (document.get(field.name), snapshot.json.get(field.name));
        if shown.is_none() && before.get(field.name).is_none() && !is_optional(table, field) {
            // A `Serialize` that the table knows nothing of keeps it from clients.
            return Err(Fault::UnknownField);
        }
        let Some(said) = said else {
            return if shown.is_none_or(is_empty) { Ok(()) } else { Err(Fault::NotRemoved) };
        };
        if Some(said) == shown {
            return Ok(());
        }

        let (shape, path) = (table.shape(field), PointerBuf::from_tokens([field.name]));
        let own = self.own_json(index, field, shown.is_some());
        let Some(shown) = own.as_ref().or(shown) else {
            let lost = Difference { kind: Kind::Lost, path, said, shown: &Value::Null };
            let is_excused =
                self.is_read(&lost.path)? && (is_optional(table, field) || is_blank(said));
            return if is_excused { Ok(()) } else { Err(not_kept(lost)) };
        };
        for difference in differences(said, shown, shape, path, snapshot.has_random_order) {
            if !self.excuses(index, &difference)? {
                return Err(not_kept(difference));
            }
        }
        Ok(())
    }

    /// The patched field's JSON by its own type, where its member cannot show what was read.
    fn own_json(&self, index: usize, field: &Field, is_shown: bool) -> Option<Value> {
        let shape = self.source.table.shape(field);
        let is_better = match (field.custom_writer, field.custom_reader) {
            (false, _) => !is_shown,
            // An unseen writer could be making ids, and what its field reads would then be keys.
            (true, false) => {
                field.adapted.is_none() && !matches!(shape, Shape::Unseen | Shape::Ids)
            }
            (true, true) => false,
        };
        let mut own = is_better.then(|| self.patched.__json(index))??;
        collapse(&mut own, shape);
        Some(own)
    }

    fn excuses(&mut self, index: usize, difference: &Difference<'_>) -> Result<bool, Fault> {
        let Difference { kind, path, said, shown } = difference;
        Ok(match kind {
            // A member that was left out of a value takes its default, as in any other request.
            Kind::Gained => is_empty(shown) || !self.named().removed.contains(&ends(path)),
            Kind::Lost if self.named().written.contains(&ends(path)) && !is_blank(said) => {
                self.is_shown_otherwise(path, said)?
            }
            Kind::Lost => self.is_read(path)?,
            Kind::Respelled if self.is_parsed(path, shown)? => true,
            Kind::Respelled | Kind::Altered => self.is_masked(index, difference)?,
        })
    }

    /// Whether anything reads the member, as one does under an alias or when it is not written.
    fn is_read(&mut self, path: &Pointer) -> Result<bool, Fault> {
        let trial = self.trial(path, json!([[{ NONSENSE: NONSENSE }]]))?;
        Ok(trial.is_none_or(|trial| trial.shown.is_some()))
    }

    /// Whether the member is left out only for having this value.
    fn is_shown_otherwise(&mut self, path: &Pointer, said: &Value) -> Result<bool, Fault> {
        self.any_neighbour(path, said, |_, trial| trial.shown.is_some())
    }

    /// Whether a type parses the value, as a date does, and takes its own spelling for the same.
    fn is_parsed(&mut self, path: &Pointer, shown: &Value) -> Result<bool, Fault> {
        let is_shown = |trial: Option<Trial<E>>| {
            trial.is_some_and(|trial| trial.shown.as_ref() == Some(shown))
        };
        if self.trial(path, NONSENSE.into())?.is_some()
            || !is_shown(self.trial(path, shown.clone())?)
        {
            return Ok(false);
        }
        // A `from` could parse it and then drop it. The old value would then end up the same.
        match path.resolve(self.source.before) {
            Ok(old) if self.source.table.container.from => {
                Ok(!is_shown(self.trial(path, old.clone())?))
            }
            _ => Ok(true),
        }
    }

    /// Whether another value is kept differently, but shown alike. No id is written that way.
    fn is_masked(&mut self, index: usize, difference: &Difference<'_>) -> Result<bool, Fault> {
        let table = self.source.table;
        let is_one_way = table.fields[index].custom_writer && !table.container.from;
        self.any_neighbour(&difference.path, difference.said, |patched, trial| {
            trial.shown.as_ref() == Some(difference.shown)
                && same_field(patched, &trial.read, index).map_or(is_one_way, |same| !same)
        })
    }

    fn any_neighbour(
        &mut self,
        path: &Pointer,
        value: &Value,
        test: impl Fn(&E, &Trial<E>) -> bool,
    ) -> Result<bool, Fault> {
        for neighbour in neighbours(value) {
            if self.trial(path, neighbour)?.is_some_and(|trial| test(self.patched, &trial)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Reads the patched document with `value` at `path`. `None` if that fails.
    fn trial(&mut self, path: &Pointer, value: Value) -> Result<Option<Trial<E>>, Fault> {
        self.budget.charge_reading()?;
        let mut document = self.source.document.clone();
        *path.resolve_mut(&mut document).map_err(|_| Fault::NoSuchPath)? = value;
        let source = Source { document: &document, ..self.source };
        let Ok(mut read) = read(self.entity, source) else { return Ok(None) };
        let shown = show(self.entity, &mut read, source).ok();
        let shown =
            shown.and_then(|mut shown| Some(path.resolve_mut(&mut shown.json).ok()?.take()));
        Ok(Some(Trial { read, shown }))
    }

    fn named(&self) -> &Named {
        self.named.get_or_init(|| {
            let mut named = Named::default();
            for operation in self.steps.iter().filter_map(|step| step.action.operation()) {
                match operation {
                    PatchOperation::Test(_) => continue,
                    PatchOperation::Remove(remove) => named.removed.insert(ends(&remove.path)),
                    PatchOperation::Move(moved) => {
                        named.removed.insert(ends(&moved.from));
                        named.written.insert(ends(&moved.path))
                    }
                    _ => named.written.insert(ends(operation.path())),
                };
            }
            named
        })
    }
}

fn not_kept(difference: Difference<'_>) -> Fault {
    Fault::NotKept { path: difference.path.to_string(), lost: difference.kind == Kind::Lost }
}

fn ends(path: &Pointer) -> [String; 2] {
    [path.front(), path.back()]
        .map(|token| token.map(|token| token.encoded().into()).unwrap_or_default())
}

/// What `skip_serializing_if` usually leaves out.
fn is_blank(value: &Value) -> bool {
    is_empty(value) || *value == "" || *value == false || value.as_f64() == Some(0.0)
}

/// Values that are a little different, and so likely to be valid where `value` is.
fn neighbours(value: &Value) -> Vec<Value> {
    let with = |part: &Value, put: &dyn Fn(&mut Value, Value)| {
        let changed = neighbours(part).into_iter().map(|part| {
            let mut whole = value.clone();
            put(&mut whole, part);
            whole
        });
        changed.collect()
    };
    match value {
        Value::Bool(value) => vec![(!value).into()],
        Value::Number(number) => match (number.as_i64(), number.as_f64()) {
            (Some(integer), _) => vec![(integer ^ 1).into()],
            (None, float) => float.map(f64::next_up).map(Value::from).into_iter().collect(),
        },
        // A mask may show either end.
        Value::String(text) => {
            let chars: Vec<_> = text.char_indices().collect();
            let places =
                [0, chars.len() / 2, chars.len().saturating_sub(1)].map(|at| chars.get(at));
            let changed = places.into_iter().flatten().map(|&(at, old)| {
                format!(
                    "{}{}{}",
                    &text[..at],
                    if old == '1' { '2' } else { '1' },
                    &text[at + old.len_utf8()..]
                )
            });
            changed.chain([format!("{text}1")]).map(Value::from).collect()
        }
        Value::Array(items) if let Some(first) = items.first() => {
            with(first, &|whole, part| whole[0] = part)
        }
        Value::Object(members) if let Some((name, first)) = members.iter().next() => {
            with(first, &|whole, part| whole[name] = part)
        }
        Value::Null | Value::Array(_) | Value::Object(_) => Vec::new(),
    }
}
