//! The flags that describe a form. Most are generated from the formats' option lists.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use encoded_id_core::format::FormatKind;
use encoded_id_core::key::{KeyParts, PartType};
use encoded_id_core::spec::{FormatOption, Label, OptionKind};
use encoded_id_lock::declaration::{
    self, FormOptions, Line, Notation, OptionFault, OptionValue, Salt, syntax,
};

use crate::Result;

#[derive(Default)]
pub struct FormFlags {
    pub given: FormOptions,
    pub key: Option<KeyParts>,
    pub max_key: Option<u64>,
}

impl FormFlags {
    pub fn is_empty(&self) -> bool {
        let Self { given, key, max_key } = self;
        given.format.is_none()
            && given.namespace.is_none()
            && given.options.is_empty()
            && key.is_none()
            && max_key.is_none()
    }

    pub fn warnings(&self, name: &str) -> impl Iterator<Item = String> {
        let form = self.given.current(name);
        let is_unsalted = form.format == FormatKind::Hashids
            && !["salt", "salt_env"].iter().any(|option| form.options.contains_key(option));
        let ignored = is_unsalted.then(salt_variable).flatten().map(|variable| {
            format!(
                "these ids have no salt, as {variable} is read only for an entity of a lock; \
                 to use it, pass `--salt-env {variable}`"
            )
        });
        let escaped = form.template().filter(|template| template.contains("\\n")).map(|_| {
            "the template has a backslash and an `n`; for a line break, quote it as $'...'".into()
        });
        let has_parts = form.template().is_some_and(|template| template.matches("{}").count() > 1);
        let untyped = (has_parts && self.key.is_none())
            .then(|| "for a tuple, give its type, as in `--key '(i64, i64)'`".into());
        [ignored, escaped, untyped, form.salt_warning()].into_iter().flatten()
    }

    /// The entity `name` with these options. `is_global` if its global ids are wanted.
    pub fn entry(&self, name: &str, is_global: bool) -> Result<encoded_id::catalog::Entry> {
        let mut given = FormOptions { name: Some(name.into()), ..self.given.clone() };
        if !is_global && given.current(name).format.spec().label != Some(Label::Namespace) {
            // Nothing uses the namespace, so a colon in the name does no harm.
            given.namespace = Some("_".into());
        }
        let form = given.current(name);
        match given.faults(&form).first() {
            Some(
                fault @ (OptionFault::Missing { .. }
                | OptionFault::Invalid { .. }
                | OptionFault::TooGreat { .. }),
            ) => Err(UsageError(fault.message(Notation::Flags)).into()),
            Some(fault) => Err(fault.message(Notation::Flags).into()),
            None => {
                let form = form.with_plain_salt();
                Ok(Line { form, key: self.key, max_key: self.max_key }.to_string().parse()?)
            }
        }
    }
}

/// The name of a variable that holds a salt for the entities of a lock.
fn salt_variable() -> Option<String> {
    Salt::variables().find_map(|(name, _)| name.into_string().ok())
}

/// A malformed argument, which exits with 2 as those that clap finds do.
#[derive(Debug)]
pub struct UsageError(pub String);

impl std::fmt::Display for UsageError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for UsageError {}

fn flag(option: &'static str, help: impl Into<String>) -> Arg {
    Arg::new(option)
        .long(option.replace('_', "-"))
        .value_name(option.to_uppercase())
        .help(help.into())
}

fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().map(|&value| name(value))).try_map(move |text| {
        all.iter().copied().find(|&value| name(value).eq_ignore_ascii_case(&text)).ok_or("unknown")
    })
}

/// As in the lock, but in any letter case.
fn key_type(text: &str) -> Result<KeyParts, String> {
    let respell = |text: String, ty: &PartType| text.replace(&ty.name().to_lowercase(), ty.name());
    declaration::key_type(&PartType::ALL.iter().fold(text.to_lowercase(), respell))
}

fn format_flag(option: &'static FormatOption) -> Arg {
    let owners = FormatKind::ALL
        .iter()
        .map(|format| format.spec())
        .filter(|spec| spec.option(option.name).is_some());
    let owners: Vec<_> = owners.map(|spec| spec.name).collect();
    let arg = flag(option.name, format!("{} [for {}]", option.help, owners.join(", ")));
    match option.kind {
        OptionKind::Flag => arg.value_name(None).action(ArgAction::SetTrue),
        OptionKind::Text(_) | OptionKind::Adjustment { .. } | OptionKind::Salt => {
            arg.allow_hyphen_values(true)
        }
        OptionKind::Integer(_) => arg.value_parser(syntax::integer),
    }
}

impl Args for FormFlags {
    fn augment_args(command: Command) -> Command {
        let key = format!(
            "The key type: {}, or a tuple such as \"(i32, String)\" [default: String for raw, global and \
             base64url without --max-key, Uuid for typeid, else i64]",
            Vec::from_iter(PartType::ALL.iter().map(|ty| ty.name())).join(", "),
        );
        command
            .arg(
                flag("format", "The wire format [default: xor]")
                    .value_parser(one_of(FormatKind::ALL, |format| format.spec().name)),
            )
            .arg(flag("key", key).value_parser(key_type))
            .arg(flag("max_key", "Refuse keys outside 0..=MAX_KEY").value_parser(syntax::integer))
            .arg(flag("namespace", "The namespace of global ids [default: the name]"))
            .args(declaration::options().map(format_flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for FormFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let options =
            declaration::options().filter_map(|FormatOption { name, kind, .. }| match kind {
                OptionKind::Flag => matches.get_flag(name).then_some((*name, OptionValue::Flag)),
                OptionKind::Text(_) | OptionKind::Adjustment { .. } => {
                    Some((*name, OptionValue::Text(matches.get_one(name).cloned()?)))
                }
                OptionKind::Salt => {
                    Some((*name, OptionValue::Salt(Salt::new(matches.get_one(name).cloned()?))))
                }
                OptionKind::Integer(_) => {
                    Some((*name, OptionValue::Integer(*matches.get_one(name)?)))
                }
            });
        let given = FormOptions {
            format: matches.get_one("format").copied(),
            namespace: matches.get_one("namespace").cloned(),
            options: options.collect(),
            ..FormOptions::default()
        };
        Ok(Self {
            given,
            key: matches.get_one("key").copied(),
            max_key: matches.get_one("max_key").copied(),
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
