//! What the command says of each record that it changes.

use crate::declaration::Declaration;
use crate::declaration::syntax::Quoted;
use crate::loss::{Loss, unread};
use crate::model::{FoundEntity, LockedStruct, Record};
use crate::moves::pair_structs;

pub(super) fn added(name: &str, group: &[&FoundEntity]) -> String {
    format!("added {} ({})", Quoted(name), paths(group))
}

pub(super) fn restored(name: &str, record: &Record, group: &[&FoundEntity]) -> String {
    let lost = unread(&record.retired, &group[0].declaration.lines());
    let details = lost.iter().map(|loss| format!("still does not read {loss}"));
    with_details(format!("restored {} ({})", Quoted(name), paths(group)), details)
}

pub(super) fn retired(name: &str, lost: &[Loss]) -> String {
    with_details(format!("retired {}", Quoted(name)), loss_details(lost))
}

/// Describes the changes to a record. `None` if the only ones are a struct's `file`, or a pk that
/// was not recorded before.
pub(super) fn edited(
    record: &Record,
    old: &Declaration,
    new_structs: &[&FoundEntity],
    lost: &[Loss],
) -> Option<String> {
    let (new, pairs) = (&new_structs[0].declaration, pair_structs(&record.structs, new_structs));
    let mut details: Vec<_> = loss_details(lost).collect();
    let old_lines = old.lines();
    for (index, line) in new.lines().iter().enumerate() {
        match index {
            0 if *line != old_lines[0] => details.push(format!("now writes `{line}`")),
            1.. if !old_lines[1..].contains(line) => details.push(format!("accepts `{line}`")),
            _ => {}
        }
    }
    for (was, FoundEntity { item: is, .. }) in &pairs {
        if !was.is(is) {
            let folder = |item: &LockedStruct| match was.package == is.package {
                true => String::new(),
                false => format!(" in {}", item.package),
            };
            let (from, to) = (folder(was), folder(is));
            details.push(format!("moves from `{}`{from} to `{}`{to}", was.path, is.path));
        }
        if let Some((from, to)) =
            was.pk.as_ref().zip(is.pk.as_ref()).filter(|(from, to)| from != to)
        {
            details.push(format!("takes the keys of `{}` from `{to}`, not `{from}`", is.path));
        }
    }
    let left = record.structs.iter().filter(|old| !pairs.iter().any(|(was, _)| was.is(old)));
    details.extend(left.map(|old| format!("is no longer held by `{}`", old.path)));
    let joined =
        new_structs.iter().filter(|new| !pairs.iter().any(|(_, is)| is.item.is(&new.item)));
    details.extend(joined.map(|new| format!("is also held by `{}`", new.item.path)));

    let (from, to) = (Quoted(old.name()), Quoted(new.name()));
    let title = match old.name() == new.name() {
        true => format!("changed {from}"),
        false => format!("renamed {from} to {to} ({})", paths(new_structs)),
    };
    (old != new || !details.is_empty()).then(|| with_details(title, details))
}

fn loss_details(lost: &[Loss]) -> impl Iterator<Item = String> {
    lost.iter().map(|loss| format!("gives up {loss}"))
}

fn paths(group: &[&FoundEntity]) -> String {
    group.iter().map(|found| format!("`{}`", found.item.path)).collect::<Vec<_>>().join(", ")
}

fn with_details(title: String, details: impl IntoIterator<Item = String>) -> String {
    details.into_iter().fold(title, |text, detail| text + "\n  " + &detail)
}
