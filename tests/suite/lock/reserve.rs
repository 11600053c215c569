//! A form that is added beside `raw` string keys takes some of their texts.

use encoded_id::catalog::{Catalog, Entry, Key};
use encoded_id_lock::Lock;

use super::script::{changes, found, history, refused, step};

const RAW: &str = "A: name = 'User', format = 'raw'";

fn beside(forms: &[&str]) -> String {
    forms.iter().fold(RAW.into(), |state, form| format!("{state} | name = 'User', {form}"))
}

fn entry(state: &str) -> Option<Entry> {
    Catalog::read(history(&[state]).unwrap().to_string().as_bytes()).ok()?.iter().next()
}

#[test]
fn the_error_says_which_texts() {
    for (form, texts) in [
        ("format = 'raw', template = 'user-{}'", r#"fit "user-{}" would"#),
        ("format = 'global'", r#"are the base64 of "User:{}" (they start with "VXNlcj")"#),
        (
            "format = 'global', template = '[{}]'",
            r#"are the base64 of "[{}]" (they start with "W")"#,
        ),
        (
            "format = 'global', namespace = 'shop/user'",
            r#"of "shop/{}:{}" (they start with "c2hvcC")"#,
        ),
    ] {
        for added in
            [beside(&[form]), format!("A: name = 'User', {form} | name = 'User', format = 'raw'")]
        {
            refused(&[RAW, &added], texts);
            refused(&[RAW, &format!("cap=User => {added}")], "`encoded-id lock --reserve User`");
            let reserved = [RAW, &format!("reserve=User => {added}")];
            assert!(changes(&reserved).contains("gives up the keys that "));

            let earlier = history(&[RAW]).unwrap();
            let against = |lock: Lock| lock.broken_since(&earlier, &found(&added)).concat();
            assert!(against(history(&[&added]).unwrap()).contains("the keys that "));
            assert_eq!(against(history(&reserved).unwrap()), "");
            // As an earlier release wrote it.
            assert!(history(&[&added, &added]) == history(&[&added]));
        }
    }
}

#[test]
fn it_confirms_nothing_else() {
    let template = "A: name = 'User', format = 'raw', template = 'user-{}'";
    refused(&[RAW, &format!("reserve=User => {template}")], "--retire User:raw");
    let (one, two) =
        (["format = 'global'"], ["format = 'global'", "format = 'raw', template = 'u-{}'"]);
    let reserved = format!("reserve=User => {}", beside(&one));
    refused(&[RAW, &reserved, &beside(&two)], "keys that fit \"u-{}\" would");
    refused(&[RAW, &reserved, &format!("reserve=User => {RAW}")], "--retire User:global");
    refused(&[RAW, &reserved, "reserve=User => A: name = 'User', format = 'global'"], "User:raw");

    let [u, v] =
        ["u", "v"].map(|start| beside(&[&format!("format = 'raw', template = '{start}-{{}}'")]));
    refused(&[&u, &v], "keys that fit \"v-{}\" would");
    refused(&[&u, &v], "--reserve User --retire User:raw");
    refused(&[&u, &format!("retire=User:raw => {v}")], "`encoded-id lock --reserve User`");

    let sides = [history(&[RAW]).unwrap(), history(&[RAW, &reserved]).unwrap()];
    assert!(step(&sides, &beside(&one)).unwrap().lock == sides[1]);
    assert!(step(&sides, &beside(&two)).err().unwrap().contains("--reserve User"));
}

#[test]
fn it_is_needed_exactly_if_a_key_stops_reading_as_itself() {
    use base64::Engine as _;
    let forms = [
        "format = 'raw', namespace = 'other'",
        "format = 'raw', template = 'user-{}'",
        "format = 'raw', template = 'user-a{}'",
        "format = 'global'",
        "format = 'global', template = 'User:{}'",
        "format = 'global', namespace = 'shop/a'",
        "format = 'global', namespace = 'shop/b'",
        "format = 'global', template = 'shop/c:{}'",
        "format = 'global', template = 'shop/{}'",
    ];
    let plain: [&[u8]; 7] =
        [b"User:1", b"User:\xff", b"shop/a:1", b"shop/c:1", b"shop/z:1", b"shop/z:\xff", b"shop/1"];
    let encoded = plain.map(|bytes| base64::engine::general_purpose::STANDARD.encode(bytes));
    let keys = [&encoded[..], &["user-bob".into(), "user-ann".into()]].concat();
    for (old, new) in forms.iter().flat_map(|old| forms.iter().map(move |new| (*old, *new))) {
        let (before, after) = (beside(&[old]), beside(&[old, new]));
        let Some((old_entry, new_entry)) = entry(&before).zip(entry(&after)) else { continue };
        let is_key = |entry: Entry, key: &String| {
            entry.decode(key).is_ok_and(|(read, _)| read == Key::Text(key.clone()))
        };
        let keeps_all = keys.iter().all(|key| !is_key(old_entry, key) || is_key(new_entry, key));
        assert_eq!(history(&[&before, &after]).is_ok(), keeps_all, "{after}");
    }
}
