//! Cargo's flags, and moves that change no id.

use crate::workspace::{Workspace, assert_has, entity};
use crate::{API, BREAKS, DB, HARMLESS, LOCK, locked, usual};

#[test]
#[ignore = "slow"]
fn an_entity_of_one_profile_can_be_locked() {
    let source = format!(
        "#[cfg(debug_assertions)] {}#[cfg(not(debug_assertions))] {}",
        entity("Fake", ""),
        entity("Real", "")
    );
    let workspace = locked("profiles", &[("api", &source)]);
    workspace
        .append("Cargo.toml", "[profile.ship]\ninherits = \"dev\"\ndebug-assertions = false\n");
    assert_has(&workspace.cargo("check --profile ship").unwrap_err(), "`--release`");
    assert_has(&workspace.lock("--check").unwrap(), "(looked at: profile dev;");

    workspace.refuses("--release", "--keep Fake");
    assert_has(&workspace.lock("--release --keep Fake").unwrap(), "not \"Fake\"");
    workspace.cargo("check --profile ship").unwrap();
    workspace.lock("--check --profile dev --profile ship").unwrap();
}

#[test]
#[ignore = "slow"]
fn packages_that_are_left_out_keep_their_records() {
    let workspace = usual("selected");
    workspace.append(API, &entity("Tag", ""));
    workspace.append(DB, "compile_error!(\"not on this machine\");");
    workspace.refuses("", "not on this machine");
    assert_has(&workspace.lock("-p ap*").unwrap(), "only `api`");
    assert_has(&workspace.read(LOCK), "db::Order");
    assert_has(&workspace.lock("--check --exclude db").unwrap(), "only `api`");
    workspace.refuses("-p nothing", "cannot select");

    workspace.append(API, &entity("Order", ""));
    workspace.refuses("-p api", "`db::Order`");
    workspace.package("api", "");
    workspace.refuses("-p api", "--retire Tag");
}

#[test]
#[ignore = "slow"]
fn a_stale_cargo_lock_is_left_as_it_is() {
    let workspace = usual("stale");
    workspace.append("api/Cargo.toml", "db = { path = \"../db\" }\n");
    let stale = workspace.read("Cargo.lock");
    for flags in ["--check --locked", "--check --frozen", "--locked --offline -p api"] {
        workspace.refuses(flags, "Cargo.lock");
        assert_eq!(workspace.read("Cargo.lock"), stale);
    }
}

#[test]
#[ignore = "slow"]
fn a_module_can_become_a_folder() {
    let workspace = Workspace::new("folder", &[("api", "pub mod user;")]);
    workspace.write("api/src/user.rs", &entity("User", ""));
    workspace.lock("").unwrap();
    let lock = workspace.read(LOCK);
    workspace.shell("cd api/src; mkdir user; mv user.rs user/mod.rs").unwrap();
    workspace.check().unwrap();
    workspace.lock("--check").unwrap();
    workspace.lock("").unwrap();
    assert_eq!(workspace.read(LOCK), lock);

    workspace.append(API, &entity("Tag", ""));
    workspace.fails_at(API, "\"Tag\"", &[HARMLESS]);
}

#[test]
#[ignore = "slow"]
fn a_renamed_package_needs_only_a_new_lock_but_hides_no_swap() {
    let source = entity("User", "") + &entity("Org", "");
    let workspace = locked("renamed", &[("api", &source)]);
    workspace.edit("api/Cargo.toml", "\"api\"", "\"service\"");
    let errors = workspace.cargo("check").unwrap_err();
    assert!(errors.contains(HARMLESS) && !errors.contains(BREAKS), "{errors}");

    let swapped = source.replace("struct User", "struct O").replace("struct Org", "struct User");
    workspace.write(API, &swapped.replace("struct O ", "struct Org "));
    workspace.refuses("", "`api::User` as \"User\", and `service::User` looks like that struct");
    workspace.write(API, &source);
    assert_has(&workspace.lock("").unwrap(), "moves from `api::User` to `service::User`");
    workspace.check().unwrap();
}

#[test]
#[ignore = "slow"]
fn the_options_of_other_libraries_reach_the_other_commands() {
    let long = format!(r#", format = "hashids", salt = "{}", salt_env = "SECRET""#, "s".repeat(50));
    let source = entity("Long", &long)
        + &entity("Item", r#", format = "sqids", prefix = "item", separator = ".", any_blocklist"#)
        + &entity("User", r#", format = "raw", template = "gid://app/User/{}""#)
        + &entity("Post", r#", accept(format = "raw", template = "post/{}")"#);
    let workspace = Workspace::new("libraries", &[("api", &source)]);
    workspace.edit("api/Cargo.toml", "\"alloc\"", "\"hashids\", \"sqids\"");
    let output = workspace.lock("").unwrap();
    assert_has(&output, "the value of SECRET has no effect");
    assert!(!output.contains("sss"), "{output}");
    workspace.check().unwrap();

    let run = |args| workspace.encoded_id(".", args).unwrap();
    assert_has(&run("inspect gid://app/User/2"), "raw: User 2");
    assert_has(&run("inspect https://example.com/items/item.gb.json"), "sqids: Item 2");
    assert_has(&run("sql --dialect postgres"), "-- Left out: the older `raw` ids of \"Post\"");
}

#[test]
#[ignore = "slow"]
fn a_struct_may_have_other_fields_under_a_feature() {
    let source =
        entity("Row", "").replace("id: i32", "id: i32, #[cfg(feature = \"a\")] extra: i32");
    let workspace = Workspace::new("fields", &[("api", &source)]);
    workspace.append("api/Cargo.toml", "[features]\na = []\n");
    workspace.lock("").unwrap();
    workspace.cargo("check --features a").unwrap();
    workspace.edit(
        API,
        "id: i32",
        "#[cfg(feature = \"a\")] id: i64, #[cfg(not(feature = \"a\"))] id: i32",
    );
    workspace.refuses("", "has different ids in different builds");
}
