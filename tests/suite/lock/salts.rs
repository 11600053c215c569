//! Hashids uses only the start of a salt.

use encoded_id::catalog::{Entry, Key};

use super::script::step;

#[test]
fn salts_that_differ_get_a_warning_exactly_if_they_give_the_same_ids() {
    let start = "Ünïcode salts count characters, and not bytes: so it goes on for a while";
    let mut warned = 0;
    for alphabet in ["", ", alphabet = '0123456789abcdefghijklmnop'"] {
        for len in [0, 5, 10, 30, 44, 45, 46, 60] {
            let start: String = start.chars().take(len).collect();
            let options = [("A", "x"), ("B", "y")].map(|(name, end)| {
                format!("name = '{name}', format = 'hashids', salt = '{start}{end}'{alphabet}")
            });
            let [a, b] = options.each_ref().map(|options| {
                let entry: Entry = options.replace('\'', "\"").parse().unwrap();
                Vec::from_iter((0..2_000).map(|key| entry.encode(&Key::Integer(key)).unwrap()))
            });
            let state = format!("A: {}; B: {}", options[0], options[1]);
            let warnings = step(&[], &state).unwrap().warnings.concat();
            assert_eq!(warnings.contains("differ only where"), a == b, "{state}");
            assert!(!warnings.contains("Ünï"), "{warnings}");
            warned += usize::from(a == b);
            assert!(step(&[], &format!("{state}, prefix = 'b'")).unwrap().warnings.is_empty());
        }
    }
    assert_eq!(warned, 9);
}
