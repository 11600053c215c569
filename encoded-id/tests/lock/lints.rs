//! The derives raise no lint that serde's do not, with or without a lock.

use std::collections::BTreeSet;
use std::process::Command;

use serde_json::Value;

use crate::workspace::Workspace;

const SOURCE: &str = r#"
use encoded_id::{Id, Ref};

#[derive(DERIVE_ENTITY)]
ENTITY(pk = "id", name = "Row", max_key = 100, accept(format = "global"))
pub struct Row<'a, T> { id: Id<Self>, parent: Option<Ref<Bare>>, name: &'a str, value: T }

#[derive(DERIVE_ENTITY)]
ENTITY(pk = "id", name = "Bare", format = "sealed", prefix = "b")
pub struct Bare { #[serde(with = "encoded_id::As::<Bare>")] id: i64, tags: Vec<String> }

#[derive(DERIVE_ENTITY)]
ENTITY(name = "Marker", key = "i64", strict, max_key = 100)
pub enum Marker {}

#[derive(DERIVE_ID_TYPE)]
ENTITY(name = "Post")
pub struct PostId(i32);

#[derive(DERIVE_ENTITY)]
ENTITY(pk = "id", ids_of = "PostId")
pub struct Post { id: PostId }

#[derive(DERIVE_ANY_ID)]
ENTITY(public_ids)
pub enum Node { Bare(Id<Bare>), Marker(Id<Marker>) }
"#;

/// Every lint that rustc allows, or warns of, by default.
fn lints() -> Vec<String> {
    let help = Command::new("rustc").args(["-W", "help"]).output().unwrap().stdout;
    let help = String::from_utf8(help).unwrap();
    let lint = |line: &str| match line.split_whitespace().collect::<Vec<_>>()[..] {
        [name, "allow" | "warn", ..] if name != "warnings" => Some(name.replace('-', "_")),
        _ => None,
    };
    help.lines().filter_map(lint).collect()
}

/// The lints and errors that the build reports.
fn raised(workspace: &Workspace, lints: &[String], level: &str, source: &str) -> BTreeSet<String> {
    workspace.write("api/src/lib.rs", &format!("#![{level}({})]\n{source}", lints.join(", ")));
    let (Ok(output) | Err(output)) = workspace.cargo("check --quiet --message-format=json");
    let messages = output.lines().filter_map(|line| serde_json::from_str::<Value>(line).ok());
    let messages = messages.filter(|line| line["target"]["name"] == "api");
    messages.filter_map(|line| Some(line["message"]["code"]["code"].as_str()?.into())).collect()
}

#[test]
#[ignore = "builds a workspace"]
fn what_serdes_derives_pass_ours_do() {
    let workspace = Workspace::new("lints", &[("api", "")]);
    workspace.edit("api/Cargo.toml", "\"alloc\"", "\"odata\", \"patch\", \"sealed\"");
    workspace.append("api/Cargo.toml", "serde = { version = \"1\", features = [\"derive\"] }\n");

    let derives = |source: &str, entity: &str, any_id: &str, attribute: fn(&str) -> String| {
        let source = source.replace("DERIVE_ENTITY", entity).replace("DERIVE_ANY_ID", any_id);
        let source = source.replace("DERIVE_ID_TYPE", &entity.replace(", serde::Serialize", ""));
        let line = |line: &str| line.strip_prefix("ENTITY").map_or(line.into(), attribute) + "\n";
        source.lines().map(line).collect::<String>()
    };
    let ours =
        derives(SOURCE, "encoded_id::Entity, serde::Serialize", "encoded_id::AnyId", |options| {
            format!("#[entity{options}]")
        });
    let plain =
        SOURCE.replace("Id<Self>", "i32").replace("with = \"encoded_id::As::<Bare>\"", "default");
    let plain =
        plain.replace("use encoded_id::{Id, Ref};", "use std::boxed::{Box as Id, Box as Ref};");
    let both = "serde::Serialize, serde::Deserialize";
    let serdes = derives(&plain, both, both, |_| String::new());

    let mut lints = lints();
    assert!(lints.len() > 150, "{lints:?}");
    let excused = raised(&workspace, &lints, "warn", &serdes);
    assert!(excused.contains("missing_docs") && excused.len() < 12, "{excused:?}");
    lints.retain(|lint| !excused.contains(lint));

    // serde's own `allow`s rule out `forbid` for some.
    let without_serde = ours
        .replace(", serde::Serialize", "")
        .replace("#[serde(with = \"encoded_id::As::<Bare>\")]", "");
    for is_locked in [false, true] {
        if is_locked {
            workspace.write("api/src/lib.rs", &ours);
            workspace.lock("").unwrap();
        }
        for (level, source) in [("deny", &ours), ("forbid", &without_serde)] {
            let raised = raised(&workspace, &lints, level, source);
            assert!(raised.is_subset(&excused), "{level}: {raised:?}");
            workspace.check().unwrap();
        }
    }
}
