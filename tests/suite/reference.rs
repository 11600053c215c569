use encoded_id::{Entity, Ref};
use serde::Serialize;
use serde_json::{from_str, from_value, json, to_value};

use crate::id;
use encoded_id_tests::model::{Address, CompanyType, Foo, address};

#[test]
fn a_reference_is_its_id_member_or_its_whole_target() {
    let (stub, expanded) = (Ref::from(id::<Address>(1)), Ref::expanded(address(1)));
    assert_eq!(to_value(&stub).unwrap(), json!({ "Id": "II_vVw" }));
    assert_eq!(to_value(&expanded).unwrap(), to_value(address(1)).unwrap());
    assert_eq!(
        to_value(Ref::from(id::<CompanyType>("LTD"))).unwrap(),
        json!({ "CompanyTypeCode": "LTD" })
    );
    assert_eq!((stub.get(), expanded.get()), (None, Some(&address(1))));
    assert_eq!(stub, expanded);
    assert_eq!(format!("{expanded:?}"), "Ref(Address(II_vVw))");
    assert_eq!(
        postcard::from_bytes::<Ref<Address>>(&postcard::to_allocvec(&expanded).unwrap()).unwrap(),
        stub
    );
}

#[test]
fn it_reads_an_object_or_a_bare_id() {
    for json in [
        r#""II_vVw""#,
        r#"{"Id":"II_vVw"}"#,
        r#"{"x":[{}],"id":"II_vVw"}"#,
        r#"{"ID":7,"Id":"II_vVw","id":[]}"#,
    ] {
        let reference: Ref<Address> = from_str(json).unwrap();
        assert_eq!((reference.id(), reference.get()), (id(1), None));
    }
    for (json, cause) in [
        ("7654321", "a number"),
        ("7654321.5", "a number"),
        (r#"{"Id":7654321}"#, "a number"),
        (r#"{"id":7654321}"#, "a number"),
        (r#"{"AddressId":7654321}"#, "missing field `Id`"),
        (r#"{"Id":"II_vVw","Id":"II_vVA"}"#, "duplicate field `Id`"),
        (r#"{"id":"II_vVw","ID":"II_vVA"}"#, "duplicate field `Id`"),
    ] {
        let error = from_str::<Ref<Address>>(json).unwrap_err().to_string();
        assert!(error.contains(cause) && !error.contains("7654321"), "{error}");
    }
}

#[test]
fn an_expanded_target_has_its_id_even_if_serde_skips_it() {
    #[derive(Entity, Serialize)]
    #[entity(pk = "id", name = "Address")]
    struct Hidden {
        #[serde(skip)]
        id: i32,
        line: &'static str,
    }
    let expanded = Ref::expanded(Hidden { id: 1, line: "x" });
    assert_eq!(to_value(expanded).unwrap(), json!({ "id": "II_vVw", "line": "x" }));
}

#[test]
fn the_companion_is_written_and_must_agree() {
    let row = Foo { id: id("/ABC/TEST").into(), label: "x".into() };
    let json = json!({ "id": "L0FCQy9URVNU", "idPlaintext": "/ABC/TEST", "label": "x" });
    assert_eq!(to_value(&row).unwrap(), json);
    assert_eq!(from_value::<Foo>(json).unwrap(), row);
    assert_eq!(from_value::<Foo>(json!({ "id": "L0FCQy9URVNU", "label": "x" })).unwrap(), row);
    let error =
        from_value::<Foo>(json!({ "id": "ZA", "idPlaintext": "e", "label": "x" })).unwrap_err();
    assert_eq!(error.to_string(), "`idPlaintext` does not agree with `id`");
}
