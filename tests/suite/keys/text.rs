//! Tuples and ObjectIds as text: in `raw`, `global` and `base64url`, and as keys.

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, URL_SAFE_NO_PAD};
use encoded_id::ErrorKind;
use encoded_id::catalog::{Entry, Key};
use encoded_id_tests::is_pair;

use super::line;

const OID: &str = "507f1f77bcf86cd799439011";
const UUID: &str = "01890a5d-ac96-774b-bcce-b302099a8057";

#[test]
fn an_object_id_is_written_in_lower_case_and_read_in_any() {
    let raw = line("ObjectId", "format = 'raw'");
    is_pair(raw, &OID.to_uppercase(), OID);
    is_pair(line("ObjectId", "format = 'global'"), OID, &STANDARD.encode(format!("Line:{OID}")));
    is_pair(line("ObjectId", "format = 'base64url'"), OID, &URL_SAFE_NO_PAD.encode(OID));
    assert_eq!(raw.decode(&OID.to_uppercase()), raw.decode(OID));
    for text in [
        &OID[1..],
        &format!("{OID}0"),
        &OID.replace('f', "g"),
        &OID.replace("50", "é"),
        &OID.replace("50", "+5"),
    ] {
        assert_eq!(raw.decode(text).unwrap_err().kind(), ErrorKind::NotCanonical);
    }
}

#[test]
fn parts_are_joined_by_colons_or_a_template() {
    for (ty, key, template, text) in [
        ("(i32, i16)", "[3,-17]", "", "3:-17"),
        ("(i32, String)", r#"[3,"a:b"]"#, "", "3:a:b"),
        ("(i32, String)", r#"[3,""]"#, "", "3:"),
        ("(i32, i32)", "[-1,-2]", "{}-{}", "-1--2"),
        ("(i32, i32, i32)", "[1,2,3]", "gid://app/Line/{}/{}é{}9", "gid://app/Line/1/2é39"),
        (
            "(Uuid, ObjectId, i32)",
            &format!(r#"["{UUID}","{OID}",5]"#),
            "{}{}{}",
            &format!("{UUID}{OID}5"),
        ),
    ] {
        let option =
            if template.is_empty() { String::new() } else { format!(", template = '{template}'") };
        let (raw, global) = (
            line(ty, &format!("format = 'raw'{option}")),
            line(ty, &format!("format = 'global'{option}")),
        );
        let encoded =
            STANDARD.encode(if template.is_empty() { format!("Line:{text}") } else { text.into() });
        is_pair(raw, key, text);
        is_pair(global, key, &encoded);
        let key = raw.parse_key(key).unwrap();
        assert_eq!(global.encode_global(&key).unwrap(), encoded);
        assert_eq!(global.decode_global(&encoded).unwrap().0, key);
        assert_eq!(raw.decode_global(&raw.encode_global(&key).unwrap()).unwrap().0, key);
    }
}

#[test]
fn a_wrong_count_of_parts_is_named() {
    let entry = line("(i32, i16)", "format = 'raw'");
    for text in ["3", "3:", ":3", "3:17:1", "a:17", "3/17", "-"] {
        let error = entry.decode(text).unwrap_err().to_string();
        assert!(
            error.contains("one value for each part") && !error.contains("17"),
            "{text}: {error}"
        );
    }
    for (text, kind) in [
        ("03:17", ErrorKind::NotCanonical),
        ("3:+17", ErrorKind::NotCanonical),
        ("3:40000", ErrorKind::OutOfRange),
    ] {
        assert_eq!(entry.decode(text).unwrap_err().kind(), kind);
    }
    let long = Key::Tuple(vec![Key::Integer(1), Key::Text("k".repeat(8_191))]);
    assert_eq!(
        line("(i32, String)", "format = 'raw'").encode(&long).unwrap_err().kind(),
        ErrorKind::InvalidKey
    );
}

#[test]
fn a_tuple_is_a_json_array() {
    let entry = line("(String, u64)", "format = 'sealed', prefix = 'l'");
    let key = entry.parse_key(r#" [ "a\"\n\u00e9", 18446744073709551615 ] "#).unwrap();
    assert_eq!(key, Key::Tuple(vec![Key::Text("a\"\né".into()), Key::Integer(u64::MAX.into())]));
    assert_eq!(key.with_text(str::to_owned), r#"["a\"\né",18446744073709551615]"#);
    assert_eq!(format!("{key:?}"), "Tuple(..)");
    for (text, fault) in [
        ("acme:77", "not a JSON array"),
        (r#"["acme"]"#, "an array of 1,"),
        (r#"["acme",77,77]"#, "an array of 3,"),
        (r#"["acme","77"]"#, "part 2"),
        (r#"["acme",77.0]"#, "part 2"),
        (r#"["acme",-77]"#, "part 2"),
        ("[77,77]", "part 1"),
    ] {
        let error = entry.parse_key(text).unwrap_err().to_string();
        assert!(
            error.contains(fault) && !error.contains("77") && !error.contains("acme"),
            "{error}"
        );
    }
}

#[test]
fn options_that_cannot_hold_the_key_are_refused() {
    for (options, fault) in [
        ("key = '(i32, i32)'", "`xor` (the default) takes no tuple"),
        ("key = '(i32, Uuid)', format = 'hashids'", "only if every part is an integer"),
        (
            "key = '(String, i32)', format = 'raw'",
            "only as the last part of a tuple; this key can use `sealed`",
        ),
        ("key = 'ObjectId', format = 'sqids'", "takes integer keys only"),
        ("key = '(i32, i32)', format = 'raw', max_key = 5", "`max_key`"),
        ("key = '(i32,)'", "this has 1"),
        ("key = '(i32, i32, i32, i32, i32)'", "this has 5"),
        ("key = '(i32, i32)', format = 'raw', template = 'a/{}'", "each of the key's 2 parts"),
        ("key = '(i32, i32)', format = 'raw', template = '{}/{}/{}'", "each of the key's 2 parts"),
        ("key = 'i32', format = 'raw', template = '{}/{}'", "write `{}` once"),
        ("key = '(i32, i32)', format = 'global', template = '{}{}'", "two ways"),
        (
            "key = '(Uuid, i32, String)', format = 'raw', template = '{}{}0{}'",
            "part 2 is an integer",
        ),
    ] {
        let error =
            format!("name = 'Line', {options}").replace('\'', "\"").parse::<Entry>().unwrap_err();
        assert!(error.to_string().contains(fault), "{error}");
    }
}
