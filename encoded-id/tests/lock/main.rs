//! The lock, on real workspaces. The ignored tests take too long for every run.

mod builds;
mod coverage;
mod examples;
mod history;
mod lints;
mod same_ids;
mod tuples;
mod workspace;
mod writing;

use self::workspace::Workspace;

const API: &str = "api/src/lib.rs";
const DB: &str = "db/src/lib.rs";
const LOCK: &str = "encoded-id.lock";
const BREAKS: &str = "this would break issued ids";
const HARMLESS: &str = "this is new or harmless; run `encoded-id lock`";

const SCHEME: &str = r#"
#[derive(Entity)] #[entity(pk = "id", name = "Scheme", max_key = 1000, accept(format = "raw"))]
pub struct Scheme { id: i32, org_id: i32 }
#[derive(Entity)] #[entity(pk = "id", name = "Address", format = "global", namespace = "shop/address")]
pub struct Address { id: i64 }"#;

const ORDER: &str = r#"
type Key = u32;
#[derive(Entity)] #[entity(pk = "id", name = "Order")]
pub struct Order { id: Key }"#;

/// Built once with no lock, then locked and built again, so that every later build is incremental.
fn locked(name: &str, packages: &[(&str, &str)]) -> Workspace {
    let workspace = Workspace::new(name, packages);
    workspace.check().unwrap();
    assert!(!workspace.root.join(LOCK).exists());
    workspace.lock("").unwrap();
    workspace.check().unwrap();
    workspace
}

fn usual(name: &str) -> Workspace {
    locked(name, &[("api", SCHEME), ("db", ORDER)])
}

#[test]
fn find_and_replace_does_not_compile() {
    let workspace = usual("replace");
    workspace.lock("--check").unwrap();
    workspace.edit(API, "Scheme", "Development");
    workspace.fails_at(API, "\"Development\"", &[BREAKS, "`name = \"Scheme\"`"]);
    workspace.refuses("", "`name = \"Scheme\"`");

    let lock = workspace.read(LOCK);
    workspace.edit(LOCK, "Scheme", "Development");
    workspace.fails_at(API, "Development {", &["was edited", "`name = \"Scheme\"`"]);
    workspace.refuses("", "was edited");

    workspace.write(LOCK, &lock);
    workspace.edit(API, "\"Development\"", "\"Scheme\"");
    workspace.fails_at(API, "\"Scheme\"", &[HARMLESS]);
    workspace.refuses("--check", "is not current");
    workspace.lock("").unwrap();
    workspace.check().unwrap();
}

#[test]
fn no_breaking_edit_compiles() {
    let workspace = usual("breaking");
    let pasted = "pub struct Order { id: Key }\n#[derive(Entity)] #[entity(pk = \"id\",  name = \"Order\" )] pub struct Invoice { id: Key }";
    for (file, from, to, token, fix) in [
        (API, "name = \"Scheme\"", "name = \"Site\"", "\"Site\"", "`name = \"Scheme\"`"),
        (API, "\"global\"", "\"xor\"", "\"xor\"", "`accept(format = \"global\")`"),
        (
            API,
            "shop/address",
            "shop/place",
            "\"shop/place",
            "`accept(namespace = \"shop/address\")`",
        ),
        (API, ", accept(format = \"raw\")", "", "entity(", "`accept(format = \"raw\")`"),
        (
            API,
            "\"id\", name = \"Scheme",
            "\"org_id\", name = \"Scheme",
            "\"org_id",
            "`pk = \"id\"`",
        ),
        (API, "1000", "999", "999", "`max_key = 1000`"),
        (API, "i64", "u32", "u32", "`i64`"),
        (DB, "u32", "i32", "Key }", "`u32`"),
        (DB, "pub struct Order { id: Key }", pasted, "\"Order\" )", "--share Order"),
    ] {
        let source = workspace.read(file);
        workspace.edit(file, from, to);
        workspace.fails_at(file, token, &[BREAKS, fix]);
        workspace.refuses("", fix);
        workspace.write(file, &source);
    }
    workspace.check().unwrap();

    workspace.package("db", "");
    workspace.refuses("", "--retire Order");
    workspace.refuses("--check", "--retire Order");
}

#[test]
#[ignore = "slow"]
fn a_new_prefix_does_not_compile() {
    let workspace = Workspace::new(
        "prefix",
        &[("db", &ORDER.replace("name =", "format = \"sealed\", prefix = \"ord\", name ="))],
    );
    workspace.edit("db/Cargo.toml", "alloc", "sealed");
    workspace.lock("").unwrap();
    workspace.edit(DB, "\"ord\"", "\"order\"");
    let fix = r#"accept(format = "sealed", prefix = "ord")"#;
    workspace.fails_at(DB, "\"order\"", &[BREAKS, fix]);
    workspace.refuses("", fix);
    workspace.edit(DB, "name =", &format!("{fix}, name ="));
    workspace.lock("").unwrap();
    workspace.check().unwrap();
}

#[test]
#[ignore = "slow"]
fn harmless_edits_need_only_a_new_lock() {
    let workspace = usual("harmless");
    let new =
        "}\n#[derive(Entity)] #[entity(pk = \"id\", name = \"Tag\")] pub struct Tag { id: i32 }";
    for (file, from, to) in [
        (API, "1000", "2000"),
        (API, "id: i32", "id: i64"),
        (DB, "u32", "u64"),
        (
            API,
            "\"id\", name = \"Scheme\", max_key = 2000, accept(format = \"raw\"))]\npub struct Scheme { id",
            "\"key\", name = \"Scheme\", max_key = 2000, accept(format = \"raw\"))]\npub struct Scheme { key",
        ),
        (API, "format = \"global\"", "format = \"raw\", accept(format = \"global\")"),
        (
            API,
            "name = \"Scheme\"",
            "name = \"Development\", accept(name = \"Scheme\"), accept(name = \"Scheme\", format = \"raw\")",
        ),
        (DB, "type Key", "mod moved { use super::*; type Key"),
        (DB, "Key } }", &format!("Key }} {new}")),
    ] {
        workspace.edit(file, from, to);
        if to.starts_with("mod") {
            workspace.edit(file, "Key }", "Key } }");
        }
        let errors = workspace.cargo("check --quiet").unwrap_err();
        assert!(errors.contains(HARMLESS), "{errors}");
        workspace.lock("").unwrap();
        workspace.check().unwrap();
    }
}

#[test]
#[ignore = "slow"]
fn packages_share_a_name_only_by_consent_and_a_retired_one_never() {
    let workspace = usual("consent");
    workspace.append(API, ORDER);
    workspace.fails_at(API, "\"Order\"", &[BREAKS, "`db::Order`"]);
    workspace.refuses("", "--share Order");
    workspace.lock("--share Order").unwrap();
    workspace.check().unwrap();

    workspace.package("api", SCHEME);
    workspace.package("db", &ORDER.replace("\"Order\"", "\"Sale\", namespace = \"shop/address\""));
    workspace.refuses("--retire Order", "the namespace \"shop/address\"");
    workspace.package("db", "");
    workspace.lock("--retire Order").unwrap();
    workspace.lock("--check").unwrap();
    workspace.append(API, ORDER);
    workspace.fails_at(API, "\"Order\"", &[BREAKS, "retired", "--restore Order"]);
    workspace.refuses("", "is retired");
    workspace.lock("--restore Order").unwrap();
    workspace.check().unwrap();
}

#[test]
#[ignore = "slow"]
fn structs_that_macros_make_and_that_are_all_named_model() {
    let model = |name: &str| {
        format!(
            "use super::*; #[derive(Entity)] #[entity(pk = \"id\", name = \"{name}\")] pub struct Model {{ id: i32 }}"
        )
    };
    let source = format!(
        "macro_rules! row {{ ($ty:ident, $name:literal) => {{
            #[derive(Entity)] #[entity(pk = \"id\", name = $name)] pub struct $ty {{ id: i32 }}
        }} }}
        row!(Left, \"L\"); row!(Right, \"R\");
        mod a {{ {} }}\nmod b {{ {} }}\nmod c; mod r#type;",
        model("A"),
        model("B"),
    );
    let workspace = Workspace::new("models", &[("db", &source)]);
    workspace.write("db/src/c.rs", &model("C"));
    workspace.write("db/src/type.rs", &model("D"));
    workspace.lock("").unwrap();
    workspace.check().unwrap();
    assert_eq!(workspace.read(LOCK).matches("\nentity ").count(), 6);

    let swap = |[(file_a, a), (file_b, b)]: [(&str, &str); 2]| {
        workspace.edit(file_a, a, "\"swapping\"");
        workspace.edit(file_b, b, a);
        workspace.edit(file_a, "\"swapping\"", b);
    };
    for [a, b] in [
        [(DB, "\"L\""), (DB, "\"R\"")],
        [(DB, "\"A\""), (DB, "\"B\"")],
        [("db/src/c.rs", "\"C\""), ("db/src/type.rs", "\"D\"")],
    ] {
        swap([a, b]);
        workspace.fails_at(a.0, b.1, &[BREAKS]);
        workspace.refuses("", &format!("`name = {}`", a.1));
        swap([(a.0, b.1), (b.0, a.1)]);
    }
    workspace.append(DB, &format!("mod pasted {{ {} }}", model("A")));
    assert!(workspace.cargo("check").unwrap_err().contains(BREAKS));
    workspace.refuses("", "--share A");
}

#[test]
#[ignore = "slow"]
fn an_entity_behind_a_feature_is_never_dropped() {
    let gated = |feature: &str| {
        format!(
            "#[cfg({feature})] #[derive(Entity)] #[entity(pk = \"id\", name = \"N{}\")] pub struct S {{ id: i32 }}",
            feature.len()
        )
    };
    let source = format!(
        "{} mod off {{ use super::*; {} }}",
        gated("feature = \"a\""),
        gated("not(feature = \"a\")")
    );
    let workspace = Workspace::new("features", &[("db", &source)]);
    workspace.append("db/Cargo.toml", "[features]\na = []\n");
    workspace.lock("").unwrap();
    workspace.check().unwrap();
    workspace.cargo("check --features a").unwrap();

    workspace.refuses("--features a", "--keep N18");
    workspace.lock("--check --features a --keep N18").unwrap();
    workspace.append(DB, "#[cfg(feature = \"a\")] compile_error!(\"no\");");
    workspace.refuses("", "--keep N13");
}

#[test]
#[ignore = "slow"]
fn only_what_ships_is_judged() {
    let workspace = usual("exempt");
    let entity = "#[derive(encoded_id::Entity)] #[entity(pk = \"id\", name = \"Order\")] struct Other { id: i16 }";
    let program = format!("{entity} fn main() {{}}");
    workspace.append(DB, &format!("#[cfg(test)] mod tests {{ {entity} }}\n/// ```\n/// {entity}\n/// ```\n///\n/// ```standalone_crate\n/// {entity}\n/// ```\npub fn documented() {{}}"));
    for file in ["db/tests/t.rs", "db/benches/b.rs", "db/examples/e.rs", "db/elsewhere.rs"] {
        workspace.write(file, &program);
    }
    for (folder, marker) in
        [("vendor/copied", ".cargo-checksum.json"), ("excluded", ""), ("own", "")]
    {
        workspace.package(folder, entity);
        workspace.write(&format!("{folder}/{marker}.keep").replace(".json.keep", ".json"), "{}");
    }
    workspace.append("own/Cargo.toml", "[workspace]\n");
    workspace.append("Cargo.toml", "exclude = [\"excluded\", \"own\"]\n[patch.crates-io]\ncopied = { path = \"vendor/copied\" }\n");
    workspace.append(
        "db/Cargo.toml",
        "copied = \"0.0.0-exempt\"\nexcluded = { path = \"../excluded\" }\nown = { path = \"../own\" }\n\
         [[example]]\nname = \"elsewhere\"\npath = \"elsewhere.rs\"\n",
    );
    workspace.cargo("check --all-targets").unwrap();
    workspace.cargo("test --doc").unwrap();
    let output = workspace.lock("--check").unwrap();
    for package in ["excluded", "own"] {
        assert!(
            output.contains(&format!("`{package}`, as it is not part of this workspace")),
            "{output}"
        );
    }
    assert!(!output.contains("copied`") && !output.contains("is current"), "{output}");

    workspace.write("db/src/main.rs", &program);
    workspace.fails_at("db/src/main.rs", "\"Order\"", &[BREAKS]);
    std::fs::remove_file(workspace.root.join("db/src/main.rs")).unwrap();

    workspace.package("late", &entity.replace("Order", "Late"));
    workspace.edit("Cargo.toml", "members = [", "members = [\"late\", ");
    workspace.fails_at("late/src/lib.rs", "\"Late\"", &[HARMLESS]);
    let nested = workspace.encoded_id("db", "lock").unwrap_err();
    assert!(nested.contains("run it there"), "{nested}");
}

#[test]
#[ignore = "slow"]
fn a_damaged_lock_gives_one_error() {
    let workspace = locked("damaged", &[("api", SCHEME)]);
    let lock = workspace.read(LOCK);
    workspace.write(LOCK, &format!("\u{feff}{}", lock.replace('\n', "\r\n")));
    workspace.check().unwrap();
    workspace.lock("--check").unwrap();
    for (text, fault) in [
        (lock.replace("end", "=======\nend"), "conflict marker"),
        (lock[..lock.len() / 2].into(), "cut off"),
        (lock.replace("version 2", "version 3"), "line 1: the file is of version 3"),
    ] {
        workspace.write(LOCK, &text);
        let errors = workspace.check().unwrap_err();
        assert!(errors.contains(fault) && errors.contains("due to 1 previous error"), "{errors}");
        workspace.refuses("", fault);
    }
}

#[test]
#[ignore = "slow"]
fn a_strict_lock_takes_effect_at_once() {
    let workspace = Workspace::new("strict", &[("api", SCHEME)]);
    workspace.check().unwrap();
    workspace.lock("--strict").unwrap();
    workspace.fails_at(API, "i64", &["`Id<Self>`, with `key = \"i64\"`"]);
    workspace.edit(API, "id: i32, org_id: i32", "id: Id<Self>");
    workspace.edit(API, "id: i64", "#[entity(expose_key)] id: i64");
    workspace.check().unwrap();
    workspace.lock("--check").unwrap();
}

#[test]
#[ignore = "slow"]
fn a_name_can_move_to_an_id_type() {
    let row = r#"#[derive(Entity)] #[entity(pk = "id", name = "Post")] pub struct Post { id: Id<Self> }
        #[derive(Entity)] #[entity(name = "User")] pub struct UserId(i64);"#;
    let workspace = locked("id-type", &[("api", row)]);
    workspace.edit(API, "name = \"Post\"", "ids_of = \"UserId\"");
    workspace.fails_at(API, "\"UserId\"", &[BREAKS, "`ids_of` names another entity"]);
    workspace.refuses("", "Post");

    workspace.edit(API, "\"UserId\"", "\"PostId\"");
    workspace.append(API, "#[derive(Entity)] #[entity(name = \"Post\")] pub struct PostId(i32);");
    workspace.fails_at(API, "\"Post\"", &["now has `ids_of`, run `encoded-id lock`"]);
    workspace.lock("--strict").unwrap();
    workspace.check().unwrap();
    let lock = workspace.read(LOCK);
    assert!(lock.contains("\"api::PostId\"") && !lock.contains("\"api::Post\""), "{lock}");

    workspace.edit(API, "UserId(i64)", "UserId(i32)");
    workspace.fails_at(API, "i32", &[BREAKS]);
    workspace.edit(API, "UserId(i32)", "UserId(i64)");
    workspace.edit(API, "id: Id<Self>", "id: PostId, author_id: UserId, editor_id: u32");
    workspace.fails_at(API, "u32", &["`editor_id` is a bare key"]);
}
