//! From any conflict, the command's own advice leads to a lock.

use std::collections::BTreeSet;
use std::{fmt, slice};

use encoded_id::catalog::Catalog;
use encoded_id_lock::Lock;
use fastrand::Rng;

use super::script::{history, step};

/// One struct of the source. Each form is a line of the lock, without `key`.
#[derive(Clone, PartialEq)]
struct Struct {
    ident: &'static str,
    pk: &'static str,
    keys: &'static str,
    forms: Vec<String>,
}

impl fmt::Display for Struct {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { ident, pk, keys, forms } = self;
        write!(f, "{ident} {pk}: {keys}, {};", forms.join(" | "))
    }
}

impl Struct {
    fn name(&self) -> &str {
        self.forms[0].split('\'').nth(1).unwrap()
    }

    fn compiles(&self) -> bool {
        BTreeSet::from_iter(&self.forms).len() == self.forms.len()
            && Catalog::read(history(&[&self.to_string()]).unwrap().to_string().as_bytes()).is_ok()
    }
}

fn any_form(name: &str, rng: &mut Rng) -> String {
    let formats = [
        "format = 'xor'",
        "format = 'raw'",
        "format = 'sealed', prefix = 'a'",
        "format = 'sealed', prefix = 'b'",
        "format = 'sqids', prefix = 'a_', separator = ''",
        "format = 'global'",
        "format = 'global', namespace = 'shop/a'",
        "format = 'global', template = 'Scheme:{}'",
        "format = 'raw', template = 'gid://{}'",
    ];
    format!("name = '{name}', {}", rng.choice(formats).unwrap())
}

fn any_keys(rng: &mut Rng) -> &'static str {
    let keys = ["key = 'i32'", "key = 'i64'", "key = 'i32', max_key = 999", "key = 'String'"];
    rng.choice(keys).unwrap()
}

fn any_struct(ident: &'static str, name: &str, rng: &mut Rng) -> Struct {
    Struct { ident, pk: "id b", keys: any_keys(rng), forms: vec![any_form(name, rng)] }
}

fn edit(source: &mut Vec<Struct>, rng: &mut Rng) {
    let name = rng.choice(["Site", "Place"]).unwrap();
    match (rng.u8(..9), source.first_mut()) {
        (0, Some(_)) => drop(source.remove(0)),
        (1 | 2, Some(first)) => first.forms.insert(0, any_form(first.name(), rng)),
        (3, Some(first)) => first.forms = vec![any_form(first.name(), rng)],
        (4, Some(first)) => first.forms.insert(0, any_form(name, rng)),
        (5, Some(first)) => first.keys = any_keys(rng),
        (6, Some(first)) => first.pk = "b id",
        _ => {
            let ident = rng.choice(["New", "Other"]).unwrap();
            source.retain(|old| old.ident != ident);
            source.push(any_struct(ident, name, rng));
        }
    }
}

/// The source, and the flags of the next run.
#[derive(Clone, PartialEq)]
struct Attempt {
    source: Vec<Struct>,
    flags: BTreeSet<String>,
}

impl fmt::Display for Attempt {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.flags.iter().try_for_each(|flag| write!(f, "{flag} "))?;
        f.write_str(" => ")?;
        self.source.iter().try_for_each(|item| item.fmt(f))
    }
}

fn between<'a>(text: &'a str, start: &str, end: &str) -> Option<&'a str> {
    Some(text.split_once(start)?.1.split_once(end)?.0)
}

impl Attempt {
    /// The next attempt for each piece of advice in `errors` that changes something and compiles.
    fn advised(&self, errors: &str, rng: &mut Rng) -> Vec<Self> {
        let (mut next, mut subject) = (Vec::new(), None);
        for line in errors.lines() {
            let is_site = |item: &Struct| line.starts_with(&format!("app::{}:", item.ident));
            subject = self.source.iter().position(is_site).or(subject);
            let mut with_flags = self.clone();
            match between(line, "`encoded-id lock --", "`") {
                Some(flags) if !flags.starts_with("keep") => {
                    let flags = flags.split(" --").map(|flag| flag.replace(' ', "="));
                    with_flags.flags.extend(flags);
                }
                _ if line.ends_with("leave `--retire` out") => {
                    let name = between(line, "'", "'").unwrap();
                    with_flags.flags.remove(&format!("retire={name}"));
                }
                _ => {}
            }
            next.push(with_flags);
            next.extend(
                subject
                    .zip(between(line, "`accept(", ")`"))
                    .map(|(at, form)| self.accept(at, form)),
            );
            if let Some(option) = between(line, "its own `", "`") {
                let named = self
                    .source
                    .iter()
                    .position(|item| line.contains(&format!("'{}'", item.name())));
                let all = (0..self.source.len()).filter(|_| line.contains("the newer one"));
                next.extend(all.chain(named.or(subject)).map(|at| self.give_own(at, option, rng)));
            }
            if line.contains("a `name` of its own") {
                next.extend((0..self.source.len()).map(|at| self.give_own(at, "name", rng)));
            }
        }
        next.retain(|next| next != self && next.source.iter().all(Struct::compiles));
        next
    }

    fn accept(&self, at: usize, options: &str) -> Self {
        let mut next = self.clone();
        let (item, mut form) = (&mut next.source[at], options.to_owned());
        let current = &item.forms[0];
        let value = |option: &str| between(current, &format!("{option} = '"), "'");
        let is_renamed_global = options.contains("name = ")
            && between(options, "format = '", "'").or(value("format")) == Some("global");
        for option in ["name", "format", "namespace"] {
            let is_inherited = option != "namespace" || !is_renamed_global;
            match value(option)
                .filter(|_| is_inherited && !options.contains(&format!("{option} = ")))
            {
                Some(value) if option == "name" => form = format!("name = '{value}', {form}"),
                Some(value) => form += &format!(", {option} = '{value}'"),
                None => {}
            }
        }
        item.forms.push(form);
        next
    }

    /// Gives a struct a value for `option` that nothing has had.
    fn give_own(&self, at: usize, option: &str, rng: &mut Rng) -> Self {
        let (mut next, start) = (self.clone(), format!("{option} = '"));
        let (own, key) =
            (format!("{start}own{}", rng.u32(..)), if option == "template" { "{}" } else { "" });
        for (index, form) in next.source[at].forms.iter_mut().enumerate() {
            match between(form, &start, "'") {
                Some(old) => {
                    *form = form.replace(&format!("{start}{old}"), &format!("{own}x{index}{key}"))
                }
                None if option == "namespace" => *form += &format!(", {own}x{index}'"),
                None => {}
            }
        }
        next
    }

    /// Follows any of the advice, until there is a lock.
    fn follow(mut self, sides: &[Lock], rng: &mut Rng) -> (Lock, Vec<Struct>, usize) {
        let mut log: String = sides.iter().map(Lock::to_string).collect();
        for runs in 1..40 {
            let state = self.to_string();
            let errors = match step(sides, &state) {
                Ok(next) => return (next.lock, self.source, runs),
                Err(errors) => errors.replace('"', "'"),
            };
            log += &format!("\n{state}\n{errors}\n");
            let advised = self.advised(&errors, rng);
            self = rng.choice(advised).unwrap_or_else(|| panic!("no way on:\n{log}"));
        }
        panic!("no end:\n{log}")
    }
}

#[test]
fn following_the_advice_ends_in_a_lock() {
    let attempt = |source: &[Struct]| Attempt { source: source.into(), flags: BTreeSet::new() };
    let mut advised = 0;
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let source = vec![any_struct("Scheme", "Scheme", rng)];
        if !source[0].compiles() {
            continue;
        }
        let base = attempt(&source).follow(&[], rng).0;
        let [(ours, our_source), (theirs, their_source)] = [(); 2].map(|()| {
            let (mut lock, mut source) = (base.clone(), source.clone());
            for _ in 0..rng.u8(1..=3) {
                let mut edited = source.clone();
                edit(&mut edited, rng);
                if edited.iter().all(Struct::compiles) {
                    (lock, source, _) = attempt(&edited).follow(&[lock], rng);
                }
            }
            (lock, source)
        });
        let pick = |ident| {
            let [ours, theirs] = [&our_source, &their_source]
                .map(|source| source.iter().find(|item| item.ident == ident).cloned());
            rng.choice([ours.clone().or(theirs.clone()), ours, theirs]).unwrap()
        };
        let merged: Vec<_> = ["Scheme", "New", "Other"].into_iter().filter_map(pick).collect();

        let sides = [ours, theirs];
        let (lock, source, runs) = attempt(&merged).follow(&sides, rng);
        advised += usize::from(runs > 1);
        let again = step(slice::from_ref(&lock), &attempt(&source).to_string());
        let again = again.map_or_else(|errors| errors, |again| again.lock.to_string());
        assert!(again == lock.to_string(), "{}{}{lock}{again}", sides[0], sides[1]);
    }
    assert!(advised > 100, "{advised}");
}
