use encoded_id::{Id, Plaintext, Ref};
use encoded_id_tests::{entity, id};
use rusqlite::Connection;
use uuid::Uuid;

entity!(Scheme: i32, name = "Scheme");
entity!(Code: String, name = "Code", format = "base64url");
entity!(Token: Uuid, name = "Token", format = "raw");

type Row = (Id<Scheme>, Option<Ref<Scheme>>, Plaintext<Code>, Id<Token>);

#[test]
fn ids_are_stored_as_keys() -> rusqlite::Result<()> {
    let db = Connection::open_in_memory()?;
    db.execute("CREATE TABLE rows (id INTEGER, parent INTEGER, code TEXT, token BLOB)", ())?;
    let row: Row = (id(42), None, id::<Code>("a/b").into(), id(Uuid::max()));
    db.execute("INSERT INTO rows VALUES (?, ?, ?, ?)", row.clone())?;

    let select = "SELECT * FROM rows WHERE id = ?";
    assert_eq!(db.query_row(select, [Ref::from(row.0)], |row| Row::try_from(row))?, row);
    let keys: (i32, Option<i32>, String, Uuid) =
        db.query_row(select, [42], |row| row.try_into())?;
    assert_eq!(keys, (42, None, "a/b".into(), Uuid::max()));
    Ok(())
}

#[test]
fn a_key_that_does_not_fit_is_not_quoted() {
    let db = Connection::open_in_memory().unwrap();
    let error = db.query_row("SELECT 76543210000 AS id", (), |row| row.get::<_, Id<Scheme>>(0));
    let error = format!("{0} {0:?}", error.unwrap_err());
    assert!(error.contains("not of its key type") && !error.contains("76543"), "{error}");
}

/// The docs warn of this.
#[test]
fn a_uuid_is_a_blob_and_equals_no_text() -> rusqlite::Result<()> {
    let (db, token) = (Connection::open_in_memory()?, id::<Token>(Uuid::max()));
    let select = "SELECT typeof(?1), ?1 = ?2";
    let row = db.query_row(select, (token, token.db_id().to_string()), |row| row.try_into())?;
    assert_eq!((String::from("blob"), false), row);
    Ok(())
}
