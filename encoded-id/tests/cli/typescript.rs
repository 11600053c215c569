//! `typescript`. The tests in javascript/ compile and run what it writes.

use super::locks::Lock;
use super::{pipe, run};

/// Runs `typescript` on a lock with a `raw` entity of each name, for the `wanted` names.
fn typescript(file: &str, names: &[&str], wanted: &[&str]) -> (i32, String, String) {
    let entity = |(index, name)| {
        format!(r#"name = {name:?}, format = "raw", namespace = "n{index}", key = "i32""#)
    };
    let entities: Vec<_> = names.iter().enumerate().map(entity).collect();
    Lock::new(file, &entities).pipe(&[&["typescript"], wanted].concat(), "")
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
    let (_, module, _) = typescript("names", &names.map(|(name, ..)| name), &[]);
    for (_, ty, pattern) in names {
        assert!(module.contains(&format!("type {ty} =")), "{ty}");
        assert!(module.contains(&format!("const {pattern}:")), "{pattern}");
    }
    assert!(module.contains(r#"__entity: "\"; \u003c/script> */ a\\" }"#), "{module}");
}

#[test]
fn two_names_with_one_identifier_are_an_error() {
    for (file, [a, b]) in [("words", ["LineItem", "line_item"]), ("case", ["URL", "Url"])] {
        let (status, module, errors) = typescript(file, &[a, b], &[]);
        assert_eq!((status, &*module), (1, ""));
        assert!(errors.contains(&format!("{a:?} and {b:?} would both have")), "{errors}");
        assert_eq!(typescript(file, &[a, b], &[b, b]).0, 0);
    }
}

#[test]
fn it_needs_a_lock_that_has_each_name() {
    let (status, _, errors) = pipe("typescript --no-lock", b"");
    assert!(status == 2 && errors.contains("run `encoded-id lock` first"), "{errors}");
    let (status, module, errors) = pipe("typescript Schema --lock ../tests/vectors/v1.lock", b"");
    assert!(status == 1 && module.is_empty() && errors.contains("did you mean"), "{errors}");
}
