//! Seeded keys and options, against the libraries that define the formats.

use std::collections::BTreeMap;
use std::process::{Command, Stdio};

use encoded_id_tests::{entry, is_pair, options};
use fastrand::Rng;
use uuid::Uuid;

type Case = BTreeMap<&'static str, String>;

fn alphabet(rng: &mut Rng, least: usize) -> String {
    let mut all: Vec<_> = ('!'..='~').collect();
    rng.shuffle(&mut all);
    if rng.bool() { String::new() } else { all[..rng.usize(least..=94)].iter().collect() }
}

fn hashids(rng: &mut Rng) -> Case {
    let alphabet = match rng.u8(..6) {
        // Mostly separators, which leaves few digits. A character may come twice.
        0 => format!("cfhistuCFHISTUc{}", &"0123456789"[..rng.usize(2..8)]),
        _ => alphabet(rng, 16),
    };
    let seps = if rng.bool() {
        String::new()
    } else {
        self::alphabet(rng, 1).chars().take(rng.usize(1..15)).collect()
    };
    let salt = (0..rng.usize(..70))
        .map(|_| rng.choice(['a', 'Z', '7', '"', 'é', '塩', '🧂']).unwrap())
        .collect();
    let lead = if rng.bool() { String::new() } else { (rng.u64(..) >> rng.u32(..64)).to_string() };
    let min_length = (rng.usize(..300) >> rng.u32(..6)).to_string();
    [
        ("format", "hashids".into()),
        ("salt", salt),
        ("alphabet", alphabet),
        ("seps", seps),
        ("lead", lead),
        ("min_length", min_length),
    ]
    .into()
}

fn sqids(rng: &mut Rng) -> Case {
    let min_length = (rng.u8(..) >> rng.u32(..6)).to_string();
    [("format", "sqids".into()), ("alphabet", alphabet(rng, 3)), ("min_length", min_length)].into()
}

fn typeid(rng: &mut Rng) -> Case {
    let prefix: String = (0..rng.usize(..64))
        .map(|_| if rng.u8(..9) == 0 { '_' } else { rng.lowercase() })
        .collect();
    [("format", "typeid".into()), ("prefix", prefix.trim_matches('_').into())].into()
}

#[test]
#[ignore = "needs node, and `npm install` in tests/npm-checks"]
fn ids_agree() {
    let (rng, mut cases, mut entries) = (&mut Rng::with_seed(13), Vec::new(), Vec::new());
    for _ in 0..200 {
        // JavaScript's Sqids stops at 53 bits.
        for (case, bits) in [(hashids(rng), 64), (sqids(rng), 53), (typeid(rng), 128)] {
            let pairs: Vec<_> = case.iter().map(|(&name, value)| (name, value.as_str())).collect();
            let ty = if bits == 128 { "Uuid" } else { "u64" };
            let entry = entry(&format!(r#"name = "A", key = "{ty}"{}"#, options(&pairs)));
            for _ in 0..10 {
                let key = rng.u128(..) >> rng.u32(128 - bits..128);
                let key =
                    if bits == 128 { Uuid::from_u128(key).to_string() } else { key.to_string() };
                cases.push(case.clone().into_iter().chain([("key", key)]).collect::<Case>());
                entries.push(entry);
            }
        }
    }

    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/npm-checks/ids.cjs");
    let mut node = Command::new("node")
        .arg(script)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    serde_json::to_writer(node.stdin.take().unwrap(), &cases).unwrap();
    let ids: Vec<String> =
        serde_json::from_slice(&node.wait_with_output().unwrap().stdout).unwrap();
    assert_eq!(ids.len(), cases.len());
    for ((case, entry), text) in cases.iter().zip(entries).zip(ids) {
        is_pair(entry, &case["key"], &text);
    }
}
