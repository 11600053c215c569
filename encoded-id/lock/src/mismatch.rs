//! What is wrong with an edit, and what to write to mend it.

use std::collections::BTreeSet;
use std::fmt::Display;

use encoded_id_core::key::KeyRange;
use encoded_id_core::spec::OptionRole;

use crate::declaration::syntax::Quoted;
use crate::declaration::{Declaration, DeclaredForm, FormOptions};
use crate::loss::{Loss, LostIds, contains_keys, is_read, losses};
use crate::model::{FoundEntity, LockedStruct, PK_SEPARATOR};
use crate::taken::any_of;

/// Why an entity does not compile.
#[derive(Clone, PartialEq, Eq)]
pub struct Mismatch {
    /// The option to point at.
    pub option: &'static str,
    pub message: String,
}

impl Mismatch {
    pub(crate) fn breaking(option: &'static str, fault: impl Display) -> Self {
        Self { option, message: format!("this would break issued ids: {fault}") }
    }

    /// The message after the struct's location and path, as `encoded-id lock` prints it.
    pub(crate) fn at(&self, found: &FoundEntity) -> String {
        format!("{}: `{}`: {}", found.site, found.item.path, self.message)
    }
}

/// The error if `new` does not read all the ids of `old`. It says what to change.
pub(crate) fn breaking_edit(old: &Declaration, new: &Declaration) -> Option<Mismatch> {
    let lost = losses(&old.lines(), &new.lines(), &[]);
    explain_losses(old, new, &lost, &how_to_give_up(old.name(), &lost, &|_| false))
}

/// The error for the forms of `old` that are `lost`, if any. It says what to change in `new`, and
/// then what to do `otherwise`.
pub(crate) fn explain_losses(
    old: &Declaration,
    new: &Declaration,
    lost: &[Loss],
    otherwise: &str,
) -> Option<Mismatch> {
    let taken = lost.iter().find_map(|loss| match &loss.ids {
        LostIds::Taken(taken) => Some(any_of(taken)),
        LostIds::All | LostIds::Above(_) => None,
    });
    let taken =
        taken.map(|keys| format!("keys that {keys} would be refused, or read as another row"));
    let unread = lost.iter().find(|loss| !matches!(loss.ids, LostIds::Taken(_)));
    let (option, fix) = unread.map(|first| how_to_keep(old, new, lost, first)).unzip();
    let lines: Vec<_> = fix.into_iter().chain(taken).collect();
    let (name, lines) = (Quoted(old.name()), lines.join("\n"));
    let fault = format!("those of {name} are in the lock\n{lines}\n{otherwise}");
    (!lost.is_empty()).then(|| Mismatch::breaking(option.unwrap_or("accept"), fault))
}

/// The option to point at, and what to write so that `new` reads the `first` of what is `lost`.
fn how_to_keep(
    old: &Declaration,
    new: &Declaration,
    lost: &[Loss],
    first: &Loss,
) -> (&'static str, String) {
    let mut forms = lost.iter().map(|loss| &loss.line.form);
    match forms.find(|form| !is_read(form, None, &new.lines())) {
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
        None if contains_keys(new.keys, old.keys) => match first.line.max_key {
            Some(max) => {
                ("accept", format!("they need `max_key = {max}` or more in their `accept`"))
            }
            None => ("accept", "their keys may be past the `max_key` in their `accept`".into()),
        },
        None if !contains_keys(KeyRange { max: None, ..new.keys }, old.keys) => {
            let swap =
                "\nif parts changed places, those ids find other rows even after you give them up";
            let swap = if old.keys.parts.is_tuple() { swap } else { "" };
            ("key", format!("their keys need the type `{}`{swap}", old.keys.parts))
        }
        None => match old.keys.max {
            Some(max) => ("max_key", format!("their keys need `max_key = {max}` or more")),
            None => (
                "max_key",
                "the lock has no `max_key` for them, and cannot see which keys you have issued"
                    .into(),
            ),
        },
    }
}

/// The command that gives up what is `lost` of the entity `name`, and nothing else.
pub(crate) fn how_to_give_up(name: &str, lost: &[Loss], is_name: &dyn Fn(&str) -> bool) -> String {
    let flag = |loss: &Loss| match loss.ids {
        LostIds::All => {
            let with_format = format!("{name}:{}", loss.line.form.format);
            flag("retire", if is_name(&with_format) { name } else { &with_format })
        }
        LostIds::Above(_) => flag("cap", name),
        LostIds::Taken(_) => flag("reserve", name),
    };
    let flags: BTreeSet<_> = lost.iter().map(flag).collect();
    let when = if lost.iter().all(|loss| matches!(loss.ids, LostIds::Above(_))) {
        "if you have issued no id past the new limit"
    } else if lost.iter().all(|loss| matches!(loss.ids, LostIds::Taken(_))) {
        "if you have issued no such id"
    } else {
        "to give them up"
    };
    format!("{when}, run `encoded-id lock {}`", Vec::from_iter(flags).join(" "))
}

/// The error for a struct that the lock has as the entity `old`, and that now declares another
/// entity. `holder` is the struct that has the old name now, if one is known.
pub(crate) fn changed_entity(
    old: &Declaration,
    new: &Declaration,
    holder: Option<&FoundEntity>,
) -> Mismatch {
    let name = Quoted(old.name());
    let though =
        holder.map(|holder| format!(", though they would find rows of `{}`", holder.item.path));
    let otherwise = format!(
        "to give them up{}, run {}",
        though.unwrap_or_default(),
        command("retire", old.name())
    );
    let lost = losses(&old.lines(), &new.lines(), &[]);
    explain_losses(old, new, &lost, &otherwise).unwrap_or_else(|| {
        let keep = format!("the lock has this struct as {name}\nkeep its ids with `name = {name}`");
        Mismatch::breaking("name", format!("{keep}\n{otherwise}"))
    })
}

/// The error for two structs that seem to have swapped names: `found` has another record's name,
/// but its path resembles that of `old`, a struct of the entity `name`.
pub(crate) fn swapped_names(name: &str, old: &LockedStruct, found: &FoundEntity) -> Mismatch {
    let fault = format!(
        "the lock has `{}` as {name}, and `{}` looks like that struct, but has the name {}\n\
         if it is that struct, keep its ids with `name = {name}`\n\
         if it is another, move the structs first and rename them afterwards, with a `lock` between",
        old.path,
        found.item.path,
        Quoted(found.declaration.name()),
        name = Quoted(name),
    );
    Mismatch::breaking("name", fault)
}

/// The error if `found` takes its keys from another field than `old` did. If the old field no
/// longer exists, it counts as renamed, which is no error.
pub(crate) fn other_pk(name: &str, old: &LockedStruct, found: &FoundEntity) -> Option<Mismatch> {
    let (was, is) = old.pk.as_ref().zip(found.item.pk.as_ref())?;
    let was_a_part = |name: &str| name != "_" && was.split(PK_SEPARATOR).any(|part| part == name);
    let mut parts = was.split(PK_SEPARATOR).zip(is.split(PK_SEPARATOR));
    let (moved, _) = parts.find(|&(was, is)| {
        was != is && (found.fields.iter().any(|field| field == was) || was_a_part(is))
    })?;
    let (give_up, name) = (command("retire", name), Quoted(name));
    let fault = if was.contains(PK_SEPARATOR) {
        format!(
            "the ids of {name} were made from the parts ({was}), and would now find rows by ({is})\n\
             keep them with those parts, in that order\n\
             if `{moved}` was renamed and something new has its name, add that after a `lock`\n\
             to give them up, though they would find other rows, run {give_up}"
        )
    } else {
        format!(
            "the ids of {name} were made from the field `{was}`, and would now find rows by `{is}`\n\
             keep them with `pk = {}`\n\
             if `{was}` was renamed and a new field has its name, add that field after a `lock`\n\
             to give them up, though they would find other rows, run {give_up}",
            Quoted(was),
        )
    };
    Some(Mismatch::breaking("pk", fault))
}

/// The options in which `new` differs from `old`, each with the text that would restore it.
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

/// The `accept(...)` to write so that an entity whose form is `current` reads `old`.
fn accept(old: &DeclaredForm, current: &DeclaredForm) -> String {
    let name = (old.name != current.name).then(|| old.name.clone());
    // An `accept` without a `format` would inherit the entity's options.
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
pub(crate) fn command(name: &str, value: &str) -> String {
    format!("`encoded-id lock {}`", flag(name, value))
}

fn flag(name: &str, value: &str) -> String {
    if value.chars().all(|c| c.is_alphanumeric() || "_:".contains(c)) {
        format!("--{name} {value}")
    } else {
        format!("--{name}='{}'", value.replace('\'', r"'\''"))
    }
}
