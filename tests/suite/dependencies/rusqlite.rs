#[test]
fn an_id_is_its_key() {
    #[derive(encoded_id::Entity)]
    #[entity(name = "Scheme")]
    enum Scheme {}

    let db = rusqlite::Connection::open_in_memory().unwrap();
    let id = encoded_id::Id::<Scheme>::from_db_id(42);
    let row = db.query_row("SELECT ?1, ?1 + 1", [id], |row| row.try_into());
    assert_eq!(row, Ok((id, 43)));
}
