//! Ids that the real libraries issued.

use encoded_id_tests::{entry, rows};
use serde_json::{Map, Value};

#[test]
fn each_is_read_and_written_back() {
    for [library, options, key, text] in rows(include_str!("../vectors/issued-elsewhere.tsv")) {
        let options: Map<_, _> = serde_json::from_str(options).unwrap();
        let option = |(name, value): (&String, &Value)| match value {
            Value::Bool(true) => format!(", {name}"),
            _ => format!(", {name} = {value}"),
        };
        let entry =
            entry(&format!("name = \"A\"{}", options.iter().map(option).collect::<String>()));
        let (read, legacy) =
            entry.decode(text).unwrap_or_else(|error| panic!("{library}: {error}"));
        assert_eq!(read, entry.parse_key(key).unwrap(), "{library}");
        assert_eq!(entry.encode(&read).unwrap() == text, legacy.is_none(), "{library}");
        assert_eq!(legacy.is_some(), options.contains_key("any_blocklist"), "{library}");
    }
}
