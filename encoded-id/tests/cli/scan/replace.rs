//! `scan --replace`.

use std::fs;
use std::path::Path;

use super::{ORDER, TAG, USER};
use crate::locks::Lock;
use crate::utf16;

/// It goes through a file, so that the reads end at the same bytes on each run.
fn replaced(lock: &Lock, file: &str, input: &[u8]) -> Vec<u8> {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(file);
    fs::write(&path, input).unwrap();
    let output = lock.command(&["scan", "--replace"]).arg(path).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    output.stdout
}

#[test]
fn every_other_byte_stays_wherever_a_read_ends() {
    let lock = Lock::new("scan-replace", &[ORDER, USER]);
    let order = lock.id("Order", "42");
    let (coloured, glued) = (order.replace('_', "\x1b[m_"), format!("w{order}"));
    let words = [
        (order.as_str(), "Order:42"),
        (&coloured, "Order:42\x1b[m"),
        ("gid%3A%2F%2Fapp%2FUser%2F123456789", "User:123456789"),
        (&glued, &glued),
        ("ord_description", "ord_description"),
        ("é😀订", "é😀订"),
    ];
    let mut random = fastrand::Rng::with_seed(33);
    for gaps in [[" ", "%20", "\0"], ["\n", "\r\n", "\r"]] {
        let (mut input, mut output) = ("\u{feff}".to_owned(), "\u{feff}".to_owned());
        while input.len() < 200_000 {
            let ((word, result), gap) =
                (random.choice(words).unwrap(), random.choice(gaps).unwrap());
            input.extend([word, gap]);
            output.extend([result, gap]);
        }
        let encodings: [fn(&str) -> Vec<u8>; 3] = [
            |text| [b"\xe9\xff", text.as_bytes(), b"\xf0\x9f"].concat(),
            // With lone surrogates, and cut off inside a character.
            |text| [&utf16(text, u16::to_le_bytes)[..], b"\0\xdc\0\xd8a\0\0\xd8\x01"].concat(),
            |text| [&b"\xfe\xff\xd8\0"[..], &utf16(text, u16::to_be_bytes)].concat(),
        ];
        for encode in encodings {
            assert!(replaced(&lock, "scan-replace.log", &encode(&input)) == encode(&output));
        }
    }
}

#[test]
fn a_line_of_json_stays_one_line_of_json() {
    let lock = Lock::new("scan-replace-json", &[TAG]);
    let key = "a\",\"admin\":\"yes\\\n";
    let log = format!(r#"{{"tag":"{}"}}"#, lock.id("Tag", key));
    let output = lock.pipe(&["scan", "--replace"], log).1;
    let expected = serde_json::json!({ "tag": format!("Tag:{key}") });
    assert_eq!(serde_json::from_str::<serde_json::Value>(&output).unwrap(), expected);
}
