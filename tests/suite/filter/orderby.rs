//! `$orderby`, and queries with joins.

use encoded_id::odata::{Dialect, ErrorKind, SqlBuilder, orderby_to_sql};
use encoded_id_tests::awkward::Wallet;
use encoded_id_tests::model::{Address, Foo, Scheme};
use encoded_id_tests::wrapped::Deal;

use super::refuses;

#[test]
fn fields_become_columns() {
    let text = "units DESC , tolower(SchemeName),$it/Created\tasc";
    let sqlite = "`Units` DESC, lower(`SchemeName`) ASC, `Created` ASC";
    assert_eq!(orderby_to_sql::<Scheme>(text, Dialect::Sqlite).as_deref(), Ok(sqlite));
    assert_eq!(
        orderby_to_sql::<Foo>("idPlaintext", Dialect::MySql).as_deref(),
        Ok("`foo_key` ASC")
    );
    let postgres = r#""tier" DESC NULLS LAST, "name" ASC"#;
    assert_eq!(
        orderby_to_sql::<Wallet>("tier desc,name", Dialect::Postgres).as_deref(),
        Ok(postgres)
    );
}

#[test]
fn nothing_sorts_by_a_key() {
    let scheme = |text: &str| orderby_to_sql::<Scheme>(text, Dialect::Postgres);
    for (text, kind) in [
        ("^Id", ErrorKind::KeyUse),
        ("Units,^Address/Id desc", ErrorKind::KeyUse),
        ("^Address", ErrorKind::KeyUse),
        ("^AddressId", ErrorKind::KeyUse),
        ("^Owner", ErrorKind::KeyUse),
        ("length(^Id)", ErrorKind::KeyUse),
        ("^PasswordHash", ErrorKind::UnknownField),
        ("^Nope", ErrorKind::UnknownField),
        ("Address/^AddressLine", ErrorKind::Unsupported),
        ("^Phases", ErrorKind::Unsupported),
        ("^1", ErrorKind::Unsupported),
        ("^Units gt 1", ErrorKind::Unsupported),
        ("^indexof(SchemeName,'a')", ErrorKind::Unsupported),
        ("^", ErrorKind::Syntax),
        ("Units,^", ErrorKind::Syntax),
        ("Units ^down", ErrorKind::Syntax),
        ("Units ^desc; drop table", ErrorKind::Syntax),
    ] {
        refuses(scheme, text, kind);
    }
    for text in ["^owner", "^agent", "^loc", "^tagged", "^untagged", "^event"] {
        refuses(|text| orderby_to_sql::<Deal>(text, Dialect::Sqlite), text, ErrorKind::KeyUse);
    }
    assert!(scheme(&["Units"; 64].join(",")).is_ok());
    assert_eq!(scheme(&["Units"; 65].join(",")).unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn a_builder_names_the_table_and_numbers_the_placeholders() {
    let filter = "Id eq 'II_vVw' and AddressLine eq 'x'";
    let clause =
        |builder: SqlBuilder| builder.filter::<Address>(filter).map(|sql| sql.clause().to_owned());
    let postgres = SqlBuilder::new(Dialect::Postgres).table("a\"").first_placeholder(3);
    let expected = r#"(("a"""."AddressId" = $3::bigint) AND ("a"""."AddressLine" = $4))"#;
    assert_eq!(clause(postgres.clone()).as_deref(), Ok(expected));
    assert!(clause(postgres.first_placeholder(0)).unwrap_err().is_server_fault());

    let mysql = SqlBuilder::new(Dialect::MySql).table("a").first_placeholder(3);
    assert_eq!(mysql.orderby::<Address>("AddressLine").as_deref(), Ok("`a`.`AddressLine` ASC"));
    assert_eq!(clause(mysql).as_deref(), Ok("((`a`.`AddressId` = ?) AND (`a`.`AddressLine` = ?))"));
}

#[test]
fn the_error_for_an_id_is_about_sorting() {
    let error = orderby_to_sql::<Scheme>("SchemeName,Id", Dialect::Sqlite).unwrap_err();
    assert!(error.to_string().contains("cannot be sorted by an id"), "{error}");
}

#[test]
fn nothing_sorts_by_json() {
    #[derive(serde::Deserialize)]
    struct Size {
        _width: i32,
    }
    #[derive(serde::Deserialize)]
    #[expect(dead_code)]
    enum Event {
        Made,
        Other(String),
    }
    #[derive(encoded_id::Entity)]
    #[entity(pk = "id", name = "Parcel")]
    struct Parcel {
        id: i32,
        size: Option<Size>,
        sizes: Vec<Size>,
        labels: std::collections::BTreeMap<String, String>,
        data: serde_json::Value,
        event: Event,
        #[entity(visible)]
        rank: serde_json::Value,
    }
    for text in ["^size", "^sizes", "^labels desc", "^data", "^event"] {
        refuses(
            |text| orderby_to_sql::<Parcel>(text, Dialect::Postgres),
            text,
            ErrorKind::Unsupported,
        );
    }
    assert!(orderby_to_sql::<Parcel>("rank", Dialect::Postgres).is_ok());
    assert!(orderby_to_sql::<Parcel>("event", Dialect::Sqlite).is_ok());
}
