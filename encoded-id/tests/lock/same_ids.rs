//! Edits that would let an issued id read as another row, though no form is dropped.

use crate::workspace::{Workspace, assert_has, entity};
use crate::{API, BREAKS, HARMLESS, LOCK};

fn locked(name: &str, source: &str) -> Workspace {
    let workspace = Workspace::new(name, &[("api", source)]);
    workspace.edit("api/Cargo.toml", "\"alloc\"", "\"hashids\", \"sealed\"");
    workspace.lock("").unwrap();
    workspace
}

#[test]
#[ignore = "slow"]
fn a_template_beside_raw_strings_needs_reserve() {
    let user = |options| entity("User", options).replace("i32", "String");
    let workspace = locked("reserve", &user(r#", format = "raw""#));
    workspace.write("main.lock", &workspace.read(LOCK));
    workspace
        .write(API, &user(r#", format = "raw", template = "user-{}", accept(format = "raw")"#));
    workspace.fails_at(API, "entity(", &[BREAKS, "\"user-{}\"", "--reserve User"]);
    workspace.refuses("", "--reserve User");
    workspace.lock("--reserve User").unwrap();
    workspace.check().unwrap();
    workspace.lock("--check --against main.lock").unwrap();

    std::fs::remove_file(workspace.root.join(LOCK)).unwrap();
    workspace.lock("").unwrap();
    workspace.refuses("--check --against main.lock", "the keys that fit \"user-{}\"");
}

#[test]
#[ignore = "slow"]
fn another_spelling_is_the_same_form() {
    let user = entity("User", r#", format = "hashids", prefix = "user""#);
    let workspace = locked("spelling", &(entity("A", r#", format = "global""#) + &user));
    workspace.write(API, &user.replace("\"user\"", "\"user_\", separator = \"\", min_length = 0"));
    workspace.fails_at(API, "\"User\"", &[HARMLESS]);
    workspace.lock("--retire A").unwrap();
    workspace.check().unwrap();

    let source = workspace.read(API);
    for (options, token, fix) in [
        (r#", format = "global", template = "A:{}""#, "\"A:", "its own `template`"),
        (r#", format = "hashids", prefix = "us", separator = "er_""#, "\"us\"", "its own `prefix`"),
    ] {
        workspace.write(API, &(source.clone() + &entity("B", options)));
        workspace.fails_at(API, token, &[BREAKS, fix]);
        workspace.refuses("", fix);
    }
}

#[test]
#[ignore = "slow"]
fn salts_that_hashids_cannot_tell_apart_get_a_warning() {
    let salted = |name| {
        entity(name, &format!(", format = \"hashids\", salt = \"{}{name}\"", "pepper".repeat(8)))
    };
    let workspace = locked("salts", &(salted("Post") + &salted("User")));
    let output = workspace.lock("--check").unwrap();
    assert_has(
        &output,
        "the salts of \"Post\" and \"User\" differ only where Hashids ignores them",
    );
    assert!(!(output + &workspace.read(LOCK)).contains("pepper"));
}

#[test]
#[ignore = "slow"]
fn retiring_the_integers_does_not_retire_sealed_ids() {
    let workspace = locked(
        "format",
        &entity("Post", r#", format = "sealed", prefix = "post", accept(format = "raw")"#),
    );
    workspace.write(API, &entity("Post", r#", format = "sealed", prefix = "psot""#));
    workspace.refuses("--retire Post:raw", "`prefix = \"post\"`");
    workspace.edit(API, "psot", "post");
    workspace.lock("--retire Post:raw").unwrap();
    workspace.check().unwrap();
}
