//! The crate resolves and builds beside what a service already depends on.

mod manifests;
mod user;

use std::collections::BTreeSet;

use encoded_id_tests::checkout;

use self::manifests::{Dependency, dependencies, features};
use self::user::{User, encoded_id};

/// The features that implement another crate's traits. Each has the name of its dependency.
const PARTNERS: &[&str] = &[
    "async-graphql",
    "axum",
    "bson",
    "bson2",
    "diesel",
    "postgres-types",
    "proptest",
    "rusqlite",
    "schemars",
    "sea-orm",
    "sqlx",
    "sqlx08",
    "ts-rs",
    "utoipa",
    "utoipa5",
];

fn at_least_version(dependency: &Dependency) -> String {
    let (key, name, least) = (dependency.key(), &dependency.name, dependency.least());
    format!("{key} = {{ package = {name:?}, version = \"={least}\", default-features = false }}\n")
}

#[test]
#[ignore = "needs the registry"]
fn no_feature_locks_another_partner() {
    let dependencies = dependencies();
    let watched = PARTNERS.iter().map(|&key| &*dependencies[key].name).chain(["libsqlite3-sys"]);
    let watched: BTreeSet<_> = watched.map(String::from).collect();
    let partners_of = |manifest: &str| &User::new("locks", manifest, "").locked() & &watched;
    for feature in features().keys() {
        // A partner may lock others itself, as sea-orm does sqlx.
        let allowed = dependencies.get(feature).filter(|_| PARTNERS.contains(&&**feature));
        let allowed = allowed.map_or_else(BTreeSet::new, |partner| {
            partners_of(&format!("{} = {:?}", partner.name, partner.req))
        });
        let locked = partners_of(&encoded_id(&[feature]));
        assert!(locked.is_subset(&allowed), "`{feature}` locks {locked:?}");
    }
}

#[test]
#[ignore = "needs the registry"]
fn a_feature_resolves_beside_any_database() {
    for theirs in [
        r#"rusqlite = "0.44""#,
        r#"sqlx = { version = "0.7", features = ["postgres"] }"#,
        r#"sea-orm = { version = "1", features = ["sqlx-sqlite"] }"#,
    ] {
        let ours = encoded_id(&["axum", "cli", "patch", "utoipa5"]);
        assert!(User::new("beside", &(ours + theirs), "").locked().contains("libsqlite3-sys"));
    }
}

/// Patches and filters know some of serde's types by name, so it is not enough that this builds.
#[test]
#[ignore = "needs the registry"]
fn the_least_versions_pass_the_tests() {
    let is_own = |key: &str| !PARTNERS.contains(&key);
    let features = features();
    let features: Vec<_> = features.keys().map(|key| &**key).filter(|key| is_own(key)).collect();
    let dependencies = dependencies();
    let own = dependencies.values().filter(|one| is_own(one.key()));
    // aes 0.9.0 is yanked, but still in services' locks. Only `--precise` can choose it.
    let pins = own.filter(|one| one.name != "aes").map(at_least_version);
    let tests = checkout().join("tests");
    let manifest = format!(
        "{}{}encoded-id-tests = {{ path = {tests:?} }}\n{}\n[[test]]\nname = \"least\"\npath = {:?}",
        encoded_id(&features),
        pins.collect::<String>(),
        include_str!("least.toml"),
        tests.join("suite/dependencies/least.rs"),
    );
    let user = User::new("least", &manifest, "");
    user.cargo("generate-lockfile");
    user.cargo(&format!("update aes --precise {}", dependencies["aes"].least()));
    user.cargo("check --package encoded-id --bins");
    assert!(user.cargo("test --test least").contains("real_input::"));
}

#[test]
#[ignore = "needs the registry"]
fn the_least_version_of_each_partner_builds() {
    // rusqlite has its own test, as its oldest SQLite cannot be linked beside that of sqlx.
    let partners: Vec<_> = PARTNERS.iter().copied().filter(|&key| key != "rusqlite").collect();
    let dependencies = dependencies();
    let pins = partners.iter().map(|&key| at_least_version(&dependencies[key]));
    let manifest = encoded_id(&partners) + &pins.collect::<String>();
    User::new("least-partners", &manifest, "").cargo("check");
}

#[test]
#[ignore = "needs the registry"]
fn both_ends_of_the_rusqlite_range_take_ids() {
    let range = &dependencies()["rusqlite"].req;
    let minors = range.split(", ").map(|bound| bound.split('.').nth(1).unwrap().parse().unwrap());
    let [first, end]: [u32; 2] = minors.collect::<Vec<_>>().try_into().unwrap();
    for minor in [first, 42, end - 1] {
        let manifest = encoded_id(&["rusqlite"]) + &format!("rusqlite = \"0.{minor}\"");
        let user = User::new("any-rusqlite", &manifest, include_str!("rusqlite.rs"));
        user.cargo("generate-lockfile");
        if minor == 42 {
            // It shares its SQLite with 0.43, so cargo may take both. The docs give this command.
            user.cargo("update rusqlite@0.43 --precise 0.42.0");
        }
        assert!(user.cargo("test --lib").contains("1 passed"), "0.{minor}");
    }
}
