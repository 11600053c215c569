//! `typescript`. The tests in javascript/ compile and run what it writes.

use std::fs;
use std::path::Path;

use encoded_id_lock::declaration::{Declaration, Line};
use encoded_id_lock::{FoundEntity, LockedStruct, Overrides, update};

use super::{pipe, run};

/// Writes a lock with a `raw` entity of each name, and gives the flag for it.
fn lock_of(file: &str, names: &[&str]) -> String {
    let found = names.iter().enumerate().map(|(index, name)| {
        let options =
            format!(r#"name = {name:?}, format = "raw", namespace = "n{index}", key = "i32""#);
        let line: Line = options.parse().unwrap();
        let path = format!("app::Row{index}");
        FoundEntity {
            declaration: Declaration { keys: line.keys(), forms: vec![line.into_form()] },
            site: path.clone(),
            item: LockedStruct { package: ".".into(), path, pk: None, file: None },
            fields: Vec::new(),
        }
    });
    let lock = update(&[], &found.collect::<Vec<_>>(), &Overrides::default()).unwrap().lock;
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(file);
    fs::write(&path, lock.to_string()).unwrap();
    path.into_os_string().into_string().unwrap()
}

fn typescript(lock: &str, names: &[&str]) -> (Option<i32>, String, String) {
    let mut command = std::process::Command::new(env!("CARGO_BIN_EXE_encoded-id"));
    let output = command.args(["typescript", "--lock", lock]).args(names).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code(), text(output.stdout), text(output.stderr))
}

#[test]
fn each_live_entity_gets_a_brand_a_check_and_a_key_type() {
    let module = run("typescript --lock ../tests/vectors/v1.lock");
    for line in [
        r#"export type SchemeId = string & { readonly __entity: "Scheme" };"#,
        "export function isSchemeId(text: unknown): text is SchemeId {",
        r#"  "Scheme": { id: SchemeId; key: bigint; input: number | bigint | KeyText };"#,
    ] {
        assert!(module.lines().any(|own| own == line), "{line}");
    }
    assert!(!module.contains("Draft") && !module.contains("import"), "{module}");
}

#[test]
fn any_name_gives_identifiers_and_stays_text() {
    let names = [
        ("APIKey", "APIKeyId", "apiKeyIdPattern"),
        ("shop/line_item", "ShopLineItemId", "shopLineItemIdPattern"),
        ("3d", "_3dId", "_3dIdPattern"),
        ("注文", "注文Id", "注文IdPattern"),
        ("ゲーム・ログ", "ゲームログId", "ゲームログIdPattern"),
        ("заказ", "ЗаказId", "заказIdPattern"),
        ("ბარათი", "ბარათიId", "ბარათიIdPattern"),
        ("ƛ", "ƛId", "ƛIdPattern"),
        ("\"; </script> */ a\\", "ScriptAId", "scriptAIdPattern"),
        ("?", "Id", "idPattern"),
    ];
    let (_, module, _) = typescript(&lock_of("names.lock", &names.map(|(name, ..)| name)), &[]);
    for (_, ty, pattern) in names {
        assert!(module.contains(&format!("type {ty} =")), "{ty}");
        assert!(module.contains(&format!("const {pattern}:")), "{pattern}");
    }
    assert!(module.contains(r#"__entity: "\"; \u003c/script> */ a\\" }"#), "{module}");
}

#[test]
fn two_names_with_one_identifier_are_an_error() {
    for (file, [a, b]) in [("words.lock", ["LineItem", "line_item"]), ("case.lock", ["URL", "Url"])]
    {
        let lock = lock_of(file, &[a, b]);
        let (status, module, errors) = typescript(&lock, &[]);
        assert_eq!((status, &*module), (Some(1), ""));
        assert!(errors.contains(&format!("{a:?} and {b:?} would both have")), "{errors}");
        assert_eq!(typescript(&lock, &[b, b]).0, Some(0));
    }
}

#[test]
fn it_needs_a_lock_that_has_each_name() {
    let (status, _, errors) = pipe("typescript --no-lock", b"");
    assert!(status == 2 && errors.contains("run `encoded-id lock` first"), "{errors}");
    let (status, module, errors) = pipe("typescript Schema --lock ../tests/vectors/v1.lock", b"");
    assert!(status == 1 && module.is_empty() && errors.contains("did you mean"), "{errors}");
}
