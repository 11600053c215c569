//! Computes the table of damage in docs/formats.md.

use std::collections::HashMap;

use encoded_id::catalog::{Entry, Key, KeyType};
use encoded_id_tests::{SECRET, entry, ring};
use fastrand::Rng;
use uuid::Uuid;

const ROWS: usize = 100_000;

/// Each format's title and options, in which `TYPE` stands for what differs between two entities.
const FORMATS: &[(&str, &str)] = &[
    ("`sealed`", r#"format = "sealed", prefix = "TYPE""#),
    ("`sealed`, `caseless`", r#"format = "sealed", prefix = "TYPE", caseless"#),
    ("`sealed`, a `String`", r#"format = "sealed", prefix = "TYPE", key = "String""#),
    ("`sealed`, an ObjectId", r#"format = "sealed", prefix = "TYPE", key = "ObjectId""#),
    ("`sealed`, a pair", r#"format = "sealed", prefix = "TYPE", key = "(i32, i16)""#),
    ("`xor`", r#"format = "xor", max_key = 16_777_215"#),
    ("`hashids`, a salt for each type", r#"format = "hashids", salt = "TYPE""#),
    ("`hashids`, an ObjectId", r#"format = "hashids", salt = "TYPE", key = "ObjectId""#),
    ("`hashids`, a pair", r#"format = "hashids", salt = "TYPE", key = "(i32, i16)""#),
    ("`sqids`", r#"format = "sqids""#),
    ("`sqids`, `any_blocklist`", r#"format = "sqids", any_blocklist"#),
    ("`sqids`, a pair", r#"format = "sqids", key = "(i32, i16)""#),
    ("`typeid`", r#"format = "typeid", prefix = "TYPE""#),
    ("`base64url`", r#"format = "base64url""#),
    ("`base64url`, an ObjectId", r#"format = "base64url", key = "ObjectId""#),
    ("`global`", r#"format = "global", key = "i64""#),
    ("`global`, an ObjectId", r#"format = "global", key = "ObjectId""#),
    ("`global`, a pair", r#"format = "global", key = "(i32, i16)""#),
    ("`raw`", r#"format = "raw", key = "i64""#),
    ("`raw`, an ObjectId", r#"format = "raw", key = "ObjectId""#),
    ("`raw`, a pair", r#"format = "raw", key = "(i32, i16)""#),
];

fn keys(entry: Entry, rng: &mut Rng) -> Vec<Key> {
    let key = |number: usize| match entry.key_type() {
        KeyType::Uuid => Key::Uuid(Uuid::from_u128(rng.u128(..))),
        // A second, a process and a counter, as one driver makes them at 100 rows a second.
        KeyType::ObjectId => {
            let key = format!("{:08x}bcf86cd799{number:06x}", 0x507f_1f77 + number / 100);
            entry.parse_key(&key).unwrap()
        }
        KeyType::Tuple => entry.parse_key(&format!("[{},{}]", number / 20, number % 20)).unwrap(),
        _ => entry.parse_key(&number.to_string()).unwrap(),
    };
    (1..=ROWS).map(key).collect()
}

fn mistype(text: &str, rng: &mut Rng) -> String {
    let at = rng.usize(..text.len());
    let typo = std::iter::repeat_with(|| rng.alphanumeric()).find(|&c| !text[at..].starts_with(c));
    format!("{}{}{}", &text[..at], typo.unwrap(), &text[at + 1..])
}

fn percent(count: usize) -> String {
    match count as f64 * 100.0 / ROWS as f64 {
        0.0 => "none".into(),
        ..0.05 => "under 0.1%".into(),
        share @ ..9.95 => format!("{share:.1}%"),
        share => format!("{share:.0}%"),
    }
}

fn line(title: &str, options: &str) -> String {
    let [own, other] = ["Scheme", "Address"].map(|name| {
        entry(&format!(r#"name = "{name}", {}"#, options.replace("TYPE", &name.to_lowercase())))
    });
    let rng = &mut Rng::with_seed(13);
    let (keys, other_keys) = (keys(own, rng), keys(other, rng));
    let rows: HashMap<_, _> =
        keys.iter().map(|key| key.with_text(str::to_owned)).zip(0..).collect();
    let row = |text: &str| own.decode(text).ok()?.0.with_text(|key| rows.get(key).copied());

    let mut counts = [0; 4];
    for (index, (key, other_key)) in keys.iter().zip(&other_keys).enumerate() {
        let text = own.encode(key).unwrap();
        let damaged = [text.to_lowercase(), text[..text.len() - 1].into(), mistype(&text, rng)];
        for (count, text) in counts.iter_mut().zip(damaged) {
            *count += usize::from(row(&text).is_some_and(|row: usize| row != index));
        }
        counts[3] += usize::from(row(&other.encode(other_key).unwrap()).is_some());
    }
    format!("| {title} | {} |\n", counts.map(percent).join(" | "))
}

#[test]
#[ignore = "slow unless built with --release"]
fn the_table_of_damage_is_current() {
    let _guard = ring(SECRET).enter();
    let table: String = FORMATS.iter().map(|(title, options)| line(title, options)).collect();
    assert!(include_str!("../../docs/formats.md").contains(&table), "\n{table}");

    let xor = entry(r#"name = "Scheme", max_key = 16_777_215"#);
    let is_misread = |key: &&Key| {
        xor.decode(&xor.encode(key).unwrap().to_lowercase()).is_ok_and(|read| read.0 != **key)
    };
    assert_eq!(
        percent(keys(xor, &mut Rng::with_seed(13)).iter().filter(is_misread).count()),
        "38%"
    );
}
