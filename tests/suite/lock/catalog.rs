use encoded_id::ErrorKind;
use encoded_id::catalog::{Catalog, Key, Salts};
use encoded_id_tests::{SECRET, entity, entry, ring};

use super::V1;
use super::script::history;
use crate::id;

#[test]
fn an_entry_has_the_ids_that_the_derive_gives() {
    entity!(Company: i32, name = "Company", padded);
    entity!(Firm: i32, name = "Firm");
    let _guard = ring(SECRET).enter();
    let catalog = Catalog::read(V1.as_bytes()).unwrap();
    let [company, scheme] = ["Company", "Scheme"].map(|name| catalog.get(name).unwrap());

    assert_eq!(scheme.encode(&Key::Integer(42)).unwrap(), "sch_HUe5s6mbIUF");
    assert_eq!(company.encode(&company.parse_key("7").unwrap()), id::<Company>(7).try_encode());
    let (key, legacy) = company.decode(&id::<Firm>(7).encode()).unwrap();
    assert_eq!((key, legacy.unwrap().name()), (Key::Integer(7), "Firm"));
    for key in [Key::Integer(1 << 24), Key::Integer(i128::MAX), Key::Text("7".into())] {
        assert_eq!(company.encode(&key).unwrap_err().kind(), ErrorKind::InvalidKey);
    }
}

#[test]
fn an_unknown_name_is_offered_the_likeliest() {
    let catalog = Catalog::read(V1.as_bytes()).unwrap();
    for (name, end) in
        [("scheme", "\"Scheme\"?"), ("Firm", "\"Company\"?"), ("Draft", "as \"Draft\"")]
    {
        let error = catalog.get(name).unwrap_err().to_string();
        assert!(error.ends_with(end), "{error}");
    }
}

#[test]
fn given_salts_replace_the_environment() {
    // `PATH` is set wherever tests run, and must not be read.
    let lock = history(&["A: name = 'A', format = 'hashids', salt = 'a', salt_env = 'PATH'"])
        .unwrap()
        .to_string();
    let encode = |salts: Salts| {
        let catalog = Catalog::read_with(lock.as_bytes(), &salts).unwrap();
        catalog.get("A").unwrap().encode(&Key::Integer(7))
    };
    for end in ["b", "c"] {
        let whole = entry(&format!(r#"name = "A", format = "hashids", salt = "a{end}""#));
        let salts = Salts::new().salt("other").salt("a").salt_env("PATH", end);
        assert_eq!(encode(salts), whole.encode(&Key::Integer(7)));
    }
    for (salts, cause) in [
        (Salts::new().salt("a"), "got no value for PATH"),
        (Salts::new().salt("a").salt_env("PATH", ""), "got no value for PATH"),
        (Salts::new().salt("b").salt_env("PATH", "b"), "got no salt with the hash"),
    ] {
        let error = encode(salts).unwrap_err();
        assert!(error.kind() == ErrorKind::NoSalt && error.to_string().contains(cause), "{error}");
    }
}
