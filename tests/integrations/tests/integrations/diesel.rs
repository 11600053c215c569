use diesel::prelude::*;
use encoded_id::{Entity, Id, Ref};
use encoded_id_tests::{entity, id};

diesel::table! {
    schemes {
        id -> Integer,
        address_id -> Nullable<BigInt>,
        parent_id -> Nullable<Integer>,
        code -> Text,
    }
}

entity!(Address: i64, name = "Address");
entity!(Code: String, name = "Code", format = "raw");

#[derive(
    Entity, Queryable, Selectable, Insertable, Identifiable, AsChangeset, Debug, PartialEq,
)]
#[entity(pk = "id", name = "Scheme")]
struct Scheme {
    id: Id<Scheme>,
    address_id: Option<Ref<Address>>,
    parent_id: Option<Id<Scheme>>,
    code: Id<Code>,
}

#[derive(Insertable)]
#[diesel(table_name = schemes)]
struct Borrowed<'a> {
    id: &'a Id<Scheme>,
    parent_id: Option<&'a Id<Scheme>>,
    code: &'a Id<Code>,
}

macro_rules! round_trip {
    ($db:ident) => {
        let create = "CREATE TEMPORARY TABLE schemes (id INTEGER PRIMARY KEY, address_id BIGINT, parent_id INTEGER, code TEXT)";
        diesel::sql_query(create).execute($db).unwrap();
        let mut first = Scheme { id: id(42), address_id: Some(id(1i64 << 40).into()), parent_id: None, code: id("a") };
        diesel::insert_into(schemes::table).values(&first).execute($db).unwrap();
        let second = Borrowed { id: &id(43), parent_id: Some(&first.id), code: &id("b") };
        diesel::insert_into(schemes::table).values(&second).execute($db).unwrap();

        first.code = id("c");
        diesel::update(&first).set(&first).execute($db).unwrap();
        assert_eq!(schemes::table.find(first.id).select(Scheme::as_select()).first($db).as_ref(), Ok(&first));

        let keys = schemes::table.select(schemes::id).order(schemes::id);
        assert_eq!(keys.filter(schemes::id.eq(&first.id)).load($db), Ok(vec![42]));
        assert_eq!(keys.filter(schemes::code.eq(&first.code)).load($db), Ok(vec![first.id]));
        assert_eq!(keys.filter(schemes::address_id.eq(&first.address_id)).load($db), Ok(vec![42]));
        assert_eq!(keys.filter(schemes::parent_id.eq(first.id)).load($db), Ok(vec![43]));
        assert_eq!(keys.filter(schemes::parent_id.eq(Some(first.id))).load($db), Ok(vec![43]));
        assert_eq!(keys.filter(schemes::id.eq_any(vec![first.id, id(43), id(44)])).load($db), Ok(vec![42, 43]));
    };
}

#[test]
fn sqlite() {
    let db = &mut SqliteConnection::establish(":memory:").unwrap();
    round_trip!(db);
}

#[cfg(feature = "libpq")]
#[test]
#[ignore = "needs ENCODED_ID_POSTGRES"]
fn postgres() {
    entity!(Token: uuid::Uuid, name = "Token", format = "raw");
    let db = &mut PgConnection::establish(&crate::postgres_url()).unwrap();
    round_trip!(db);

    let token = id::<Token>(uuid::Uuid::max());
    assert_eq!(
        diesel::select(token.into_sql::<diesel::sql_types::Uuid>()).get_result(db),
        Ok(token)
    );
}
