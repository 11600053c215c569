//! Forms are compared by the ids that they give, and not by how their options are spelled.

use encoded_id::catalog::{Entry, Key};

use super::script::history;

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
