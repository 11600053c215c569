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
