use std::thread;

use encoded_id::odata::{self, rewrite_filter};
use encoded_id::{ErrorKind, Id, Keyring};
use encoded_id_tests::{OTHER_SECRET, SECRET, entity, ring};

entity!(Scheme: i32, name = "Scheme", format = "sealed", prefix = "sch");

const ID: Id<Scheme> = Id::from_db_id(7_654_321);

/// One test, as a ring cannot be taken out again.
#[test]
fn before_and_after_a_ring_is_installed() {
    let error = Id::<Scheme>::parse("sch_HUe5s6mbIUF").unwrap_err();
    assert_eq!(
        (error.kind(), ID.try_encode().unwrap_err().kind()),
        (ErrorKind::NoKeyring, ErrorKind::NoKeyring)
    );
    assert_eq!(
        rewrite_filter::<Scheme>("id eq 'sch_HUe5s6mbIUF'").unwrap_err().kind(),
        odata::ErrorKind::Internal
    );
    assert_eq!(ID.to_string(), format!("<{error}>"));
    for message in [
        error.to_string(),
        format!("{ID:?}"),
        serde_json::to_string(&ID).unwrap_err().to_string(),
        serde_json::from_str::<Id<Scheme>>(r#""sch_HUe5s6mbIUF""#).unwrap_err().to_string(),
    ] {
        assert!(
            message.contains("Keyring::from_env()?.install()?") && !message.contains("7654321"),
            "{message}"
        );
    }

    {
        let _guard = ring(SECRET).enter();
        assert_eq!(
            serde_json::to_string(&Id::<Scheme>::from_db_id(42)).unwrap(),
            r#""sch_HUe5s6mbIUF""#
        );
        assert!(
            thread::spawn(|| ID.try_encode()).join().unwrap().is_err() && !Keyring::is_installed()
        );
    }
    assert!(ID.try_encode().is_err());

    let install = |secrets: &str| ring(secrets).install();
    assert_eq!(install(&format!("{SECRET},{OTHER_SECRET}")), Ok(()));
    assert_eq!(install(&format!("{}, {OTHER_SECRET}\n", SECRET.to_uppercase())), Ok(()));
    for other in [SECRET, &format!("{OTHER_SECRET},{SECRET}")] {
        assert!(
            install(other).unwrap_err().to_string().starts_with("a different keyring is installed")
        );
    }

    let retired = ring(OTHER_SECRET).encode(&ID).unwrap();
    let [outer, inner] = [SECRET, OTHER_SECRET].map(|secret| ring(secret).enter());
    drop(outer);
    assert!(Keyring::is_installed() && ID.encode() == retired);
    drop(inner);
    assert_ne!(ID.encode(), retired);

    thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                assert_eq!(Id::<Scheme>::from_db_id(42).encode(), "sch_HUe5s6mbIUF");
                assert_eq!(Id::from_global_id(&ID.global_id()), Ok(ID));
                let tracked = Id::<Scheme>::parse_tracked(&retired).unwrap();
                assert_eq!(
                    (tracked.id(), tracked.legacy().unwrap().retired_secret()),
                    (ID, Some(1))
                );
            });
        }
    });
}
