//! Which issued ids a new declaration would no longer read as their rows, and how to mend that.

use std::fmt::Display;
use std::format;
use std::string::String;
use std::vec::Vec;

use crate::declaration::syntax::Quoted;
use crate::declaration::{Declaration, Form, Given};
use crate::key::Keys;
use crate::spec::Role;

/// The old forms that `new` does not read in full.
pub(super) fn lost<'a>(old: &'a Declaration, new: &Declaration) -> Vec<&'a Form> {
    old.forms
        .iter()
        .filter(|form| !is_read(form, new, Some(old.keys.up_to(form.max_key))))
        .collect()
}

fn holds(new: Keys, old: Keys) -> bool {
    let ((least, greatest), (old_least, old_greatest)) = (new.bounds(), old.bounds());
    if old.ty.is_integer() {
        least <= old_least && old_greatest <= greatest
    } else {
        new.ty == old.ty
    }
}

/// Whether `new` reads both the form's ids and its global ids, for all of `keys` if any are given.
fn is_read(old: &Form, new: &Declaration, keys: Option<Keys>) -> bool {
    let forms = || {
        new.forms
            .iter()
            .filter(|form| keys.is_none_or(|keys| holds(new.keys.up_to(form.max_key), keys)))
    };
    let hides_key = |form: &Form| form.format.spec().hides_key;
    let wraps_alike =
        |form: &Form| if hides_key(old) { form.reads_like(old) } else { !hides_key(form) };
    forms().any(|form| form.reads_like(old))
        && forms().any(|form| form.namespace == old.namespace && wraps_alike(form))
}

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
}

/// What `new` has to change to read all the ids of `old`, if anything.
pub(super) fn breach(old: &Declaration, new: &Declaration) -> Option<Mismatch> {
    let (option, fix) = match old.forms.iter().position(|form| !is_read(form, new, None)) {
        Some(0) => {
            let changes = changes(&old.forms[0], &new.forms[0]);
            let settings: Vec<_> = changes.iter().map(|(_, setting)| setting.as_str()).collect();
            let option = changes.first().map_or("name", |&(option, _)| option);
            let accept = accept(&old.forms[0], &new.forms[0]);
            (
                option,
                format!(
                    "keep them with {}, or go on reading them with `{accept}`",
                    settings.join(" and ")
                ),
            )
        }
        Some(index) => (
            "accept",
            format!(
                "go on reading the older ones with `{}`",
                accept(&old.forms[index], &new.forms[0])
            ),
        ),
        None if holds(new.keys, old.keys) => {
            match old.keys.up_to(lost(old, new).first()?.max_key).max {
                Some(max) => {
                    ("accept", format!("they need `max_key = {max}` or more in their `accept`"))
                }
                None => ("accept", "their keys may be past the `max_key` in their `accept`".into()),
            }
        }
        None if !holds(Keys { max: None, ..new.keys }, old.keys) => {
            ("key", format!("their keys need the type `{}`", old.keys.ty.name()))
        }
        None => match old.keys.max {
            Some(max) => ("max_key", format!("their keys need `max_key = {max}` or more")),
            None => ("max_key", "their keys may be past any `max_key`, so remove it".into()),
        },
    };
    let (name, retire) = (Quoted(old.name()), command("retire", old.name()));
    Some(Mismatch::breach(
        option,
        format_args!("those of {name} are in the lock\n{fix}\nto give them up, run {retire}"),
    ))
}

/// For a struct that held `old`, and is now some other entity.
pub(super) fn departure(old: &Declaration, new: &Declaration) -> Mismatch {
    let name = Quoted(old.name());
    let fault =
        format_args!("the lock has this struct as {name}\nkeep its ids with `name = {name}`");
    breach(old, new).unwrap_or_else(|| Mismatch::breach("name", fault))
}

/// The options in which `new` differs, each with what to write to have it as in `old`.
fn changes(old: &Form, new: &Form) -> Vec<(&'static str, String)> {
    let mut changes = Vec::new();
    let is_renamed = old.name != new.name;
    if is_renamed {
        changes.push(("name", format!("`name = {}`", Quoted(&old.name))));
    }
    if old.format != new.format {
        changes.push(("format", format!("`format = \"{}\"`", old.format)));
    }
    for option in old.format.spec().options.iter().filter(|option| option.role != Role::Spelling) {
        match (old.options.get(option.name), new.options.get(option.name)) {
            (was, is) if was == is => {}
            (Some(value), _) => changes.push((option.name, format!("`{}{value}`", option.name))),
            (None, _) => changes.push((option.name, format!("no `{}`", option.name))),
        }
    }
    let follows_name = is_renamed && old.namespace == old.name && new.namespace == new.name;
    if old.namespace != new.namespace && !follows_name {
        changes.push(("namespace", format!("`namespace = {}`", Quoted(&old.namespace))));
    }
    changes
}

/// The `accept` for `old` on an entity whose own form is `current`.
fn accept(old: &Form, current: &Form) -> String {
    let name = (old.name != current.name).then(|| old.name.clone());
    // Without a `format`, it would take over the entity's options.
    let format =
        (old.format != current.format || !current.options.is_empty()).then_some(old.format);
    let entity = Given {
        namespace: (current.namespace != current.name).then(String::new),
        ..Given::default()
    };
    let implied =
        Given { name: name.clone(), format, ..Given::default() }.accepted(&entity, current);

    let mut options: Vec<_> = name.iter().map(|name| format!("name = {}", Quoted(name))).collect();
    options.extend(format.map(|format| format!("format = \"{format}\"")));
    options.extend(old.options.iter().map(|(option, value)| format!("{option}{value}")));
    if implied.namespace != old.namespace {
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
