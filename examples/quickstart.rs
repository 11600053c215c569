//! Public ids for a few structs: `cargo run --example quickstart`.

use encoded_id::{Entity, Id, Ref};
use serde::Serialize;

#[derive(Entity, Serialize)]
#[entity(pk = "scheme_id", name = "Scheme")]
#[serde(rename_all = "PascalCase")]
struct Scheme {
    #[serde(rename = "Id")]
    scheme_id: Id<Scheme>,
    scheme_name: String,
    #[serde(rename = "Address")]
    address_id: Option<Ref<Address>>,
}

/// The key can also stay a bare integer.
#[derive(Entity, Serialize)]
#[entity(pk = "address_id", name = "Address", max_key = 16_777_215)]
#[serde(rename_all = "PascalCase")]
struct Address {
    #[serde(rename = "Id", with = "encoded_id::As::<Address>")]
    address_id: i32,
    address_line: String,
}

/// `Scheme` after a rename. Ids follow `name`, so no link breaks.
#[derive(Entity)]
#[entity(pk = "development_id", name = "Scheme")]
struct Development {
    development_id: i32,
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let address = Address { address_id: 1, address_line: "1 Quay Street".into() };
    let scheme = Scheme {
        scheme_id: Id::from_db_id(42),
        scheme_name: "Dock Yard".into(),
        address_id: Some(address.id().into()),
    };
    println!("Scheme 42 is {}, and Address 1 is {}", scheme.id(), address.id());
    println!("{}", serde_json::to_string(&scheme)?);
    println!("{}", serde_json::to_string(&address)?);

    let id: Id<Scheme> = "h1am9g".parse()?;
    assert_eq!(id, scheme.id());
    println!("\nh1am9g reads back as Scheme {}", id.db_id());

    println!("\n42 is refused: {}", Id::<Scheme>::parse("42").unwrap_err());
    println!("h1am9g is no address: {}", Id::<Address>::parse("h1am9g").unwrap_err());

    let development = Development { development_id: 42 };
    assert_eq!(development.id().encode(), scheme.id().encode());
    println!("\nstruct Development keeps Scheme's ids: 42 is still {}", development.id());
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
