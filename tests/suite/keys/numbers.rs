//! Tuples and ObjectIds in `hashids` and `sqids`.

use encoded_id::ErrorKind;
use encoded_id::catalog::Key;
use encoded_id_tests::entry;
use fastrand::Rng;

use super::{key_of, line, vectors};

#[test]
fn the_vectors_match_both_ways() {
    for row in vectors(include_str!("../../vectors/several-numbers.jsonl")) {
        let options = row["options"].as_object().unwrap().iter();
        let options: String = options.map(|(name, value)| format!(", {name} = {value}")).collect();
        let entry = entry(&format!(r#"name = "Line", key = {}{options}"#, row["key_type"]));
        let (key, text) = (key_of(entry, &row["key"]), row["id"].as_str().unwrap());
        assert_eq!(entry.encode(&key).unwrap(), text, "{row}");
        assert_eq!(entry.decode(text).unwrap(), (key, None));
    }
}

#[test]
fn tuples_agree_with_the_sqids_crate() {
    let mut rng = Rng::with_seed(33);
    for (alphabet, min_length) in [("abc", 0), ("ashole1", 9), ("0123456789abcdef", 30)] {
        let builder = sqids::Sqids::builder().alphabet(alphabet.chars().collect());
        let theirs = builder.min_length(min_length).build().unwrap();
        for _ in 0..300 {
            let numbers =
                Vec::from_iter((0..rng.usize(2..=4)).map(|_| rng.u64(..) >> rng.u32(..64)));
            let ty = format!("({})", vec!["u64"; numbers.len()].join(", "));
            let entry = line(
                &ty,
                &format!("format = 'sqids', alphabet = '{alphabet}', min_length = {min_length}"),
            );
            let key =
                Key::Tuple(numbers.iter().map(|&number| Key::Integer(number.into())).collect());
            let ours = entry.encode(&key).ok().map(String::from);
            assert_eq!(ours, theirs.encode(&numbers).ok());
            assert!(ours.is_none_or(|text| entry.decode(&text) == Ok((key, None))));
        }
    }
}

#[test]
fn only_the_text_that_a_key_encodes_to_is_read() {
    let mut rng = Rng::with_seed(34);
    for options in [
        "format = 'hashids'",
        "format = 'hashids', lead = 7, min_length = 9",
        "format = 'sqids'",
        "format = 'sqids', min_length = 9",
    ] {
        let [one, two, three] =
            ["i64", "(i64, i16)", "(i64, i64, i64)"].map(|ty| line(ty, options));
        let id =
            |entry: encoded_id::catalog::Entry, key| entry.encode(&entry.parse_key(key).unwrap());
        for other in [id(one, "5").unwrap(), id(three, "[5,6,7]").unwrap()] {
            assert!(!two.decode(&other).unwrap_err().is_server_fault(), "{options}");
        }
        let too_great = id(line("(i64, i64)", options), "[5,40000]").unwrap();
        assert_eq!(two.decode(&too_great).unwrap_err().kind(), ErrorKind::OutOfRange);
        assert_eq!(id(two, "[5,-1]").unwrap_err().kind(), ErrorKind::InvalidKey);

        let (own, mut read) = (id(two, "[123456,789]").unwrap(), 0);
        for _ in 0..20_000 {
            let mut text = own.to_string();
            let at = rng.usize(..text.len());
            text.replace_range(at..rng.usize(at..=text.len()), &rng.alphanumeric().to_string());
            if let Ok((key, _)) = two.decode(&text) {
                assert_eq!(two.encode(&key).unwrap(), text);
                read += 1;
            }
        }
        assert!(read > 0);
    }
    let pair = line("(i64, i64)", "format = 'hashids'");
    let not_hex = pair.encode(&pair.parse_key("[1,2]").unwrap()).unwrap();
    assert_eq!(
        line("ObjectId", "format = 'hashids'").decode(&not_hex).unwrap_err().kind(),
        ErrorKind::OutOfRange
    );
}
