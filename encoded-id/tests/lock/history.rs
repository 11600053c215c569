//! A lock over time: reverts, merges, caps, and a file of version 1.

use crate::workspace::{Workspace, assert_has, entity};
use crate::{API, BREAKS, LOCK};

const SEALED: &str = r#", format = "sealed", prefix = "prd", accept(format = "xor")"#;

fn sealed(name: &str, source: &str) -> Workspace {
    let workspace = Workspace::new(name, &[("api", source)]);
    workspace.edit("api/Cargo.toml", "alloc", "sealed");
    workspace.lock("").unwrap();
    workspace
}

#[test]
#[ignore = "needs git"]
fn a_revert_or_a_deleted_record_fails_against_main() {
    let workspace = sealed("revert", &entity("Product", ""));
    workspace.shell("git init -qb main; git add .; git commit -qm xor").unwrap();
    workspace.write(API, &entity("Product", SEALED));
    workspace.shell("encoded-id lock; git commit -qam sealed; git switch -qc topic").unwrap();
    let ci = "git show main:./encoded-id.lock | encoded-id lock --check --against -";
    workspace.shell(ci).unwrap();

    for loss in ["git revert --no-edit HEAD", "rm encoded-id.lock; encoded-id lock"] {
        workspace.shell(&format!("{loss}; encoded-id lock --check")).unwrap();
        assert_has(&workspace.shell(ci).unwrap_err(), r#"format = "sealed", prefix = "prd""#);
    }
    workspace.shell("git checkout main encoded-id.lock; encoded-id lock --retire Product").unwrap();
    workspace.shell(ci).unwrap();

    assert_has(
        &workspace.shell(&ci.replace("main", "typo")).unwrap_err(),
        "standard input is empty",
    );
    workspace.refuses("--check --against missing.lock", "missing.lock");
}

#[test]
#[ignore = "needs git"]
fn a_conflict_is_merged_in_each_style() {
    for style in ["merge", "diff3"] {
        let strict = |name| entity(name, "").replace("id: i32", "id: encoded_id::Id<Self>");
        let workspace = Workspace::new(style, &[("api", &strict("Draft")), ("db", "")]);
        workspace
            .shell("encoded-id lock; git init -qb main; git add .; git commit -qm base")
            .unwrap();
        workspace.package("api", &strict("Basket"));
        workspace.shell("encoded-id lock --strict --retire Draft; git commit -qam basket").unwrap();
        workspace.shell("git switch -qc topic HEAD^").unwrap();
        workspace.package("db", &strict("Cart"));
        workspace.shell("encoded-id lock; git commit -qam cart").unwrap();
        workspace.shell(&format!("git -c merge.conflictStyle={style} merge main")).unwrap_err();

        assert_has(&workspace.check().unwrap_err(), "merges the two sides");
        workspace.refuses("--check", "in the middle of a merge");
        workspace.lock("").unwrap();
        workspace.check().unwrap();
        for line in ["strict", "gone name = \"Draft\"", "api::Basket", "db::Cart"] {
            assert_has(&workspace.read(LOCK), line);
        }
    }
}

#[test]
#[ignore = "slow"]
fn a_cap_does_not_let_a_mistyped_prefix_through() {
    let workspace = sealed("cap", &entity("Product", SEALED));
    workspace.edit(API, "\"xor\"", "\"xor\", max_key = 500");
    workspace.fails_at(API, "entity(", &[BREAKS, "--cap Product"]);
    workspace.edit(API, "prd", "pdr");
    workspace.refuses("--cap Product", "`prefix = \"prd\"`");
    workspace.refuses(
        "--check --retire Product",
        "gives up all ids of `name = \"Product\", format = \"sealed\"",
    );
    workspace.edit(API, "pdr", "prd");
    assert_has(
        &workspace.lock("--cap Product").unwrap(),
        "gives up the keys below 0 and above 500",
    );
    workspace.check().unwrap();
}

#[test]
#[ignore = "slow"]
fn a_file_of_version_1_guards_and_becomes_version_2() {
    let scheme = |ident| {
        let options =
            r#", format = "sealed", prefix = "sch", namespace = "shop/scheme", key = "i64""#;
        entity("Scheme", options)
            .replace("Scheme { id: i32", &format!("{ident} {{ id: encoded_id::Id<Self>"))
    };
    let api = format!("pub mod model; {}", scheme("SchemeDto"));
    let db = format!("pub mod scheme {{ {} }}", scheme("Model"));
    let workspace = Workspace::new("v1", &[("api", &api), ("db", &db)]);
    let options = r#", padded, max_key = 16777215, accept(name = "Firm", format = "xor"), accept(format = "raw", rollback)"#;
    workspace.write(
        "api/src/model.rs",
        &entity("Company", options).replace("i32", "encoded_id::Id<Self>"),
    );
    workspace.package(
        "tags",
        r#"#[derive(Entity)] #[entity(name = "Étiquette \"a\\b\"\n", format = "global", url_safe, key = "String")] pub enum Tag {}"#,
    );
    workspace.shell("cat tags/Cargo.toml >>Cargo.toml; mv tags/src .").unwrap();
    for package in [".", "api", "db"] {
        workspace.edit(&format!("{package}/Cargo.toml"), "alloc", "sealed");
    }
    let v1 = include_str!("../../../tests/vectors/v1.lock");
    workspace.write(LOCK, v1);
    workspace.write("v1.lock", v1);

    workspace.check().unwrap();
    assert_has(&workspace.lock("--check").unwrap(), "does not guard `pk`");
    workspace.edit("api/src/model.rs", "Firm", "Form");
    workspace.fails_at("api/src/model.rs", "entity(", &[BREAKS]);
    workspace.edit("api/src/model.rs", "Form", "Firm");

    workspace.lock("").unwrap();
    assert_eq!(workspace.read(LOCK), include_str!("../../../tests/vectors/v2.lock"));
    workspace.check().unwrap();
    workspace.lock("--check --against v1.lock").unwrap();
}

#[test]
#[ignore = "slow"]
fn names_cannot_be_crossed_on_the_way_to_id_types() {
    let workspace = sealed("crossed", &(entity("Post", "") + &entity("User", "")));
    let converted = |row: &str, options: &str| {
        format!(
            "#[derive(Entity)] #[entity({options})] pub struct {row}Id(i32);
             #[derive(Entity)] #[entity(pk = \"id\", ids_of = \"{row}Id\")] pub struct {row} {{ id: {row}Id }}"
        )
    };
    workspace.package(
        "api",
        &(converted("Post", "name = \"User\"") + &converted("User", "name = \"Post\"")),
    );
    workspace
        .refuses("", "the lock has `api::Post` as \"Post\", and `ids_of` names another entity");
    workspace.refuses("--retire Post", "`api::User`");

    let renamed = r#"name = "Member", format = "raw", accept(name = "User", format = "xor")"#;
    workspace.package("api", &(converted("Post", "name = \"Post\"") + &converted("User", renamed)));
    workspace.lock("").unwrap();
    workspace.check().unwrap();
}
