//! What is wrong with an edit, and what to write to mend it.

use std::fmt::Display;
use std::format;
use std::string::String;
use std::vec::Vec;

use super::loss::{Loss, holds, is_read, losses};
use super::model::{FoundEntity, LockedStruct};
use crate::declaration::syntax::Quoted;
use crate::declaration::{Declaration, DeclaredForm, FormOptions};
use crate::key::KeyRange;
use crate::spec::OptionRole;

/// Why an entity does not compile.
#[derive(Clone, PartialEq, Eq)]
pub struct Mismatch {
    /// The option to point at.
    pub option: &'static str,
    pub message: String,
}

impl Mismatch {
    pub(super) fn breach(option: &'static str, fault: impl Display) -> Self {
        Self { option, message: format!("this would break issued ids: {fault}") }
    }

    /// As the command reports it.
    pub(super) fn at(&self, found: &FoundEntity) -> String {
        format!("{}: `{}`: {}", found.site, found.item.path, self.message)
    }
}

/// What `new` has to change to read all the ids of `old`, if anything.
pub(super) fn breach(old: &Declaration, new: &Declaration) -> Option<Mismatch> {
    breach_of(old, new, &losses(&old.lines(), &new.lines()))
}

/// What `new` has to change to avoid these losses of `old`, if there are any.
pub(super) fn breach_of(old: &Declaration, new: &Declaration, lost: &[Loss]) -> Option<Mismatch> {
    let first = lost.first()?;
    let mut forms = lost.iter().map(|loss| &loss.line.form);
    let (option, fix) = match forms.find(|form| !is_read(form, None, &new.lines())) {
        Some(form) if *form == old.forms[0] => {
            let changes = changes(form, &new.forms[0]);
            let settings: Vec<_> = changes.iter().map(|(_, setting)| setting.as_str()).collect();
            let (settings, accept) = (settings.join(" and "), accept(form, &new.forms[0]));
            (
                changes.first().map_or("name", |&(option, _)| option),
                format!("keep them with {settings}, or go on reading them with `{accept}`"),
            )
        }
        Some(form) => {
            let capped = old.forms.iter().find(|capped| capped.repeats(form)).unwrap_or(form);
            let accept = accept(capped, &new.forms[0]);
            ("accept", format!("go on reading the older ones with `{accept}`"))
        }
        None if holds(new.keys, old.keys) => match first.line.max_key {
            Some(max) => {
                ("accept", format!("they need `max_key = {max}` or more in their `accept`"))
            }
            None => ("accept", "their keys may be past the `max_key` in their `accept`".into()),
        },
        None if !holds(KeyRange { max: None, ..new.keys }, old.keys) => {
            ("key", format!("their keys need the type `{}`", old.keys.ty.name()))
        }
        None => match old.keys.max {
            Some(max) => ("max_key", format!("their keys need `max_key = {max}` or more")),
            None => (
                "max_key",
                "the lock has no `max_key` for them, and cannot see which keys you have issued"
                    .into(),
            ),
        },
    };
    let otherwise = if lost.iter().all(|loss| loss.cap.is_some()) {
        format!("if you have issued no id past the new limit, run {}", command("cap", old.name()))
    } else {
        format!("to give them up, run {}", command("retire", old.name()))
    };
    let fault = format_args!("those of {} are in the lock\n{fix}\n{otherwise}", Quoted(old.name()));
    Some(Mismatch::breach(option, fault))
}

/// For a struct that held `old`, and is now some other entity.
pub(super) fn departure(old: &Declaration, new: &Declaration) -> Mismatch {
    let name = Quoted(old.name());
    let fault =
        format_args!("the lock has this struct as {name}\nkeep its ids with `name = {name}`");
    breach(old, new).unwrap_or_else(|| Mismatch::breach("name", fault))
}

/// For a struct that has another record's name, and looks like `old`, which held `name`.
pub(super) fn swap(name: &str, old: &LockedStruct, found: &FoundEntity) -> Mismatch {
    let fault = format_args!(
        "the lock has `{}` as {name}, and `{}` looks like that struct, but has the name {}\n\
         if it is that struct, keep its ids with `name = {name}`\n\
         if it is another, move the structs first and rename them afterwards, with a `lock` between",
        old.path,
        found.item.path,
        Quoted(found.declaration.name()),
        name = Quoted(name),
    );
    Mismatch::breach("name", fault)
}

/// For a struct of the entity `name` whose pk was that of `old`, if it now takes its keys from
/// another field. Where the old field is gone, it is taken to be renamed.
pub(super) fn other_pk(name: &str, old: &LockedStruct, found: &FoundEntity) -> Option<Mismatch> {
    let (was, is) = old.pk.as_ref().zip(found.item.pk.as_ref())?;
    (was != is && found.fields.contains(was)).then(|| {
        let fault = format_args!(
            "the ids of {} were made from the field `{was}`, and would now find rows by `{is}`\n\
             keep them with `pk = {}`\n\
             if `{was}` was renamed and a new field has its name, add that field after a `lock`\n\
             to give them up, though they would find other rows, run {}",
            Quoted(name),
            Quoted(was),
            command("retire", name),
        );
        Mismatch::breach("pk", fault)
    })
}

/// The options in which `new` differs, each with what to write to have it as in `old`.
fn changes(old: &DeclaredForm, new: &DeclaredForm) -> Vec<(&'static str, String)> {
    let mut changes = Vec::new();
    let is_renamed = old.name != new.name;
    if is_renamed && old.template().is_none() {
        changes.push(("name", format!("`name = {}`", Quoted(&old.name))));
    }
    if old.format != new.format {
        changes.push(("format", format!("`format = \"{}\"`", old.format)));
    }
    for option in
        old.format.spec().options.iter().filter(|option| option.role != OptionRole::Spelling)
    {
        match (old.options.get(option.name), new.options.get(option.name)) {
            (was, is) if was == is => {}
            (Some(value), _) => changes.push((option.name, format!("`{}{value}`", option.name))),
            (None, _) if option.role == OptionRole::Leniency => {}
            (None, _) => changes.push((option.name, format!("no `{}`", option.name))),
        }
    }
    let follows_name = is_renamed && old.namespace == old.name && new.namespace == new.name;
    if old.namespace != new.namespace && !follows_name && old.template().is_none() {
        changes.push(("namespace", format!("`namespace = {}`", Quoted(&old.namespace))));
    }
    changes
}

/// The `accept` for `old` on an entity whose own form is `current`.
fn accept(old: &DeclaredForm, current: &DeclaredForm) -> String {
    let name = (old.name != current.name).then(|| old.name.clone());
    // Without a `format`, it would take over the entity's options.
    let format =
        (old.format != current.format || !current.options.is_empty()).then_some(old.format);
    let entity = FormOptions {
        namespace: (current.namespace != current.name).then(String::new),
        ..FormOptions::default()
    };
    let implied = FormOptions { name: name.clone(), format, ..FormOptions::default() }
        .accepted(&entity, current);

    let mut options: Vec<_> = name.iter().map(|name| format!("name = {}", Quoted(name))).collect();
    options.extend(format.map(|format| format!("format = \"{format}\"")));
    options.extend(old.options.iter().map(|(option, value)| format!("{option}{value}")));
    if implied.namespace != old.namespace && old.template().is_none() {
        options.push(format!("namespace = {}", Quoted(&old.namespace)));
    }
    options.extend(old.max_key.map(|max| format!("max_key = {max}")));
    format!("accept({})", options.join(", "))
}

/// `encoded-id lock` with a flag, fit to paste into a shell.
pub(super) fn command(flag: &str, name: &str) -> String {
    if name.chars().all(|c| c.is_alphanumeric() || c == '_') {
        format!("`encoded-id lock --{flag} {name}`")
    } else {
        format!("`encoded-id lock --{flag}='{}'`", name.replace('\'', r"'\''"))
    }
}
