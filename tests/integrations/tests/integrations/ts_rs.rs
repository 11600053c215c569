use std::fs;
use std::path::Path;
use std::process::Command;

use encoded_id::{Entity, Id, Plaintext, Ref};
use serde::Serialize;
use ts_rs::{Config, TS};

#[derive(Entity, Serialize, TS)]
#[entity(pk = "id", name = "Scheme", key = "i64")]
struct Scheme {
    id: Id<Scheme>,
    address: Option<Ref<Address>>,
    phases: Vec<Id<Scheme>>,
    line: Id<Line>,
}

encoded_id_tests::marker!(Line: "(i32, i16)", name = "Line", format = "raw");

#[derive(Entity, Serialize, TS)]
#[entity(pk = "id", name = "Address")]
struct Address {
    #[serde(rename = "Id", with = "encoded_id::As::<Address>")]
    #[ts(as = "Id<Address>")]
    id: i32,
}

#[derive(Entity, Serialize, TS)]
#[entity(pk = "id", name = "Foo \"quoted\"", format = "base64url")]
struct Foo {
    #[serde(flatten)]
    id: Plaintext<Foo>,
    label: String,
}

fn declarations() -> String {
    let config = Config::new();
    [Scheme::decl(&config), Address::decl(&config), Foo::decl(&config)].join("\n")
}

#[test]
fn ids_are_branded_strings() {
    let declarations = declarations();
    assert!(
        declarations
            .contains(r#"address: { "Id": (string & { readonly __entity: "Address" }), } | null"#),
        "{declarations}"
    );
    assert!(!declarations.contains("number") && !declarations.contains("bigint"), "{declarations}");
}

#[test]
#[ignore = "needs node, and `npm install` in tests/npm-checks"]
fn tsc_keeps_entities_apart() {
    // An `@ts-expect-error` on a line that compiles is itself an error.
    let usage = r#"
        declare const scheme: Scheme, address: Address, foo: Foo;
        declare function open(id: Scheme["id"]): void;
        open(scheme.phases[0]);
        scheme.address = address;
        export const texts: string[] = [scheme.id, scheme.line, foo.id, foo.idPlaintext, foo.label];
        // @ts-expect-error
        open(address.Id);
        // @ts-expect-error
        open("h1am9g");
        // @ts-expect-error
        scheme.address = { Id: scheme.id };
    "#;
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR"));
    fs::write(folder.join("ids.ts"), declarations() + usage).unwrap();
    let tsc = concat!(env!("CARGO_MANIFEST_DIR"), "/../npm-checks/node_modules/.bin/tsc");
    assert!(
        Command::new(tsc)
            .args(["--strict", "--noEmit", "ids.ts"])
            .current_dir(folder)
            .status()
            .unwrap()
            .success()
    );
}
