//! A tuple used as a column. `.ci/run` checks that each line marked `refused` gets our message.

use diesel::sql_types::Integer;
use diesel::sqlite::Sqlite;
use encoded_id::Id;

encoded_id_tests::marker!(Line: "(i32, i16)", name = "Line", format = "raw");

fn sqlx(id: Id<Line>, row: sqlx::sqlite::SqliteRow) {
    let _ = sqlx::query::<sqlx::Postgres>("").bind(id); // refused
    let _: Id<Line> = sqlx::Row::get(&row, 0); // refused
}

fn diesel() {
    fn read<T: diesel::deserialize::FromSql<Integer, Sqlite>>() {}
    fn write<T: diesel::serialize::ToSql<Integer, Sqlite>>() {}
    read::<Id<Line>>(); // refused
    write::<Id<Line>>(); // refused
}

fn postgres(id: Id<Line>, row: postgres::Row) {
    let _: &dyn postgres::types::ToSql = &id; // refused
    let _: Id<Line> = row.get(0); // refused
}

fn rusqlite(id: Id<Line>, row: rusqlite::Row) {
    let _ = rusqlite::params![id]; // refused
    let _ = row.get::<_, Id<Line>>(0); // refused
}

fn sea_orm(id: Id<Line>, row: sea_orm::QueryResult) {
    let _: sea_orm::Value = id.into(); // refused
    let _ = row.try_get::<Id<Line>>("", "id"); // refused
}
