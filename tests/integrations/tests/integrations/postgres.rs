use encoded_id::{Id, Plaintext, Ref};
use encoded_id_tests::{entity, id};
use postgres::{Client, NoTls};
use uuid::Uuid;

entity!(Scheme: i64, name = "Scheme");
entity!(Code: String, name = "Code", format = "base64url");
entity!(Token: Uuid, name = "Token", format = "raw");

#[test]
#[ignore = "needs ENCODED_ID_POSTGRES"]
fn ids_are_stored_as_keys() -> Result<(), postgres::Error> {
    let mut db = Client::connect(&crate::postgres_url(), NoTls)?;
    db.batch_execute("CREATE TEMP TABLE rows (id bigint, parent bigint, code text, token uuid)")?;
    let (scheme, parent) = (id::<Scheme>(42), None::<Ref<Scheme>>);
    let (code, token) = (Plaintext::from(id::<Code>("a/b")), id::<Token>(Uuid::max()));
    db.execute("INSERT INTO rows VALUES ($1, $2, $3, $4)", &[&scheme, &parent, &code, &token])?;

    let select = "SELECT *, ARRAY[id] FROM rows WHERE id = ANY($1)";
    let row = db.query_one(select, &[&vec![scheme, id(43)]])?;
    assert_eq!((row.get(0), row.get(1), row.get(2), row.get(3)), (scheme, parent, code, token));
    assert_eq!((row.get(0), row.get(2), row.get(3)), (42i64, "a/b", Uuid::max()));
    assert_eq!(row.get::<_, Vec<Id<Scheme>>>(4), [scheme]);

    assert!(row.try_get::<_, Id<Scheme>>(1).is_err() && row.try_get::<_, Id<Scheme>>(2).is_err());
    assert!(db.execute("DELETE FROM rows WHERE code = $1", &[&scheme]).is_err());
    Ok(())
}

/// The docs warn of both.
#[test]
#[ignore = "needs ENCODED_ID_POSTGRES"]
fn a_u32_is_an_oid_and_a_domain_needs_a_cast() -> Result<(), postgres::Error> {
    entity!(Unsigned: u32, name = "Unsigned");
    let mut db = Client::connect(&crate::postgres_url(), NoTls)?;
    assert!(db.execute("SELECT $1::oid", &[&id::<Unsigned>(1u32)]).is_ok());
    assert!(db.execute("SELECT $1::integer", &[&id::<Unsigned>(1u32)]).is_err());

    db.batch_execute("CREATE DOMAIN pg_temp.key AS bigint; CREATE TEMP TABLE t (id pg_temp.key)")?;
    assert!(db.execute("INSERT INTO t VALUES ($1)", &[&id::<Scheme>(42)]).is_err());
    db.execute("INSERT INTO t VALUES ($1::bigint)", &[&id::<Scheme>(42)])?;
    assert_eq!(db.query_one("SELECT id FROM t", &[])?.get::<_, Id<Scheme>>(0), id(42));
    Ok(())
}
