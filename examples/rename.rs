//! The two ways to rename `Scheme` to `Development`: `cargo run --example rename`.

use encoded_id::{Entity, Id};

/// Scheme 42, as it stands in people's bookmarks.
const BOOKMARKED: &str = "h1am9g";

mod keep_the_name {
    #[derive(encoded_id::Entity)]
    #[entity(pk = "id", name = "Scheme")]
    pub struct Development {
        pub id: i32,
    }
}

mod take_the_new_name {
    // Without `max_key`, an id of either name would also read under the other.
    #[derive(encoded_id::Entity)]
    #[entity(pk = "id", name = "Development", max_key = 16_777_215, accept(name = "Scheme"))]
    pub struct Development {
        pub id: i32,
    }
}

fn main() -> Result<(), encoded_id::Error> {
    let kept = keep_the_name::Development { id: 42 }.id();
    assert_eq!(kept.encode(), BOOKMARKED);
    println!("Keep the old name, and every id stays: 42 is {kept}");

    let renamed = take_the_new_name::Development { id: 42 }.id();
    println!("Take the new name, and 42 is {renamed}:");
    for text in [BOOKMARKED, &renamed.encode()] {
        let tracked = Id::parse_tracked(text)?;
        assert_eq!((tracked.id(), tracked.legacy().is_some()), (renamed, text == BOOKMARKED));
        match tracked.legacy() {
            Some(legacy) => println!(
                "  /developments/{text}: 308 to /developments/{}, as it is a {legacy}",
                tracked.id()
            ),
            None => println!("  /developments/{text}: 200"),
        }
    }
    Ok(())
}

#[test]
fn runs() {
    main().unwrap();
}
