use encoded_id::{ErrorKind, Id};
use encoded_id_tests::{entity, entry, id, is_pair, rows};
use uuid::{Uuid, uuid};

entity!(User: Uuid, name = "User", format = "typeid", prefix = "user");
entity!(Bare: Uuid, name = "User", format = "typeid");

#[test]
fn vectors() {
    for [prefix, key, text] in rows(include_str!("../vectors/typeid.tsv")) {
        is_pair(
            entry(&format!(r#"name = "A", format = "typeid", prefix = "{prefix}""#)),
            key,
            text,
        );
    }
    let key = uuid!("01890a5d-ac96-774b-bcce-b302099a8057");
    assert_eq!(id::<User>(key).encode(), "user_01h455vb4pex5vsknk084sn02q");
    assert_eq!(Id::<Bare>::parse("01h455vb4pex5vsknk084sn02q"), Ok(id(key)));
}

#[test]
fn a_prefix_has_any_length_up_to_63() {
    for prefix in (1..=63).map(|len| "p".repeat(len)) {
        let entry = entry(&format!(r#"name = "A", format = "typeid", prefix = "{prefix}""#));
        is_pair(entry, &Uuid::max().to_string(), &format!("{prefix}_7{}", "z".repeat(25)));
    }
}

#[test]
fn a_fault_is_named() {
    for (text, kind) in [
        ("post_01h455vb4pex5vsknk084sn02q", ErrorKind::WrongType),
        ("user_log_01h455vb4pex5vsknk084sn02q", ErrorKind::WrongType),
        ("01h455vb4pex5vsknk084sn02q", ErrorKind::Untyped),
        ("user_01h455vb4pex5vsknk084sn02qq", ErrorKind::Length),
        ("user_01H455VB4PEX5VSKNK084SN02Q", ErrorKind::Character),
        ("user_01h455vb4pex5vsknk084sn0é", ErrorKind::Character),
        ("user_01h455vb4pex5vsknk084sn02q\n", ErrorKind::Whitespace),
        ("user_81h455vb4pex5vsknk084sn02q", ErrorKind::OutOfRange),
        ("", ErrorKind::Empty),
    ] {
        assert_eq!(Id::<User>::parse(text).unwrap_err().kind(), kind, "{text}");
    }
}
