//! An empty database for each test.

use std::env;

use mongodb::bson::oid::ObjectId;
use mongodb::{Client, Database};

pub fn new_uri() -> String {
    let server = env::var("ENCODED_ID_MONGODB").expect("ENCODED_ID_MONGODB is a server's URI");
    format!("{server}/test-{}", ObjectId::new())
}

pub async fn open(uri: &str) -> Database {
    Client::with_uri_str(uri).await.unwrap().default_database().unwrap()
}
