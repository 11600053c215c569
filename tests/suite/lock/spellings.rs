//! Forms are compared by the ids that they give, and not by how their options are spelled.

use std::slice;

use encoded_id::catalog::{Entry, Key};

use super::script::{found, history, refused, step};

const SQIDS: &str = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
const HASHIDS: &str = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ1234567890";

fn ids(options: &str) -> Vec<String> {
    let entry: Entry =
        format!("name = 'A', key = 'i32', {options}").replace('\'', "\"").parse().unwrap();
    (0..100).map(|key| entry.encode(&Key::Integer(key * key)).unwrap().into()).collect()
}

#[test]
fn an_edit_is_harmless_exactly_if_it_keeps_the_ids() {
    let hashids = |options: &str| format!("format = 'hashids'{options}");
    let sqids = |options: &str| format!("format = 'sqids'{options}");
    let mut forms = vec![
        "format = 'global'".to_owned(),
        "format = 'global', template = 'A:{}'".into(),
        "format = 'global', template = 'A:{}:'".into(),
        "format = 'raw', template = 'A:{}'".into(),
        sqids(&format!(", alphabet = '{SQIDS}'")),
        sqids(&format!(", alphabet = '{HASHIDS}'")),
        hashids(&format!(", alphabet = '{HASHIDS}'")),
        hashids(&format!(", alphabet = '{SQIDS}'")),
        hashids(&format!(", alphabet = 'c{HASHIDS}a'")),
        hashids(&format!(", alphabet = 'z{HASHIDS}'")),
        hashids(", seps = 'cfhistuCFHISTU!'"),
        hashids(", lead = 50, seps = 'UTSIHFCutsihfc'"),
        hashids(", lead = 50"),
        hashids(", lead = 50, min_length = 5"),
        hashids(", lead = 50, min_length = 6"),
    ];
    for options in [
        "",
        ", min_length = 0",
        ", min_length = 2",
        ", min_length = 3",
        ", prefix = 'user'",
        ", prefix = 'user_', separator = ''",
        ", prefix = 'use', separator = 'r_'",
        ", prefix = 'user', separator = ''",
    ] {
        forms.extend([hashids(options), sqids(options)]);
    }
    let ids: Vec<_> = forms.iter().map(|form| ids(form)).collect();
    let state = |form| format!("A: name = 'A', key = 'i32', {form}");
    for (old, old_ids) in forms.iter().zip(&ids) {
        for (new, new_ids) in forms.iter().zip(&ids) {
            let is_harmless = history(&[&state(old), &state(new)]).is_ok();
            assert_eq!(is_harmless, old_ids == new_ids, "{old} to {new}");
        }
    }
}

/// Pairs of forms whose ids have the same fixed text, and what the second is told to change.
const PAIRS: [(&str, &str, &str); 6] = [
    ("format = 'global'", "format = 'global', template = 'A:{}'", "template"),
    ("format = 'xor'", "format = 'global', template = 'A:{}'", "template"),
    ("format = 'global', template = 'B:{}'", "format = 'global'", "namespace"),
    (
        "format = 'sqids', prefix = 'user_g', separator = ''",
        "format = 'sqids', prefix = 'user', separator = '_g'",
        "prefix",
    ),
    ("format = 'hashids', prefix = 'user'", "format = 'raw', template = 'user_{}'", "template"),
    ("format = 'raw', template = 'user_{}'", "format = 'sealed', prefix = 'user'", "prefix"),
];

fn pairs() -> impl Iterator<Item = (String, String, &'static str)> {
    let state = |name, form| format!("{name}: name = '{name}', key = 'i32', {form}");
    PAIRS.into_iter().map(move |(a, b, option)| (state("A", a), state("B", b), option))
}

#[test]
fn no_spelling_takes_the_ids_of_another_entity() {
    for (a, b, option) in pairs() {
        let fix = format!("its own `{option}`");
        refused(&[&a, "retire=A => ", &b], &fix);
        refused(&[&a, &format!("retire=A => {b}")], &fix);
        refused(&[&a, &format!("{a}; {b}")], &fix);
        let lock = history(&[&a, "retire=A => "]).unwrap();
        let mismatch = lock.find_mismatch(&found(&b)[0], &|_| true).unwrap();
        assert!(mismatch.message.contains(&fix), "{}", mismatch.message);
    }
}

#[test]
fn a_lock_that_has_such_a_pair_goes_on_working() {
    for (a, b, option) in pairs() {
        for (a_states, source) in
            [(vec![&*a], format!("{a}; {b}")), (vec![&a, "retire=A => "], b.clone())]
        {
            let earlier = history(&a_states).unwrap();
            let mut lock = earlier.clone();
            lock.records.extend(history(&[&b]).unwrap().records);
            let same = step(slice::from_ref(&lock), &source).unwrap();
            assert!(same.lock == lock && same.warnings.len() == 1, "{source}");
            assert_eq!(lock.broken_since(&lock, &found(&source)), [""; 0]);
            // Git can also merge two branches into such a lock.
            assert!(lock.broken_since(&earlier, &found(&source))[0].contains("could find a row"));

            let wider = source.replace("i32", "i64");
            assert!(step(slice::from_ref(&lock), &wider).is_ok());
            let mismatch = lock.find_mismatch(found(&wider).last().unwrap(), &|_| false).unwrap();
            assert!(mismatch.message.contains("harmless"), "{}", mismatch.message);
            let third = b.replace("B: name = 'B'", "C: name = 'C', namespace = 'B'");
            let error = step(slice::from_ref(&lock), &format!("{source}; {third}")).err().unwrap();
            assert!(error.contains("give \"C\" its own"), "{option}: {error}");
            if source != b {
                assert!(step(slice::from_ref(&lock), &b).err().unwrap().contains("--retire A"));
                let retired = step(&[lock], &format!("retire=A => {b}")).unwrap().lock;
                assert!(retired.records["A"].gone.is_some());
                let restored = step(slice::from_ref(&retired), &format!("restore=A => {source}"));
                assert_eq!(restored.unwrap().lock.broken_since(&retired, &found(&source)), [""; 0]);
            }
        }
    }
}
