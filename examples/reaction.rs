//! Reaction Commerce's move from opaque ids to raw ones: `cargo run --example reaction`.
//!
//! Each struct is the same product in a later release.

use std::sync::atomic::{AtomicUsize, Ordering};

use encoded_id::{Entity, Id, migration};
use serde::{Deserialize, Serialize};
use serde_json::json;

const RAW: &str = "S44MizvckTaCQa4GR";
const OPAQUE: &str = "cmVhY3Rpb24vY2F0YWxvZ1Byb2R1Y3Q6UzQ0TWl6dmNrVGFDUWE0R1I=";

#[derive(Entity)]
#[entity(pk = "_id", name = "CatalogProduct", namespace = "reaction/catalogProduct")]
#[entity(format = "global")]
struct OpaqueOnly {
    _id: String,
}

#[derive(Entity)]
#[entity(pk = "_id", name = "CatalogProduct", namespace = "reaction/catalogProduct")]
#[entity(format = "raw", accept(format = "global", rollback))]
struct Migrating {
    _id: String,
}

#[derive(Entity)]
#[entity(pk = "_id", name = "CatalogProduct", namespace = "reaction/catalogProduct")]
#[entity(format = "raw")]
struct OpaqueRetired {
    _id: String,
}

/// The product as MongoDB keeps it. Serde is the way there, so without `as_key` the opaque id
/// would be stored, and a document with the real key could not be read.
#[derive(Serialize, Deserialize)]
struct Document {
    #[serde(with = "encoded_id::as_key")]
    _id: Id<OpaqueOnly>,
}

static OPAQUE_USES: AtomicUsize = AtomicUsize::new(0);

/// Shows what a release emits, which spellings find the product, and the opaque uses counted.
fn step<E: Entity<Key = String>>(title: &str) -> (String, [bool; 2], usize) {
    let id = Id::<E>::from_db_id(RAW.into());
    let finds = [OPAQUE, RAW].map(|text| Id::parse(text).as_ref() == Ok(&id));
    println!(
        "{title}\n   emits {id}\n   opaque finds it: {}; raw finds it: {}",
        finds[0], finds[1]
    );
    let counted = OPAQUE_USES.swap(0, Ordering::Relaxed);
    println!("   opaque uses counted: {counted}");
    // The id for `node(id:)` is the same throughout.
    assert_eq!(id.global_id(), OPAQUE);
    (id.to_string(), finds, counted)
}

fn main() {
    let stored = json!({ "_id": RAW });
    let document = Document::deserialize(&stored).unwrap();
    println!("The database has {stored}, and clients see {}", document._id);
    assert_eq!((json!(document), json!(document._id)), (stored, json!(OPAQUE)));

    migration::on_legacy(|legacy| {
        if legacy.format() == migration::FormatKind::Global {
            OPAQUE_USES.fetch_add(1, Ordering::Relaxed);
        }
    });

    assert_eq!(step::<OpaqueOnly>("1. Opaque only"), (OPAQUE.into(), [true, false], 0));

    // The release goes out rolled back, so that every server reads raw ids before any emits them.
    migration::set_rollback(true);
    assert_eq!(step::<Migrating>("2. Both read, opaque counted"), (OPAQUE.into(), [true, true], 1));

    migration::set_rollback(false);
    assert_eq!(step::<Migrating>("3. Raw emitted"), (RAW.into(), [true, true], 1));
    let cart = Id::<Migrating>::parse("cmVhY3Rpb24vY2FydDphYmM=").unwrap_err();
    println!("   a cart's id is refused: {cart}");

    migration::set_rollback(true);
    assert_eq!(step::<Migrating>("4. Rolled back at run time"), (OPAQUE.into(), [true, true], 1));
    migration::set_rollback(false);

    assert_eq!(step::<OpaqueRetired>("5. Opaque retired"), (RAW.into(), [false, true], 0));
}

#[test]
fn runs() {
    main();
}
